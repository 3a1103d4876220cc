"""Pushover under constant gravity, up to the first physical limit."""

import numpy as np

from dampwise.batch.jobs import PushoverJob
from dampwise.batch.results import PushoverCurve, Result, StopReason
from dampwise.engine.builder import END_WEIGHT, LATERAL_PATTERN, Model
from dampwise.engine.convergence import STATIC_TOLERANCE, Stepper, under_gravity
from dampwise.engine.modal import condense
from dampwise.engine.opensees import ops
from dampwise.engine.sway import Sway

ROOF_DRIFT_STEP = 1e-4
ROUND_OFF = 1e-6


def analyse(job: PushoverJob) -> Result[PushoverCurve]:
    stiffness = condense(job.frame).roof_stiffness(job.along, job.pattern)
    model = under_gravity(job.frame)
    sway = Sway(model, job.along)
    stepper = _start(model, job, sway.freedom)
    limits = job.limits
    roof, shear, drift = [0.0], [0.0], [0.0]
    rotation, member = _worst_hinge(model)
    yielded = member if rotation > ROUND_OFF else None
    used_before: dict[StopReason, float] = {}

    def curve(stop_reason: StopReason | None) -> PushoverCurve:
        return PushoverCurve(tuple(roof), tuple(shear), tuple(drift), stiffness, yielded, stop_reason)

    while stepper.advance(ROOF_DRIFT_STEP * job.frame.elevations[-1]):
        displacements = sway.displacements()
        roof.append(float(displacements[-1]))
        shear.append(ops.getLoadFactor(LATERAL_PATTERN))
        drifts = np.abs(sway.drifts(displacements)).max(axis=0)
        drift.append(float(drifts.max()))
        rotation, member = _worst_hinge(model)
        used: dict[StopReason, float] = {
            "strength_loss": (1 - shear[-1] / max(shear)) / limits.strength_loss,
            "storey_drift": drift[-1] / limits.storey_drift,
            "hinge_rotation": rotation / limits.hinge_rotation,
        }
        # How far through this step each limit that it passed was met.
        passed = {
            limit: (1 - used_before.get(limit, 0.0)) / (share - used_before.get(limit, 0.0))
            for limit, share in used.items()
            if share >= 1
        }
        if passed:
            stop_reason = min(passed, key=passed.__getitem__)
            for values in (roof, shear, drift):
                values[-1] = values[-2] + passed[stop_reason] * (values[-1] - values[-2])
            reason = {
                "strength_loss": f"The base shear fell {100 * limits.strength_loss:g}% below its peak.",
                "storey_drift": f"Storey {drifts.argmax() + 1} reached a drift of {100 * limits.storey_drift:g}%.",
                "hinge_rotation": f"A hinge of {member} used {100 * limits.hinge_rotation:g}% of its capacity.",
            }[stop_reason]
            return Result("finished", reason, curve(stop_reason))
        used_before = used

    reason = f"No equilibrium was found beyond a roof displacement of {roof[-1]:.3f} m, short of every limit."
    return Result("not_converged", reason, curve(None))


def _start(model: Model, job: PushoverJob, freedom: int) -> Stepper:
    """The forces sum to one, so that the load factor is the base shear."""
    ops.timeSeries("Linear", LATERAL_PATTERN)
    ops.pattern("Plain", LATERAL_PATTERN, LATERAL_PATTERN)
    for floor, force in zip(model.floors, job.pattern, strict=True):
        model.load(floor, freedom, force / sum(job.pattern))

    def attempt(size: float) -> int:
        ops.integrator("DisplacementControl", model.floors[-1], freedom, size)
        return int(ops.analyze(1))

    stepper = Stepper(model, STATIC_TOLERANCE, attempt)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return stepper


def _worst_hinge(model: Model) -> tuple[float, str]:
    """The largest plastic rotation as a share of its capacity, and the member that has it."""
    worst = (0.0, "")
    for tag, member in zip(model.members, model.frame.members, strict=True):
        weight = END_WEIGHT * model.frame.length(member.start, member.end)
        for plane, bending in enumerate(member.bending, 1):
            if bending.hinge is None:
                continue
            for section in (1, 3):
                elastic = ops.sectionForce(tag, section, plane) / (member.count * bending.stiffness)
                rotation = (ops.sectionDeformation(tag, section, plane) - elastic) * weight
                capacity = bending.hinge[0 if rotation > 0 else 1].plastic_rotation
                worst = max(worst, (abs(rotation) / capacity, member.label))
    return worst
