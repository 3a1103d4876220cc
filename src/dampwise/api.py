"""Each command as a function. Results are frozen dataclasses whose fields are the command's JSON keys.

Units are kN, m, s and tonnes. Bad input raises `InputError` before any analysis starts. Imports are made
late, so that a command loads only what it needs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, get_args

from dampwise.batch.settings import DEFAULT_TIME_LIMIT, HistorySettings, PushoverLimits, require_in_range
from dampwise.batch.status import ANSWERS
from dampwise.errors import InputError, suggestion

if TYPE_CHECKING:
    from dampwise.assess.analysis import Analysis
    from dampwise.assess.capacity import Capacity
    from dampwise.building.frame import Frame
    from dampwise.diagnostics import Diagnosis
    from dampwise.examples import Example
    from dampwise.study.summary import Summary

__all__ = ["check", "doctor", "example", "examples", "history", "modal", "pushover", "run"]

File = str | PathLike[str]
Direction = Literal["x", "y"]
Members = Literal["hinge", "elastic"]
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Checked:
    file: str
    kind: Literal["building", "study"]
    name: str
    storeys: int
    floor_masses: tuple[float, ...]
    damper_bays: int
    dampers: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Periods:
    periods: tuple[float, ...]
    mass_ratios: dict[str, tuple[float, ...]]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Histories:
    analyses: tuple[Analysis, ...]
    warnings: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether every analysis gave an answer."""
        return all(analysis.status in ANSWERS for analysis in self.analyses)


def run(study: File, *, out: File | None = None, jobs: int | None = None, progress: Progress | None = None) -> Summary:
    """Take a study from its files to a report. `progress` is called with a stage, its jobs done and in all."""
    from dampwise.study.file import read_study

    require_in_range(jobs=jobs)
    file = read_study(Path(study))

    from dampwise.batch.runner import Runner
    from dampwise.batch.store import Store
    from dampwise.report.folder import prepare_folder, write_results
    from dampwise.study.pipeline import run_study

    folder = _output_folder(out, file.path, "study")
    prepare_folder(folder, inputs=(file.path, file.building_file.path))
    runner = Runner(Store(folder / "analyses"), jobs, file.study.analysis.time_limit, progress)
    return write_results(folder, *run_study(file, runner))


def check(file: File) -> Checked:
    """Validate a building, or a study with its building and records, without analysing anything."""
    from dampwise.building.file import parse_building
    from dampwise.building.gravity import Gravity
    from dampwise.files import read_text
    from dampwise.inputs import parse_toml
    from dampwise.study.file import is_study, read_study
    from dampwise.units import GRAVITY

    path = Path(file)
    text = read_text(path)
    study = read_study(path) if is_study(parse_toml(text, path)) else None
    building_file = study.building_file if study else parse_building(text, path)
    building = building_file.building
    return Checked(
        file=str(path),
        kind="study" if study else "building",
        name=study.name if study else building.name,
        storeys=len(building.grid.storeys),
        floor_masses=tuple(weight / GRAVITY for weight in Gravity(building).floor_weights),
        damper_bays=len(building.devices.braces(building.grid)),
        dampers=len(building.devices.dampers(building.grid)),
        warnings=(study or building_file).warnings,
    )


def modal(building: File, *, direction: Direction | None = None, members: Members = "hinge") -> Periods:
    """Periods and effective mass ratios under gravity: of the 2D model along `direction`, or else in 3D."""
    _require_choice("members", members, get_args(Members))
    frame, warnings = _model(building, direction, "elastic")  # hinges are rigid until they yield

    from dampwise.batch.jobs import ModalJob
    from dampwise.batch.runner import Runner

    modes = Runner().run_one(ModalJob(frame), "Modal analysis").require("modal analysis")
    mass_ratios = {frame.direction: modes.mass_ratios["x"]} if frame.direction else modes.mass_ratios
    return Periods(modes.periods, {str(axis): ratios for axis, ratios in mass_ratios.items()}, warnings)


