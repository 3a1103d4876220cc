"""The bays that may hold dampers, and the dampers in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, ValidationInfo, field_validator, model_validator

from dampwise import units
from dampwise.building.grid import Direction, Grid, Numbers, Position, includes, label, require_within
from dampwise.building.materials import STEEL_MODULUS
from dampwise.building.notation import parse_numbers
from dampwise.inputs import FieldError, Table, pure_number, quantity

Exponent = Annotated[float, pure_number(0.1, 1)]

# Brace stiffness over coefficient, in internal units. Far above it OpenSees's damper crawls, and then
# reports success without having converged.
MAX_BRACE_RATIO = 1e5


def _parse_frames(written: object) -> object:
    if written in ("outer", "inner"):
        return written
    try:
        return parse_numbers(written)
    except ValueError:
        raise ValueError(f'"{written}" names no frames. Write "outer", "inner", "all" or [1, 4].') from None


@dataclass(frozen=True, order=True)
class Place:
    direction: Direction
    storey: int
    frame: int
    bay: int

    def __str__(self) -> str:
        return label("bay", self.bay, self.direction, self.frame, self.storey)


@dataclass(frozen=True)
class ViscousDamper:
    """One device: F = C·|v|^α·sgn(v), in series with its brace."""

    coefficient: float
    exponent: float
    brace_stiffness: float


@dataclass(frozen=True)
class StoreyDampers:
    """C and α of each damper in one storey."""

    storey: int
    coefficient: float
    exponent: float


Layout = tuple[StoreyDampers, ...]


class Selection(Table):
    direction: Literal["x", "y", "both"] = Field(examples=['"x"'])
    storeys: Numbers = None
    frames: Annotated[Position | tuple[int, ...] | None, PlainValidator(_parse_frames)] = None
    bays: Numbers = None

    def places(self, grid: Grid, field: str) -> Iterator[Place]:
        if self.direction == "y" and "y" not in grid.directions:
            raise FieldError(f"{field}.direction", 'a plane frame has no y. Write "x", or add grid.bays_y.')
        require_within(self.storeys, len(grid.storeys), "storey", f"{field}.storeys")
        for direction in grid.directions if self.direction == "both" else (self.direction,):
            require_within(self.bays, len(grid.bays(direction)), f"{direction} bay", f"{field}.bays")
            frames = self._frames(grid, direction, f"{field}.frames")
            for storey, frame, bay in product(grid.storey_numbers, frames, grid.bay_numbers(direction)):
                if includes(self.storeys, storey) and includes(self.bays, bay):
                    yield Place(direction, storey, frame, bay)

    def _frames(self, grid: Grid, direction: Direction, field: str) -> list[int]:
        numbers = grid.frame_numbers(direction)
        if not isinstance(self.frames, str):
            require_within(self.frames, len(numbers), f"{direction} frame", field)
            return [frame for frame in numbers if includes(self.frames, frame)]
        frames = [frame for frame in numbers if grid.frame_position(direction, frame) == self.frames]
        if not frames:
            raise FieldError(field, f'there is no inner frame along {direction}. Write "outer".')
        return frames


class DamperBays(Selection):
    """Each bay takes one diagonal, with a brace given by its axial stiffness or its steel area."""

    brace_stiffness: Annotated[float | None, quantity(units.STIFFNESS, 1e3, 1e8)] = None
    brace_area: Annotated[float | None, quantity(units.AREA, 1e-4, 1.0)] = None

    @model_validator(mode="after")
    def _has_brace(self) -> Self:
        self.require_one_of("brace_stiffness", "brace_area")
        return self

    def stiffness(self, length: float) -> float:
        return self.brace_stiffness or STEEL_MODULUS * (self.brace_area or 0.0) / length


class ViscousEntry(Selection):
    exponent: Exponent = Field(examples=["0.5"])
    coefficient: float = Field(examples=['"1500 kN*(s/m)^0.5"'])

    @field_validator("coefficient", mode="before")
    @classmethod
    def _in_units_of_the_exponent(cls, written: Any, info: ValidationInfo) -> float:
        if "exponent" not in info.data:
            raise ValueError("needs a valid exponent.")
        return units.parse(written, units.damper_coefficient(info.data["exponent"]), high=1e8)


class Devices(Table):
    bays: tuple[DamperBays, ...] = ()
    viscous: tuple[ViscousEntry, ...] = ()

    def braces(self, grid: Grid) -> dict[Place, float]:
        """The brace stiffness at every place that may hold a damper."""
        braces: dict[Place, float] = {}
        for number, entry in enumerate(self.bays, 1):
            field = f"devices.bays[{number}]"
            for place in entry.places(grid, field):
                if place in braces:
                    raise FieldError(field, f"an earlier entry already covers {place}. Narrow one of them.")
                braces[place] = entry.stiffness(grid.diagonal(place.direction, place.bay, place.storey))
        return braces

    def dampers(self, grid: Grid) -> dict[Place, ViscousDamper]:
        braces = self.braces(grid)
        dampers: dict[Place, ViscousDamper] = {}
        for number, entry in enumerate(self.viscous, 1):
            field = f"devices.viscous[{number}]"
            places = [place for place in entry.places(grid, field) if place in braces]
            _require_all_filled(entry, places, grid, field)
            for place in places:
                if place in dampers:
                    raise FieldError(field, f"{place} already has a damper. Narrow one of the entries.")
                if braces[place] > MAX_BRACE_RATIO * entry.coefficient:
                    raise FieldError(
                        f"{field}.coefficient",
                        "is too small beside its brace's stiffness to be analysed. Check both units, "
                        "or leave this damper out.",
                    )
                dampers[place] = ViscousDamper(entry.coefficient, entry.exponent, braces[place])
        return dict(sorted(dampers.items()))

    def with_layout(self, direction: Direction, layout: Layout) -> Self:
        added = (
            ViscousEntry.model_construct(
                direction=direction, storeys=(each.storey,), coefficient=each.coefficient, exponent=each.exponent
            )
            for each in layout
        )
        return self.model_copy(update={"viscous": (*self.viscous, *added)})


def _require_all_filled(entry: ViscousEntry, places: list[Place], grid: Grid, field: str) -> None:
    """Whatever an entry names must get a damper: none is dropped in silence."""
    fix = "is not among the damper bays. Add it to devices.bays, or change this entry."
    for direction in grid.directions if entry.direction == "both" else (entry.direction,):
        here = [place for place in places if place.direction == direction]
        for noun, named in (("storey", entry.storeys), ("frame", entry.frames), ("bay", entry.bays)):
            missing = set(named if isinstance(named, tuple) else ()) - {getattr(place, noun) for place in here}
            if missing:
                raise FieldError(f"{field}.{noun}s", f"{noun} {min(missing)} along {direction} {fix}")
        if not here:
            raise FieldError(field, f"the place that it names along {direction} {fix}")
