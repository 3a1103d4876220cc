"""A time history as users see it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

from dampwise.assess.yielding import YieldedMember, excess_warnings, excesses, gravity_warnings, yielded_members
from dampwise.batch.results import AxisResponse, EnergyBalance, HistoryResponse, Result
from dampwise.batch.status import ANSWERS, Status
from dampwise.building.frame import Frame

HISTORIES_FORMAT = 1
MAX_ENERGY_ERROR = 0.02


@dataclass(frozen=True)
class DeviceResponse:
    direction: str
    storey: int
    frame: int
    bay: int
    force: float
    stroke: float
    energy: float
    kind: str = "viscous"
    ductility: float | None = None
    cumulative_ductility: float | None = None
    core_strain: float | None = None
    fatigue_damage: float | None = None
    fractured: bool | None = None


@dataclass(frozen=True)
class Analysis:
    """Only a finished run has responses: the peaks of part of a record would pass for those of all of it."""

    record: str
    scale: float
    status: Status
    reason: str
    cached: bool
    peak_drifts: tuple[float, ...] | None = None
    residual_drifts: tuple[float, ...] | None = None
    roof_displacement: float | None = None
    floor_accelerations: tuple[float, ...] | None = None
    base_shear: float | None = None
    device_base_shear: float | None = None
    device_share: float | None = None
    devices: tuple[DeviceResponse, ...] | None = None
    energy: EnergyBalance | None = None
    step: float | None = None
    fallback_steps: int | None = None
    log: str = ""  # OpenSees's last words, for a run without an answer
    axes: dict[str, AxisResponse] | None = None  # of the 3D model
    yielded: tuple[YieldedMember, ...] | None = None


@dataclass(frozen=True)
class Histories:
    analyses: tuple[Analysis, ...]
    warnings: tuple[str, ...]
    report: str | None = None
    format: int = HISTORIES_FORMAT
    versions: dict[str, str] = field(default_factory=dict)
    seeds: dict[str, int] = field(default_factory=dict)  # of the synthetic motions

    @property
    def ok(self) -> bool:
        """Whether every analysis gave an answer."""
        return all(analysis.status in ANSWERS for analysis in self.analyses)


def describe(record: str, scale: float, frame: Frame, result: Result[HistoryResponse]) -> Analysis:
    analysis = Analysis(record, scale, result.status, result.reason, result.cached)
    response = result.finished
    if response is None:
        return replace(analysis, log="" if result.answered else result.log)
    return replace(
        analysis,
        **{each.name: getattr(response, each.name) for each in fields(AxisResponse)},
        devices=tuple(
            DeviceResponse(
                each.place.direction, each.place.storey, number, each.place.number, kind=each.law.kind, **vars(peaks)
            )
            for each, peaks in zip(frame.devices, response.devices, strict=True)
            for number in each.place.frames
        ),
        energy=response.energy,
        step=response.step,
        fallback_steps=response.fallback_steps,
        axes=None if frame.direction else {str(axis): each for axis, each in response.axes.items()},
        yielded=yielded_members(frame, response.members) if response.members else None,
    )


def response_warnings(
    frames: Sequence[Frame], analyses: Sequence[Analysis], results: Sequence[Result[HistoryResponse]]
) -> tuple[str, ...]:
    """The three sequences have an entry for each run."""
    by_gravity = next((each.response.yielded_by_gravity for each in results if each.response), None)
    found = (
        each
        for frame, result in zip(frames, results, strict=True)
        if result.finished
        for each in excesses(frame, result.finished.members)
    )
    return (
        *gravity_warnings(by_gravity),
        *excess_warnings(found),
        *fatigue_warnings(analyses),
        *energy_warnings(analyses),
    )


def fatigue_warnings(analyses: Sequence[Analysis]) -> tuple[str, ...]:
    spent = [
        (device.fatigue_damage, device.storey, analysis.record)
        for analysis in analyses
        for device in analysis.devices or ()
        if device.fatigue_damage and device.fatigue_damage >= 1
    ]
    if not spent:
        return ()
    _, storey, record = max(spent)
    return (f"BRBs reach the end of their fatigue life, and would fracture: worst in storey {storey}, under {record}.",)


def energy_warnings(analyses: Sequence[Analysis]) -> tuple[str, ...]:
    errors = [each.energy.error for each in analyses if each.energy and each.energy.error > MAX_ENERGY_ERROR]
    if not errors:
        return ()
    return (
        f"The energy balance of {len(errors)} of {len(analyses)} analyses is off by more than "
        f"{MAX_ENERGY_ERROR:.0%}, and at worst by {max(errors):.1%}. Try a smaller time step.",
    )
