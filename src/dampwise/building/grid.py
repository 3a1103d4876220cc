"""The grid of a building, and the ways of selecting parts of it. Everything is counted from 1."""

import math
from itertools import accumulate
from typing import Annotated, Literal

from pydantic import Field, PlainValidator

from dampwise.building.notation import parse_numbers, parse_spans
from dampwise.inputs import FieldError, Table

Direction = Literal["x", "y"]
Position = Literal["outer", "inner"]
Spans = Annotated[tuple[float, ...], PlainValidator(parse_spans)]
Numbers = Annotated[tuple[int, ...] | None, PlainValidator(parse_numbers)]


def across(direction: Direction) -> Direction:
    return "y" if direction == "x" else "x"


def label(noun: str, number: int, direction: Direction, frame: int, storey: int) -> str:
    """How messages name a bay, a beam or a column."""
    return f"{noun} {number} of {direction} frame {frame} in storey {storey}"


def includes(selection: tuple[int, ...] | None, number: int) -> bool:
    return selection is None or number in selection


def require_within(selection: tuple[int, ...] | None, count: int, noun: str, field: str) -> None:
    if selection and max(selection) > count:
        raise FieldError(field, f"there is no {noun} {max(selection)}. Use numbers from 1 to {count}.")


class Grid(Table):
    """Without `bays_y` the building is one plane frame."""

    bays_x: Spans = Field(examples=['"3 x 6 m"'])
    bays_y: Spans = ()
    storeys: Spans = Field(examples=['["4 m", "3 x 3.2 m"]'])

    @property
    def directions(self) -> tuple[Direction, ...]:
        return ("x", "y") if self.bays_y else ("x",)

    @property
    def storey_numbers(self) -> range:
        return range(1, len(self.storeys) + 1)

    @property
    def elevations(self) -> tuple[float, ...]:
        """Of the ground, then of each floor."""
        return (0.0, *accumulate(self.storeys))

    @property
    def plan_area(self) -> float:
        return sum(self.bays_x) * sum(self.bays_y)

    def bays(self, direction: Direction) -> tuple[float, ...]:
        return self.bays_x if direction == "x" else self.bays_y

    def bay_numbers(self, direction: Direction) -> range:
        return range(1, len(self.bays(direction)) + 1)

    def lines(self, direction: Direction) -> tuple[float, ...]:
        """Coordinates of the columns along a direction."""
        return (0.0, *accumulate(self.bays(direction)))

    def frame_numbers(self, direction: Direction) -> range:
        """The frames that run along a direction."""
        return range(1, len(self.bays(across(direction))) + 2)

    def slabs_beside(self, direction: Direction, frame: int) -> tuple[float, ...]:
        """The widths of the one or two slabs that a frame carries."""
        return self.bays(across(direction))[max(frame - 2, 0) : frame]

    def frame_position(self, direction: Direction, frame: int) -> Position:
        return "outer" if frame in (1, len(self.frame_numbers(direction))) else "inner"

    def column_position(self, direction: Direction, frame: int, line: int) -> Position:
        """A column is outer if it stands on the perimeter or, in a plane frame, at an end."""
        at_end = line in (1, len(self.bays(direction)) + 1)
        in_outer_frame = bool(self.bays_y) and self.frame_position(direction, frame) == "outer"
        return "outer" if at_end or in_outer_frame else "inner"

    def diagonal(self, direction: Direction, bay: int, storey: int) -> float:
        return math.hypot(self.bays(direction)[bay - 1], self.storeys[storey - 1])

    def cosine(self, direction: Direction, bay: int, storey: int) -> float:
        """Of the diagonal's slope."""
        return self.bays(direction)[bay - 1] / self.diagonal(direction, bay, storey)
