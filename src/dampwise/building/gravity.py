"""Floor weights, and their path to the ground. Mass and gravity load both come from here."""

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
        panels = self._grid.bays(across(direction))[max(frame - 2, 0) : frame]
        reaches = (min(width, span) / 2 for width in panels)
        return sum(reach * (span - reach) for reach in reaches) / self._grid.plan_area


def _floor_weight(building: Building, storey: int) -> float:
    floor = building.loads.floor(storey)
    if floor.load is None:
        return floor.weight or GRAVITY * (floor.mass or 0.0)
    assert building.materials is not None
    columns = sum(_column_volume(building, each) for each in (storey, storey + 1)) / 2
    volume = _beam_volume(building, storey) + columns
    return floor.load * building.grid.plan_area + building.materials.concrete.unit_weight * volume


def _beam_volume(building: Building, storey: int) -> float:
    grid = building.grid
    return sum(
        building.members.beam(direction, storey, grid.frame_position(direction, frame)).area * sum(grid.bays(direction))
        for direction in grid.directions
        for frame in grid.frame_numbers(direction)
    )


def _column_volume(building: Building, storey: int) -> float:
    grid = building.grid
    if storey not in grid.storey_numbers:
        return 0.0
    return grid.storeys[storey - 1] * sum(
        building.members.column(storey, grid.column_position("x", frame, line)).area
        for frame, line in product(grid.frame_numbers("x"), grid.frame_numbers("y"))
    )
