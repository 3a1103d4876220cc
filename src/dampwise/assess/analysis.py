"""A time history as users see it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from dampwise.batch.results import EnergyBalance, HistoryResponse, Result
from dampwise.batch.status import Status
from dampwise.building.frame import Frame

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


def describe(record: str, scale: float, frame: Frame, result: Result[HistoryResponse]) -> Analysis:
    analysis = Analysis(record, scale, result.status, result.reason, result.cached)
    response = result.finished
    if response is None:
        return replace(analysis, log="" if result.answered else result.log)
    return replace(
        analysis,
        peak_drifts=response.peak_drifts,
        residual_drifts=response.residual_drifts,
        roof_displacement=response.roof_displacement,
        floor_accelerations=response.floor_accelerations,
        base_shear=response.base_shear,
        device_base_shear=response.device_base_shear,
        device_share=response.device_share,
        devices=tuple(
            DeviceResponse(damper.direction, damper.storey, number, damper.bay, **asdict(peaks))
            for damper, peaks in zip(frame.dampers, response.dampers, strict=True)
            for number in damper.frames
        ),
        energy=response.energy,
        step=response.step,
        fallback_steps=response.fallback_steps,
    )


def energy_warnings(analyses: Sequence[Analysis]) -> tuple[str, ...]:
    errors = [each.energy.error for each in analyses if each.energy and each.energy.error > MAX_ENERGY_ERROR]
    if not errors:
        return ()
    return (
        f"The energy balance of {len(errors)} of {len(analyses)} analyses is off by more than "
        f"{MAX_ENERGY_ERROR:.0%}, and at worst by {max(errors):.1%}. Try a smaller time step.",
    )
