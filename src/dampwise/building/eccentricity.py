"""Whether a building would twist, which its 2D model cannot show."""

from collections.abc import Iterable

from dampwise.building.building import Building
from dampwise.building.grid import Direction, across
from dampwise.building.properties import Properties

MAX_ECCENTRICITY = 0.05  # of the plan's width
TYPICAL_VELOCITY = 0.2  # m/s, at which dampers of different exponents are compared


def torsion_warnings(building: Building, direction: Direction, *, fill_bays: bool = False) -> tuple[str, ...]:
    """With `fill_bays`, every bay that may hold a damper counts as holding an equal one."""
    grid, devices = building.grid, building.devices
    if not grid.bays_y:
        return ()
    forces = {
        place: each.coefficient * TYPICAL_VELOCITY**each.exponent for place, each in devices.dampers(grid).items()
    }
    if fill_bays:
        forces = dict.fromkeys(devices.braces(grid), 1.0)
    properties, lines = Properties(building, "elastic"), grid.lines(across(direction))

    def eccentricity(weights: Iterable[tuple[int, float]]) -> float:
        pairs = [(lines[frame - 1] / lines[-1] - 0.5, weight) for frame, weight in weights]
        return abs(sum(arm * weight for arm, weight in pairs)) / sum(weight for _, weight in pairs) if pairs else 0.0

    frames = grid.frame_numbers(direction)
    worst = {
        "frames": max(
            eccentricity((frame, _storey_stiffness(properties, direction, frame, storey)) for frame in frames)
            for storey in grid.storey_numbers
        ),
        "dampers": max(
            eccentricity(
                (p.frame, force) for p, force in forces.items() if (p.direction, p.storey) == (direction, storey)
            )
            for storey in grid.storey_numbers
        ),
    }
    return tuple(
        f"The {parts} along {direction} are off centre by {share:.0%} of the plan's width. The building would twist, "
        "and the 2D model understates the drift at its edge. Check it with the 3D model."
        for parts, share in worst.items()
        if share > MAX_ECCENTRICITY
    )


def _storey_stiffness(properties: Properties, direction: Direction, frame: int, storey: int) -> float:
    """In proportion only: the storey's columns in series with its beams."""
    grid = properties.building.grid
    lines = grid.frame_numbers(across(direction))
    columns = sum(properties.column(direction, frame, line, storey).bending[0].stiffness for line in lines)
    beams = sum(
        properties.beam(direction, frame, bay, storey).bending[0].stiffness / span
        for bay, span in enumerate(grid.bays(direction), 1)
    )
    return 1 / (grid.storeys[storey - 1] / columns + 1 / beams)
