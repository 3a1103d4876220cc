"""Nonlinear time history under one component of ground motion."""

import math

import numpy as np

from dampwise.arrays import Array
from dampwise.batch.jobs import HistoryJob
from dampwise.batch.results import HistoryResponse, Result
from dampwise.batch.status import Status
from dampwise.building.frame import Frame
from dampwise.engine.builder import LATERAL_PATTERN, Model
from dampwise.engine.convergence import Stepper, under_gravity
from dampwise.engine.damper_gauge import DamperGauge
from dampwise.engine.energy import EnergyGauge
from dampwise.engine.modal import condense
from dampwise.engine.opensees import ops
from dampwise.engine.sway import Sway

TOLERANCE = 1e-6  # on the displacement increment, in metres. It shrinks for motions under 1 m/s²
STEPS_PER_PERIOD = 50

# Free vibration after the record, in first-mode periods. Residual drift is a mean over the last part of it.
SHORT_TAIL, QUIET_TAIL, RESIDUAL_WINDOW = 1, 6, 4


def analyse(job: HistoryJob) -> Result[HistoryResponse]:
    frequencies = condense(job.frame).sway_frequencies(job.along)
    period = 2 * math.pi / frequencies[0]
    # The step divides the record's, so that no sample is skipped.
    substeps = math.ceil(job.dt / min(job.settings.max_step, period / STEPS_PER_PERIOD) - 1e-9)
    step = job.dt / substeps
    tail = period * (SHORT_TAIL if job.settings.detail == "peaks" else QUIET_TAIL)
    samples = job.scale * np.concatenate([job.acceleration, np.zeros(math.ceil(tail / job.dt) + 2)])
    ground = np.interp(np.arange(1, (len(samples) - 2) * substeps) / substeps, np.arange(len(samples)), samples)

    model = under_gravity(job.frame)
    _add_inherent_damping(job.frame, frequencies)
    stepper = _start(model, job, samples)
    gauges = _Gauges(model, job)
    status: Status = "finished"
    reason = ""
    for number, acceleration in enumerate(ground.tolist(), 1):
        if not stepper.advance(step):
            status, reason = "not_converged", f"No equilibrium was found at {number * step:.2f} s."
            break
        drifts = gauges.read(acceleration)
        if drifts.max() >= job.settings.collapse_drift:
            limit = f"{100 * job.settings.collapse_drift:g}%"
            status = "collapsed"
            reason = f"Storey {drifts.argmax() + 1} passed a drift of {limit} at {number * step:.2f} s."
            break

    at_rest = status == "finished" and job.settings.detail != "peaks"
    residual = gauges.residual_drifts(round(RESIDUAL_WINDOW * period / step)) if at_rest else None
    return Result(status, reason, gauges.response(step, stepper.fallback_steps, residual))


def _add_inherent_damping(frame: Frame, frequencies: Array) -> None:
    """On the tangent stiffness, since the initial one would put spurious forces across yielded hinges."""
    first, second = (float(frequencies[mode - 1]) for mode in frame.damping_modes)
    on_stiffness = 2 * frame.damping_ratio / (first + second)
    ops.rayleigh(on_stiffness * first * second, 0.0, 0.0, on_stiffness)


def _start(model: Model, job: HistoryJob, samples: Array) -> Stepper:
    ops.timeSeries("Path", LATERAL_PATTERN, "-dt", job.dt, "-values", *samples.tolist())
    ops.pattern("UniformExcitation", LATERAL_PATTERN, model.floor_freedoms[job.along], "-accel", LATERAL_PATTERN)
    tolerance = TOLERANCE * float(np.clip(np.abs(samples).max(), 1e-3, 1.0))
    stepper = Stepper(model, tolerance, lambda size: ops.analyze(1, size))
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return stepper


class _Gauges:
    def __init__(self, model: Model, job: HistoryJob) -> None:
        frame = model.frame
        self._floors = model.floors
        self._keep_series = job.settings.detail == "series"
        self._sway = Sway(model, job.along)
        self._dampers = DamperGauge(model)
        self._energy = None if job.settings.detail == "peaks" else EnergyGauge(model, self._sway.freedom)
        base = {index for index, joint in enumerate(frame.joints) if joint.level == 0}
        self._base_columns = [tag for tag, each in zip(model.members, frame.members, strict=True) if each.start in base]
        self._base_dampers = [tag for tag, each in zip(model.dampers, frame.dampers, strict=True) if each.start in base]
        at_rest = np.zeros(len(frame.floors))
        self._displacements = [at_rest]
        self._drifts = [self._sway.drifts(at_rest)]
        self._accelerations: list[list[float]] = [at_rest.tolist()]
        self._shears = [(0.0, 0.0)]

    def read(self, ground_acceleration: float) -> Array:
        """Record this step, and return its storey drifts."""
        freedom = self._sway.freedom
        self._displacements.append(self._sway.displacements())
        self._drifts.append(self._sway.drifts(self._displacements[-1]))
        self._accelerations.append([ops.nodeAccel(floor, freedom) + ground_acceleration for floor in self._floors])
        columns = sum(ops.eleForce(tag, freedom) for tag in self._base_columns)
        devices = sum(ops.eleForce(tag, freedom) for tag in self._base_dampers)
        self._shears.append((columns + devices, devices))
        self._dampers.read()
        if self._energy:
            self._energy.read(ground_acceleration)
        drifts: Array = np.abs(self._drifts[-1]).max(axis=0)
        return drifts

    def residual_drifts(self, steps: int) -> tuple[float, ...]:
        """A tapered mean cancels the vibration that is left, whatever its phase."""
        mean = np.average(self._drifts[-steps:], axis=0, weights=np.hanning(steps))
        return tuple(np.abs(mean).max(axis=0).tolist())

    def response(self, step: float, fallback_steps: int, residual: tuple[float, ...] | None) -> HistoryResponse:
        displacements = np.array(self._displacements)
        total, devices = np.array(self._shears).T
        peak = np.abs(total).argmax()
        return HistoryResponse(
            step=step,
            fallback_steps=fallback_steps,
            peak_drifts=tuple(np.abs(self._drifts).max(axis=(0, 1)).tolist()),
            residual_drifts=residual,
            roof_displacement=float(np.abs(displacements[:, -1]).max()),
            floor_accelerations=tuple(np.abs(self._accelerations).max(axis=0).tolist()),
            base_shear=float(abs(total[peak])),
            device_base_shear=float(np.abs(devices).max()),
            device_share=float(devices[peak] / total[peak]) if devices[peak] else 0.0,
            dampers=self._dampers.responses(step),
            energy=self._energy.balance(self._dampers.total_energy(step)) if self._energy else None,
            floor_displacements=tuple(map(tuple, displacements.tolist())) if self._keep_series else None,
        )
