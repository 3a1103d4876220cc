"""A whole building: the schema of its file, and the checks that span its tables."""

from itertools import product
from typing import Annotated, Self

from pydantic import Field, StrictBool, StrictInt, StrictStr, model_validator

from dampwise import units
from dampwise.building.devices import Devices, Layout
from dampwise.building.grid import Direction, Grid, Numbers, includes, require_within
from dampwise.building.materials import Materials
from dampwise.building.members import ConcreteGroup, Group, Members, only_entry
from dampwise.inputs import FORMAT, FieldError, Format, Table, pure_number, quantity


class FloorLoad(Table):
    """The floor on top of each of `storeys`. Only `load` leaves out the weight of beams and columns."""

    storeys: Numbers = None
    load: Annotated[float | None, quantity(units.AREA_LOAD, 0.3, 100)] = None
    weight: Annotated[float | None, quantity(units.FORCE, 1, 1e7)] = None
    mass: Annotated[float | None, quantity(units.MASS, 0.1, 1e6)] = None

    @model_validator(mode="after")
    def _given_once(self) -> Self:
        self.require_one_of("load", "weight", "mass")
        return self


class Loads(Table):
    floors: tuple[FloorLoad, ...] = Field(examples=['[{ storeys = "all", load = "700 kgf/m2" }]'])
    p_delta: StrictBool = True

    def floor(self, storey: int) -> FloorLoad:
        return only_entry(
            self.floors, lambda entry: includes(entry.storeys, storey), "loads.floors", f"storey {storey}"
        )


class Damping(Table):
    """Rayleigh damping, which has the given ratio in two of the modes along the shaking."""

    ratio: Annotated[float, pure_number(0, 0.2)] = 0.05
    modes: tuple[Annotated[StrictInt, Field(ge=1)], ...] | None = Field(default=None, min_length=2, max_length=2)


class Hinges(Table):
    """Rotations are in radians. Left out, they come from each section."""

    plastic_rotation: Annotated[float | None, pure_number(0.001, 0.2)] = None
    post_capping_rotation: Annotated[float | None, pure_number(0.005, 0.5)] = None
    residual_strength: Annotated[float, pure_number(0.01, 0.9)] = 0.2


class Building(Table):
    format: Format = FORMAT
    name: StrictStr = "Building"
    grid: Grid
    materials: Materials | None = None
    loads: Loads
    members: Members
    damping: Damping = Field(default_factory=Damping)
    hinges: Hinges = Field(default_factory=Hinges)
    devices: Devices = Field(default_factory=Devices)

    @property
    def floor_area(self) -> float:
        return self.grid.plan_area * len(self.grid.storeys)

    @property
    def damping_modes(self) -> tuple[int, ...]:
        return self.damping.modes or (1, min(3, len(self.grid.storeys)))

    @property
    def all_concrete(self) -> bool:
        return all(isinstance(entry, ConcreteGroup) for entry in self._member_entries().values())

    def with_dampers(self, direction: Direction, layout: Layout) -> Self:
        return self.model_copy(update={"devices": self.devices.with_layout(direction, layout)})

    def without_dampers(self) -> Self:
        return self.model_copy(update={"devices": self.devices.model_copy(update={"viscous": ()})})

    def _member_entries(self) -> dict[str, Group]:
        return {
            f"members.{kind}[{number}]": entry
            for kind, entries in (("beams", self.members.beams), ("columns", self.members.columns))
            for number, entry in enumerate(entries, 1)
        }

    @model_validator(mode="after")
    def _members_fill_the_grid(self) -> Self:
        grid = self.grid
        for field, entry in self._member_entries().items():
            require_within(entry.storeys, len(grid.storeys), "storey", f"{field}.storeys")
            if isinstance(entry, ConcreteGroup):
                if self.materials is None:
                    raise FieldError("materials", "is missing. Add a [materials] table: concrete and rebar.")
                if min(entry.size) < 3 * (self.members.cover + entry.ties.diameter):
                    raise FieldError(f"{field}.size", "leaves no core inside the cover. Check members.cover.")
        for direction, storey in product(grid.directions, grid.storey_numbers):
            for frame in grid.frame_numbers(direction):
                self.members.beam(direction, storey, grid.frame_position(direction, frame))
                self.members.column(storey, grid.column_position(direction, frame, line=2))
        for storey in grid.storey_numbers:
            self.members.column(storey, "outer")
        return self

    @model_validator(mode="after")
    def _every_floor_is_loaded(self) -> Self:
        for number, entry in enumerate(self.loads.floors, 1):
            field = f"loads.floors[{number}]"
            require_within(entry.storeys, len(self.grid.storeys), "storey", f"{field}.storeys")
            if entry.load and not (self.grid.bays_y and self.all_concrete):
                raise FieldError(
                    f"{field}.load",
                    "needs a plan and concrete members, whose own weight is added to it. "
                    "Give the floor's whole weight or mass instead.",
                )
        for storey in self.grid.storey_numbers:
            self.loads.floor(storey)
        return self

    @model_validator(mode="after")
    def _modes_and_devices_exist(self) -> Self:
        require_within(self.damping.modes, len(self.grid.storeys), "mode", "damping.modes")
        self.devices.dampers(self.grid)
        return self
