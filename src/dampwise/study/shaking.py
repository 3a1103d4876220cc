"""The study's records, scaled to the intensities of its hazard curve."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from statistics import geometric_mean
from typing import NamedTuple

from dampwise.assess.shaking import history_job
from dampwise.batch.jobs import HistoryJob
from dampwise.batch.results import HistoryResponse, Result
from dampwise.batch.runner import Runner
from dampwise.batch.settings import Detail, HistorySettings
from dampwise.building.frame import Frame
from dampwise.records.measures import intensity
from dampwise.study.file import StudyFile
from dampwise.study.trials import Trial, Trials, next_intensity

Results = list[Result[HistoryResponse]]


class Case(NamedTuple):
    frame: Frame
    record: int
    intensity: float
    detail: Detail = "full"


class Shaking:
    def __init__(self, file: StudyFile, runner: Runner) -> None:
        self.hazard, self.records = file.hazard.curve, [motion.name for motion in file.motions]
        self.unscaled = [
            geometric_mean(intensity(each, file.hazard.period) for each in motion.components) for motion in file.motions
        ]
        self._motions, self._analysis, self._runner = file.motions, file.study.analysis, runner
        self._jobs: dict[int, HistoryJob] = {}  # so that all the jobs of a record share its samples

    def job(self, case: Case) -> HistoryJob:
        settings = HistorySettings(self._analysis.max_step, self._analysis.collapse_drift, case.detail)
        if case.record not in self._jobs:
            self._jobs[case.record] = history_job(case.frame, self._motions[case.record], 1.0, settings, "x")
        scale = case.intensity / self.unscaled[case.record]
        return replace(self._jobs[case.record], frame=case.frame, scale=scale, settings=settings)

    def stripe(self, frame: Frame, return_period: float, detail: Detail = "full") -> list[Case]:
        return [
            Case(frame, record, self.hazard.intensity(return_period), detail) for record in range(len(self.records))
        ]

    def run(self, groups: Sequence[Sequence[Case]], stage: str) -> list[list[Trial]]:
        """One batch, returned in the same groups."""
        results = iter(self._runner.run([self.job(case) for group in groups for case in group], stage))
        return [[Trial(case.record, case.intensity, next(results)) for case in group] for group in groups]

    def stripes(self, frames: Sequence[Frame], rated: Sequence[float]) -> list[Trials]:
        """Members are watched only at the return period that each frame's devices are rated for, as it takes time."""
        return_periods = self._analysis.return_periods
        groups = [
            self.stripe(frame, each, "members" if each == watched else "full")
            for frame, watched in zip(frames, rated, strict=True)
            for each in return_periods
        ]
        found = iter(self.run(groups, "Time histories"))
        return [Trials(list(islice(found, len(return_periods)))) for _ in frames]

    def bracket_collapse(self, frames: Sequence[Frame], trials: Sequence[Trials]) -> None:
        """In rounds, each with one more run for every record and frame that still needs it."""
        for number in range(1, self._analysis.further_runs + 1):
            groups = [
                [
                    Case(frame, record, wanted)
                    for record, curve in enumerate(each.by_record)
                    if (wanted := next_intensity(curve, self._analysis.collapse_tolerance))
                ]
                for frame, each in zip(frames, trials, strict=True)
            ]
            if not any(groups):
                return
            self.extend(trials, groups, f"Bracketing collapse, round {number}")

    def extend(self, trials: Sequence[Trials], groups: Sequence[Sequence[Case]], stage: str) -> None:
        for each, found in zip(trials, self.run(groups, stage), strict=True):
            each.further.extend(found)