def pushover(
    building: File,
    *,
    direction: Direction | None = None,
    along: Direction | None = None,
    members: Members = "hinge",
    strength_loss: float = PushoverLimits.strength_loss,
    storey_drift: float = PushoverLimits.storey_drift,
    hinge_rotation: float = PushoverLimits.hinge_rotation,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Capacity:
    """Push to the first of three limits, and fit the bilinear curve. The 3D model is pushed `along` x or y."""
    limits = PushoverLimits(strength_loss, storey_drift, hinge_rotation)
    require_in_range(**vars(limits), time_limit=time_limit)
    frame, warnings = _model(building, direction, members)

    from dampwise.assess.capacity import find_capacity, push
    from dampwise.batch.runner import Runner

    runner = Runner(time_limit=time_limit, progress=progress)
    capacity = find_capacity(frame, push(frame, limits, runner, _axis(frame, along)))
    return replace(capacity, warnings=(*warnings, *capacity.warnings))


def history(
    building: File,
    records: File | Sequence[File],
    *,
    scale: float = 1.0,
    direction: Direction | None = None,
    along: Direction | None = None,
    members: Members = "hinge",
    trim: bool = False,
    max_step: float = HistorySettings.max_step,
    collapse_drift: float = HistorySettings.collapse_drift,
    time_limit: float = DEFAULT_TIME_LIMIT,
    jobs: int | None = None,
    out: File | None = None,
    progress: Progress | None = None,
) -> Histories:
    """One time history for each record, in parallel. The 3D model is shaken `along` x or y."""
    from dampwise.records import processing
    from dampwise.records.sources import read_horizontal

    require_in_range(scale=scale, max_step=max_step, collapse_drift=collapse_drift, time_limit=time_limit, jobs=jobs)
    frame, warnings = _model(building, direction, members)
    axis = _axis(frame, along)
    motions = [read_horizontal(str(name)) for name in ([records] if isinstance(records, str | PathLike) else records)]
    if not motions:
        raise InputError("is empty. Give at least one record.", field="records")
    if trim:
        motions = [processing.trim(motion) for motion in motions]

    from dampwise.assess.analysis import describe, energy_warnings
    from dampwise.batch.jobs import HistoryJob
    from dampwise.batch.runner import Runner
    from dampwise.batch.store import Store
    from dampwise.report.tables import write_history_tables

    folder = _output_folder(out, Path(building), "building")
    settings = HistorySettings(max_step, collapse_drift)
    batch = [HistoryJob(frame, tuple(each.acceleration.tolist()), each.dt, scale, settings, axis) for each in motions]
    results = Runner(Store(folder / "analyses"), jobs, time_limit, progress).run(batch, "Time histories")
    analyses = tuple(describe(each.name, scale, frame, result) for each, result in zip(motions, results, strict=True))
    write_history_tables(folder, analyses)
    about_records = (warning for motion in motions for warning in motion.warnings)
    return Histories(analyses, (*warnings, *about_records, *energy_warnings(analyses)))


def examples() -> tuple[Example, ...]:
    """The examples that `example` can copy."""
    from dampwise.examples import list_examples

    return list_examples()


def example(name: str, folder: File) -> Example:
    """Copy an example into a folder, ready to run. No file is overwritten."""
    from dampwise.examples import copy_example

    return copy_example(name, Path(folder))


def doctor() -> Diagnosis:
    """Try OpenSees, numba, the libraries and the bundled records."""
    from dampwise.diagnostics import diagnose

    return diagnose()


def _model(building: File, direction: Direction | None, members: Members) -> tuple[Frame, tuple[str, ...]]:
    from dampwise.building.assembly import assemble
    from dampwise.building.eccentricity import torsion_warnings
    from dampwise.building.file import read_building

    _require_choice("members", members, get_args(Members))
    file = read_building(Path(building))
    _require_choice("direction", direction, file.building.grid.directions)
    never_yield = "Sections given by their properties have no strength, so they stay elastic."
    warnings = () if members == "elastic" or file.building.all_concrete else (never_yield,)
    torsion = torsion_warnings(file.building, direction) if direction else ()
    return assemble(file.building, direction, members), (*file.warnings, *warnings, *torsion)


def _axis(frame: Frame, along: Direction | None) -> Direction:
    """The axis of the model itself, which for any 2D model is x."""
    _require_choice("along", along, (frame.direction,) if frame.direction else ("x", "y"))
    return "x" if frame.direction else along or "x"


def _require_choice(field: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f'"{value}" is not available for this model. {suggestion(value, choices)}', field=field)


def _output_folder(out: File | None, source: Path, usual_name: str) -> Path:
    """By default runs/ and the name of the file's folder, with the file's own name if that tells more."""
    if out is not None:
        return Path(out)
    folder = source.resolve().parent.name or usual_name
    return Path("runs") / (folder if source.stem == usual_name else f"{folder}-{source.stem}")
