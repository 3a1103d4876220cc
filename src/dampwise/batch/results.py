"""What analyses return. Displacements are measured from the position under gravity alone."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, Literal, TypeVar

from pydantic import TypeAdapter

from dampwise.batch.status import ANSWERS, Status
from dampwise.errors import EngineError

StopReason = Literal["strength_loss", "storey_drift", "hinge_rotation"]
Values = tuple[float, ...]


@dataclass(frozen=True)
class Modes:
    """Longest period first. Components are the model's "x" and, in 3D, "y" and "rotation"."""

    periods: Values
    shapes: dict[str, tuple[Values, ...]]  # by component, mode and floor, with unit modal mass
    mass_ratios: dict[str, Values]  # by component and mode


@dataclass(frozen=True)
class PushoverCurve:
    roof_displacement: Values
    base_shear: Values
    peak_drift: Values  # of the worst storey
    elastic_stiffness: float
    yielded_by_gravity: str | None  # the member that yields most, if any does
    stop_reason: StopReason | None  # None if the solver failed first


@dataclass(frozen=True)
class DamperResponse:
    """Of one device."""

    force: float
    stroke: float  # the piston's peak travel from rest, without the stretch of the brace
    energy: float


@dataclass(frozen=True)
class EnergyBalance:
    """At the end of the run, in motion relative to the ground."""

    input: float
    kinetic: float
    inherent_damping: float
    frame: float  # hysteresis and strain, less the work of gravity
    devices: float
    error: float  # the largest gap at any time, as a share of the largest input


@dataclass(frozen=True)
class HistoryResponse:
    """Peaks, from the lowest storey up. For a run that did not finish they cover only the part that ran."""

    step: float
    fallback_steps: int
    peak_drifts: Values
    residual_drifts: Values | None
    roof_displacement: float
    floor_accelerations: Values  # absolute
    base_shear: float  # columns and devices together
    device_base_shear: float
    device_share: float  # of the base shear, at the instant of its peak
    dampers: tuple[DamperResponse, ...]  # in the order of Frame.dampers
    energy: EnergyBalance | None
    floor_displacements: tuple[Values, ...] | None  # by step and floor


Response = TypeVar("Response")


@dataclass(frozen=True)
class Result(Generic[Response]):
    status: Status
    reason: str = ""
    response: Response | None = None
    log: str = ""
    cached: bool = False

    @property
    def answered(self) -> bool:
        return self.status in ANSWERS

    @property
    def finished(self) -> Response | None:
        """The response, only if it covers the whole analysis."""
        return self.response if self.status == "finished" else None

    def require(self, analysis: str) -> Response:
        if self.finished is None:
            raise EngineError(f"The {analysis} gave no answer ({self.status}): {self.reason}")
        return self.finished


@cache
def result_codec(response_type: type) -> TypeAdapter[Result[Any]]:
    return TypeAdapter(Result[response_type])  # type: ignore[valid-type]
