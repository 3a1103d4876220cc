"""The errors that users see."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class InputError(ValueError):
    """Bad input. The message names the file, the field and the fix."""

    def __init__(self, problem: str, file: str | Path | None = None, field: str | None = None) -> None:
        self.problem = problem
        self.file = None if file is None else str(file)
        self.field = field
        super().__init__(": ".join(part for part in (self.file, field, problem) if part))


class EngineError(RuntimeError):
    """OpenSees could not start, or an analysis that all later work depends on gave no answer."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The nearest valid word or, failing that, all of them."""
    options = list(choices)
    nearest = get_close_matches(word.lower(), options, n=1)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Use one of: {', '.join(options)}."
