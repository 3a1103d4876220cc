"""The dampers to be bought, with the force and stroke that they must take."""

from collections.abc import Sequence

from dampwise.building.frame import Frame
from dampwise.errors import EngineError
from dampwise.study.shaking import Results
from dampwise.study.summary import ScheduledDamper


def schedule(frame: Frame, stripes: Sequence[Results]) -> tuple[ScheduledDamper, ...]:
    """Peaks that a run reached before it stopped count too: they can only raise the rating."""
    responses = [result.response for stripe in stripes for result in stripe if result.response]
    if frame.dampers and not responses:
        first = stripes[0][0]
        raise EngineError(f"The dampers cannot be rated, as no analysis of them ran ({first.status}): {first.reason}")
    return tuple(
        ScheduledDamper(
            direction=damper.direction,
            storey=damper.storey,
            frame=number,
            bay=damper.bay,
            coefficient=damper.coefficient,
            exponent=damper.exponent,
            brace_stiffness=damper.brace_stiffness,
            force=max(response.dampers[index].force for response in responses),
            stroke=max(response.dampers[index].stroke for response in responses),
        )
        for index, damper in enumerate(frame.dampers)
        for number in damper.frames
    )
