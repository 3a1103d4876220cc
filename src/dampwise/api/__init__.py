"""Each command as a function. Results are frozen dataclasses whose fields are the command's JSON keys.

Units are kN, m, s and tonnes. Bad input raises `InputError` before any analysis starts. Imports are made
late, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from dampwise.api.analyses import history, modal, pushover, spectral
from dampwise.api.checking import Checked, check
from dampwise.api.designs import design
from dampwise.api.hazards import hazard
from dampwise.api.installation import doctor, example, examples
from dampwise.api.options import Direction, File, Lang, Members, Progress, ReportUnits
from dampwise.api.ratio_studies import ratios
from dampwise.api.records import record
from dampwise.api.reports import draw, load, report, tables
from dampwise.api.review import export, verify
from dampwise.api.schemas import schema
from dampwise.api.spectra import spectrum
from dampwise.api.studies import estimate, optimize, run

if TYPE_CHECKING:
    from dampwise.assess.analysis import Histories
    from dampwise.assess.periods import Periods

__all__ = [
    "Checked",
    "Direction",
    "File",
    "Histories",
    "Lang",
    "Members",
    "Periods",
    "Progress",
    "ReportUnits",
    "check",
    "design",
    "doctor",
    "draw",
    "estimate",
    "example",
    "examples",
    "export",
    "hazard",
    "history",
    "load",
    "modal",
    "optimize",
    "pushover",
    "ratios",
    "record",
    "report",
    "run",
    "schema",
    "spectral",
    "spectrum",
    "tables",
    "verify",
]

_RESULTS = {"Histories": "assess.analysis", "Periods": "assess.periods"}


def __getattr__(name: str) -> Any:
    if name not in _RESULTS:
        raise AttributeError(f"module 'dampwise.api' has no attribute {name!r}")
    return getattr(import_module(f"dampwise.{_RESULTS[name]}"), name)
