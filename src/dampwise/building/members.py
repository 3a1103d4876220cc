"""Beams and columns by storey group and position, as the building file gives them."""

from collections.abc import Callable
from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, PlainValidator, model_validator

from dampwise import units
from dampwise.building.grid import Direction, Numbers, Position, includes
from dampwise.building.notation import Bars, Ties, parse_bars, parse_size, parse_ties
from dampwise.inputs import FieldError, Table, pure_number, quantity

Size = Annotated[tuple[float, float], PlainValidator(parse_size), Field(examples=['"30 x 60 cm"'])]
BarSet = Annotated[Bars, PlainValidator(parse_bars), Field(examples=['"4#8"'])]
TieSet = Annotated[Ties, PlainValidator(parse_ties), Field(examples=['"#3 @ 10 cm"'])]

MAX_STEEL_RATIO = 0.10


class Group(Table):
    """The members that an entry applies to."""

    storeys: Numbers = None
    frames: Literal["outer", "inner", "all"] = "all"

    def covers(self, storey: int, position: Position) -> bool:
        return includes(self.storeys, storey) and self.frames in (position, "all")


class ConcreteGroup(Group):
    size: Size
    ties: TieSet

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1]

    def require_room_for(self, steel_area: float, field: str) -> None:
        if steel_area > MAX_STEEL_RATIO * self.area:
            raise FieldError(
                field,
                f"the bars fill {steel_area / self.area:.0%} of the section. "
                f"Use at most {MAX_STEEL_RATIO:.0%}: check the bars and the size.",
            )


class ConcreteBeam(ConcreteGroup):
    """`size` is width by depth."""

    direction: Direction | None = None
    top: BarSet
    bottom: BarSet

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        self.require_room_for(self.top.area + self.bottom.area, "top")
        return self


class ConcreteColumn(ConcreteGroup):
    """`size` is the side along x by the side along y. The bars are spread evenly round the perimeter."""

    bars: BarSet

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if self.bars.count < 4 or self.bars.count % 2:
            raise FieldError("bars", f"{self.bars.count} bars cannot be symmetric. Give an even number from 4.")
        self.require_room_for(self.bars.area, "bars")
        return self


class ElasticGroup(Group):
    """A section given by its properties. It has no strength, so it never yields."""

    area: Annotated[float, quantity(units.AREA)] = Field(examples=['"72.3 in2"'])
    inertia: Annotated[float, quantity(units.INERTIA)] = Field(examples=['"3230 in4"'])
    elastic_modulus: Annotated[float, quantity(units.STRESS, 1e6, 3e8)] = Field(examples=['"200 GPa"'])


class ElasticBeam(ElasticGroup):
    direction: Direction | None = None


Beam = ConcreteBeam | ElasticBeam
Column = ConcreteColumn | ElasticGroup
Entry = TypeVar("Entry")


def _either(concrete: type[Table], elastic: type[Table]) -> PlainValidator:
    def choose(entry: object) -> Table:
        by_properties = isinstance(entry, dict) and "size" not in entry and entry.keys() & {"area", "inertia"}
        return (elastic if by_properties else concrete).model_validate(entry)

    return PlainValidator(choose)


def only_entry(entries: tuple[Entry, ...], applies: Callable[[Entry], bool], field: str, what: str) -> Entry:
    """The one entry that applies. A gap or an overlap is an error, never a default."""
    found = [number for number, entry in enumerate(entries, 1) if applies(entry)]
    if not found:
        raise FieldError(field, f"no entry covers {what}. Add one, or widen the storeys of another.")
    if len(found) > 1:
        raise FieldError(field, f"entries {found[0]} and {found[1]} both cover {what}. Narrow one of them.")
    return entries[found[0] - 1]


class CrackedStiffness(Table):
    """Flexural stiffness of concrete members, as a share of the gross section's."""

    beams: Annotated[float, pure_number(0.1, 2)] = 0.5
    columns: Annotated[float, pure_number(0.1, 2)] = 0.7


class Members(Table):
    beams: tuple[Annotated[Beam, _either(ConcreteBeam, ElasticBeam)], ...] = Field(
        examples=['[{ size = "30 x 60 cm", top = "4#8", bottom = "3#8", ties = "#3 @ 10 cm" }]']
    )
    columns: tuple[Annotated[Column, _either(ConcreteColumn, ElasticGroup)], ...] = Field(
        examples=['[{ size = "60 x 60 cm", bars = "12#8", ties = "4#3 @ 10 cm" }]']
    )
    cover: Annotated[float, quantity(units.LENGTH, 0.01, 0.15)] = 0.04
    cracked_stiffness: CrackedStiffness = Field(default_factory=CrackedStiffness)

    def beam(self, direction: Direction, storey: int, position: Position) -> Beam:
        return only_entry(
            self.beams,
            lambda entry: entry.covers(storey, position) and entry.direction in (direction, None),
            "members.beams",
            f"the {position} beams of storey {storey} along {direction}",
        )

    def column(self, storey: int, position: Position) -> Column:
        return only_entry(
            self.columns,
            lambda entry: entry.covers(storey, position),
            "members.columns",
            f"the {position} columns of storey {storey}",
        )
