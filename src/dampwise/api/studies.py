"""Checking input files, and running a study or its search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from dampwise.api.options import File, Lang, Method, Progress, ReportUnits, Solver, output_folder
from dampwise.api.running import make_runner, presentation
from dampwise.batch.settings import require_in_range
from dampwise.errors import InputError

if TYPE_CHECKING:
    from dampwise.design.file import DesignFile
    from dampwise.study.estimate import Estimate
    from dampwise.study.file import StudyFile
    from dampwise.study.optimization import Optimization
    from dampwise.study.summary import Summary

Kind = Literal["building", "study", "verification", "design"]


@dataclass(frozen=True)
class Checked:
    file: str
    kind: Kind
    name: str
    storeys: int
    floor_masses: tuple[float, ...]
    damper_bays: int
    dampers: int
    warnings: tuple[str, ...]
    devices: dict[str, int]  # how many of each kind


def run(
    study: File,
    *,
    solver: Solver | None = None,
    out: File | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: File | None = None,
    lang: Lang = "en",
    report_units: ReportUnits | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Take a study from its files to a report. `progress` is called with a stage, its jobs done and in all."""
    look, file = presentation(lang, report_units), _read(study, solver=solver)

    from dampwise.report.study_report import OUTPUTS, StudyReport, write_study
    from dampwise.study.pipeline import run_study

    folder = _folder(file, out, OUTPUTS)
    StudyReport.require_room(folder)
    runner = make_runner(folder, store, jobs, scheduler, file.study.analysis.time_limit, progress)
    return write_study(folder, *run_study(file, runner), look)


def optimize(
    study: File,
    *,
    method: Method | None = None,
    solver: Solver | None = None,
    out: File | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    store: File | None = None,
    lang: Lang = "en",
    report_units: ReportUnits | None = None,
    progress: Progress | None = None,
) -> Optimization:
    """Run a study's search alone, and write its schedule of devices. `method` and `solver` replace the file's."""
    look, file = presentation(lang, report_units), _read(study, method=method, solver=solver)
    if file.study.sizing is None:
        raise InputError("is missing. Add a [sizing] table with the limits to meet.", file.path, "sizing")

    from dampwise.report.optimization_report import BUILDING, OptimizationReport, write_optimization
    from dampwise.study import optimization

    folder = _folder(file, out, [BUILDING])
    OptimizationReport.require_room(folder)
    runner = make_runner(folder, store, jobs, scheduler, file.study.analysis.time_limit, progress)
    return write_optimization(folder, file, *optimization.optimize(file, runner), look)


def estimate(study: File, *, solver: Solver | None = None, jobs: int | None = None) -> Estimate:
    """How many analyses `run` would make, and about how long they would take here. Nothing is written."""
    require_in_range(jobs=jobs)
    file = _read(study, solver=solver)

    from dampwise.study import estimate

    return estimate.estimate(file, jobs)


def _read(study: File, **search: str | None) -> StudyFile:
    from dampwise.study.file import read_study

    return read_study(Path(study), {key: value for key, value in search.items() if value})


def _folder(file: StudyFile, out: File | None, outputs: Sequence[str]) -> Path:
    """It will get files of those names."""
    from dampwise.report.outputs import spare_inputs

    folder = output_folder(out, file.path, "study")
    spare_inputs([folder / name for name in outputs], file.inputs)
    return folder


def check(file: File) -> Checked:
    """Validate a file, with any building and records that it names, without analysing anything."""
    from dampwise.building.file import parse_building
    from dampwise.building.floors import floors
    from dampwise.design.methods import is_design
    from dampwise.files import read_text
    from dampwise.inputs import parse_toml
    from dampwise.study.file import is_study, read_study
    from dampwise.verification.file import VerificationFile, is_verification, read_verification

    path = Path(file)
    text = read_text(path)
    data = parse_toml(text, path)
    kind: Kind = "building"
    outer: StudyFile | VerificationFile | DesignFile | None = None
    if is_design(data):
        from dampwise.design.file import read_design

        kind, outer = "design", read_design(path)
    elif is_verification(data):
        kind, outer = "verification", read_verification(path, {})
    elif is_study(data):
        kind, outer = "study", read_study(path)
    building_file = outer.building_file if outer else parse_building(text, path)
    building = building_file.building
    devices = Counter(each.law.kind for each in building.installed_devices.values() for _ in range(1 + each.paired))
    return Checked(
        file=str(path),
        kind=kind,
        name=outer.name if outer else building.name,
        storeys=len(building.grid.storeys),
        floor_masses=tuple(floor.mass for floor in floors(building)),
        damper_bays=len(building.devices.damper_bays(building.skeleton)),
        dampers=devices["viscous"],
        warnings=(outer or building_file).warnings,
        devices={str(name): count for name, count in devices.items()},
    )
