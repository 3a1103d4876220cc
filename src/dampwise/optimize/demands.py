"""The peaks of a layout under every record and intensity, by OpenSees or by screening, as one array."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from pathlib import Path

import numpy as np
from joblib import Parallel, cpu_count, delayed

from dampwise.arrays import Array
from dampwise.batch.jobs import HistoryJob, InfluenceJob, encode_job, job_key
from dampwise.batch.results import HistoryResponse, Result
from dampwise.batch.runner import Runner
from dampwise.batch.status import Status
from dampwise.building.assembly import assemble
from dampwise.building.devices import Layout, StoreyBraces, StoreyDampers
from dampwise.building.file import BuildingFile, with_layout
from dampwise.building.frame import Frame
from dampwise.building.laws import BucklingRestrained, Law, Viscous
from dampwise.building.properties import MemberModel
from dampwise.engine.strategy import HistoryPlan, plan_history
from dampwise.screening import kernel
from dampwise.screening.history import analyse
from dampwise.screening.model import ABSENT, Screening

Shakings = Sequence[Sequence[HistoryJob]]  # by intensity and record. Their frame is replaced by each layout's


@dataclass(frozen=True)
class Template:
    """The elastic 2D frame with a damper in every bay that may hold one.

    Demands run by intensity, record and these columns. They are infinite after a collapse or a BRB's fracture,
    and NaN without an answer.
    """

    frame: Frame
    sizes_dampers: bool = True  # or else those that it has stay as they are

    @property
    def columns(self) -> dict[str, slice]:
        floors, devices = len(self.frame.floors), len(self.frame.devices)
        sizes = {
            "drift": floors,
            "floor_acceleration": floors,
            "roof": 1,
            "damper_force": devices,
            "damper_stroke": devices,
        }
        ends = np.cumsum(list(sizes.values())).tolist()
        return {name: slice(end - size, end) for (name, size), end in zip(sizes.items(), ends, strict=True)}

    def unfinished(self, collapsed: bool) -> Array:
        return np.full(self.columns["damper_stroke"].stop, np.inf if collapsed else np.nan)

    def laws(self, layout: Layout) -> list[Law]:
        dampers = {each.storey: each for each in layout if isinstance(each, StoreyDampers)}
        areas = {each.storey: each.core_area for each in layout if isinstance(each, StoreyBraces)}
        laws: list[Law] = []
        for device in self.frame.devices:
            law, storey = device.law, device.place.storey
            if isinstance(law, Viscous) and self.sizes_dampers:
                size = dampers.get(storey)
                law = Viscous(size.coefficient, size.exponent, law.brace_stiffness) if size else ABSENT
            elif isinstance(law, BucklingRestrained) and storey in areas:
                law = law.with_core(areas[storey])
            laws.append(law)
        return laws


class OpenSeesDemands:
    """Of the nonlinear model, built from the very text that the user would be given."""

    def __init__(
        self, file: BuildingFile, members: MemberModel, template: Template, shakings: Shakings, runner: Runner
    ) -> None:
        self._members = members
        self.known: dict[Layout, Array] = {}
        self.statuses: list[Status] = []
        self.results: dict[Layout, list[Result[HistoryResponse]]] = {}
        self._file, self._template, self._shakings, self._runner = file, template, shakings, runner

    def __call__(self, layouts: Sequence[Layout], stage: str) -> list[Array]:
        direction, new = (
            self._template.frame.direction,
            [each for each in dict.fromkeys(layouts) if each not in self.known],
        )
        assert direction is not None
        frames = [
            assemble(with_layout(self._file, direction, layout).building, direction, self._members) for layout in new
        ]
        jobs = [replace(job, frame=frame) for frame in frames for stripe in self._shakings for job in stripe]
        results = iter(self._runner.run(jobs, stage) if jobs else ())
        for layout, frame in zip(new, frames, strict=True):
            self.results[layout] = [next(results) for stripe in self._shakings for _ in stripe]
            self.statuses += (result.status for result in self.results[layout])
            rows = [self._row(frame, result) for result in self.results[layout]]
            self.known[layout] = np.reshape(rows, (len(self._shakings), len(self._shakings[0]), -1))
        return [self.known[layout] for layout in layouts]

    def _row(self, frame: Frame, result: Result[HistoryResponse]) -> Array:
        if not (run := result.finished):
            return self._template.unfinished(result.status == "collapsed")
        if any((each.fatigue_damage or 0) >= 1 for each in run.devices):
            return self._template.unfinished(collapsed=True)
        by_place = {key: peaks for keys, peaks in zip(_places(frame), run.devices, strict=True) for key in keys}
        devices = [by_place.get(keys[0]) for keys in _places(self._template.frame)]
        forces, strokes = ([getattr(each, field, 0.0) for each in devices] for field in ("force", "stroke"))
        return np.array([*run.peak_drifts, *run.floor_accelerations, run.roof_displacement, *forces, *strokes])


def _places(frame: Frame) -> Iterator[list[tuple[int, ...]]]:
    """For each device, those that it stands for: by storey, frame, bay and leg of a chevron."""
    legs: Counter[object] = Counter()
    for device in frame.devices:
        legs[device.place] += 1
        yield [(device.place.storey, number, device.place.number, legs[device.place]) for number in device.place.frames]


class ScreeningDemands:
    """Each batch is added to a checkpoint. A search is the same for the same seed, so it resumes by replaying."""

    def __init__(self, template: Template, shakings: Shakings, runner: Runner) -> None:
        self._template, self._shakings, self._runner = template, shakings, runner
        job = InfluenceJob(template.frame)
        self._screening = Screening(template.frame, runner.run_one(job, "Condensing the frame").require("condensation"))
        self._plans: tuple[bytes, list[HistoryPlan]] = (b"unknown", [])
        self._known: dict[str, Array] = {}
        self._checkpoint = f"screening-{_key(shakings)}"
        for batch in runner.store.load_series(self._checkpoint) if runner.store else ():
            self._known |= {name: self._shaped(values.split()) for name, values in batch.items()}
        self.analyses = 0

    def __call__(self, layouts: Sequence[Layout], stage: str) -> list[Array]:
        names = {layout: repr([astuple(each) for each in layout]) for layout in layouts}
        if new := [layout for layout, name in names.items() if name not in self._known]:
            workers = self._runner.workers or cpu_count()
            shares = Parallel(workers, prefer="threads")(
                delayed(self._analyse)(new[first::workers]) for first in range(workers)
            )
            found = {names[layout]: values for share in shares for layout, values in share.items()}
            self._known |= found
            self.analyses += len(new) * sum(map(len, self._shakings))
            if self._runner.store:  # as text, since JSON has no infinity
                written = {name: " ".join(map(repr, values.ravel().tolist())) for name, values in found.items()}
                self._runner.store.add_to_series(self._checkpoint, written)
            self._runner.report(stage, len(new), len(new))
        return [self._known[names[layout]] for layout in layouts]

    def yield_ratio(self, layout: Layout, intensity: int) -> float:
        """The largest of any member under any record. Above 1, the frame has left the range that screening covers."""
        laws = self._template.laws(layout)
        model = self._screening.fitted(laws)
        responses = (analyse(model, job).response for job in self._shakings[intensity])
        return max(member.yield_ratio for response in responses if response for member in response.members)

    def _analyse(self, layouts: Sequence[Layout]) -> dict[Layout, Array]:
        found = {}
        for layout in layouts:
            model, jobs = (
                self._screening.fitted(self._template.laws(layout)),
                [job for stripe in self._shakings for job in stripe],
            )
            stiffness, plans = self._plans  # step and damping change only with the stiffness of BRBs
            if stiffness != model.static.tobytes():
                plans = [plan_history(job, model.sway) for job in jobs]
                self._plans = model.static.tobytes(), plans
            runs = (model.shake(plan, job.settings.collapse_drift) for plan, job in zip(plans, jobs, strict=True))
            found[layout] = self._shaped(
                [
                    np.concatenate([run.drifts, run.accelerations, [run.roof], run.forces, run.strokes])
                    if run.status == kernel.FINISHED
                    else self._template.unfinished(run.status == kernel.COLLAPSED)
                    for run in runs
                ]
            )
        return found

    def _shaped(self, values: object) -> Array:
        shape = (len(self._shakings), len(self._shakings[0]), self._template.columns["damper_stroke"].stop)
        return np.array(values, dtype=float).reshape(shape)


def _key(shakings: Shakings) -> str:
    """Of all that the results depend on: the jobs with their frame, and the solver's own source."""
    sources = [Path(__file__), *sorted(Path(kernel.__file__).parent.glob("*.py"))]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources))
    for job in (job for stripe in shakings for job in stripe):
        digest.update(job_key(encode_job(job)).encode())
    return digest.hexdigest()[:32]
