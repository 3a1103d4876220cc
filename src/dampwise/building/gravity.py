"""Floor weights, and their path to the ground. Mass and gravity load both come from here."""

from collections.abc import Iterator
from itertools import product

from dampwise.building.building import Building
from dampwise.building.grid import Direction, across
from dampwise.units import GRAVITY


class Gravity:
    """Slabs span two ways, with lines at 45°. Each beam takes its share as a uniform load."""

    def __init__(self, building: Building) -> None:
        self._grid = building.grid
        self.floor_weights = tuple(_floor_weight(building, storey) for storey in building.grid.storey_numbers)

    def beam_load(self, direction: Direction, frame: int, bay: int, storey: int) -> float:
        """Per unit length."""
        return self.floor_weights[storey - 1] * self._beam_share(direction, frame, bay) / self._span(direction, bay)

    def cross_beam_reaction(self, direction: Direction, frame: int, line: int, storey: int) -> float:
        """What the beams at right angles to a frame bring to one of its joints."""
        return self.floor_weights[storey - 1] * self._joint_share(across(direction), line, frame)

    def column_force(self, direction: Direction, frame: int, line: int, storey: int) -> float:
        share = self._joint_share(direction, frame, line) + self._joint_share(across(direction), line, frame)
        return share * sum(self.floor_weights[storey - 1 :])

    def _span(self, direction: Direction, bay: int) -> float:
        return self._grid.bays(direction)[bay - 1]

    def _joint_share(self, direction: Direction, frame: int, line: int) -> float:
        bays = (bay for bay in (line - 1, line) if bay in self._grid.bay_numbers(direction))
        return sum(self._beam_share(direction, frame, bay) for bay in bays) / 2

    def _beam_share(self, direction: Direction, frame: int, bay: int) -> float:
        span = self._span(direction, bay)
        if not self._grid.bays_y:
            return span / sum(self._grid.bays_x)
        reaches = (min(width, span) / 2 for width in self._grid.slabs_beside(direction, frame))
        return sum(reach * (span - reach) for reach in reaches) / self._grid.plan_area


def squared_radius_of_gyration(building: Building, storey: int) -> float:
    """Of a floor's mass about the middle of the plan. Beams and columns lie further out than the slab does."""
    evenly = (sum(building.grid.bays_x) ** 2 + sum(building.grid.bays_y) ** 2) / 12
    members = list(_own_weights(building, storey)) if building.all_concrete else []
    total = max(_floor_weight(building, storey), sum(weight for weight, _ in members))
    return evenly + sum(weight * (squared_radius - evenly) for weight, squared_radius in members) / total


def _floor_weight(building: Building, storey: int) -> float:
    floor = building.loads.floor(storey)
    if floor.load is None:
        return floor.weight or GRAVITY * (floor.mass or 0.0)
    return floor.load * building.grid.plan_area + sum(weight for weight, _ in _own_weights(building, storey))


def _own_weights(building: Building, storey: int) -> Iterator[tuple[float, float]]:
    """A floor's beams, and half of each column above and below it: weight, and mean squared radius in plan."""
    assert building.materials is not None
    grid, members, unit_weight = building.grid, building.members, building.materials.concrete.unit_weight

    def offset(direction: Direction, line: int) -> float:
        return grid.lines(direction)[line - 1] - sum(grid.bays(direction)) / 2

    for direction in grid.directions:
        length = sum(grid.bays(direction))
        for frame in grid.frame_numbers(direction):
            area = members.beam(direction, storey, grid.frame_position(direction, frame)).area
            yield unit_weight * area * length, length**2 / 12 + offset(across(direction), frame) ** 2
    storeys = (each for each in (storey, storey + 1) if each in grid.storey_numbers)
    for each, frame, line in product(storeys, grid.frame_numbers("x"), grid.frame_numbers("y")):
        area = members.column(each, grid.column_position("x", frame, line)).area
        yield unit_weight * area * grid.storeys[each - 1] / 2, offset("x", line) ** 2 + offset("y", frame) ** 2
