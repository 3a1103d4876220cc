"""What wrote a stored file, and with which seeds."""

import re
import tomllib
from functools import cache
from importlib.metadata import version

from dampwise.inputs import FORMAT

_version = cache(version)
_HEADING = re.compile(r"^(# Written by dampwise |#:schema ).*\n", re.M)  # a schema's path would be wrong in the copy


def versions() -> dict[str, str]:
    return {name: _version(name) for name in ("dampwise", "openseespy")}


def written_by() -> str:
    return "Written by dampwise {dampwise} with OpenSeesPy {openseespy}".format_map(versions())


def stamped(text: str, seed: int) -> str:
    """An input file that a search wrote, with its format and its origin at the top."""
    text = _HEADING.sub("", text)
    declaration = "" if "format" in tomllib.loads(text.replace("\xa0", " ")) else f"format = {FORMAT}\n"
    return f"# {written_by()}, seed {seed}.\n{declaration}{text}"
