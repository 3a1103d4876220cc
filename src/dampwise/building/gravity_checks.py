"""Whether the members can carry gravity, and whether hinges at their ends alone describe them."""

from itertools import product

from dampwise.building.building import Building
from dampwise.building.gravity import Gravity
from dampwise.building.grid import label
from dampwise.building.members import ConcreteBeam, ConcreteColumn
from dampwise.building.section import beam_section, column_section
from dampwise.inputs import FieldError

MAX_AXIAL_SHARE = 0.8  # of the squash load
MAX_EXCESS_IN_SPAN = 0.05  # of the sum of a beam's two strengths


def require_columns_carry_gravity(building: Building) -> None:
    grid, members, gravity = building.grid, building.members, Gravity(building)
    for storey, frame, line in product(grid.storey_numbers, grid.frame_numbers("x"), grid.frame_numbers("y")):
        entry = members.column(storey, grid.column_position("x", frame, line))
        if isinstance(entry, ConcreteColumn) and building.materials:
            capacity = MAX_AXIAL_SHARE * column_section(entry, building.materials, members.cover, "x").squash_load
            force = gravity.column_force("x", frame, line, storey)
            if force > capacity:
                raise FieldError(
                    f"members.columns[{members.columns.index(entry) + 1}]",
                    f"a column of storey {storey} carries {force:.0f} kN of gravity load, and can take "
                    f"{capacity:.0f} kN. Check its size and the floor loads.",
                )


def check_beams(building: Building) -> list[str]:
    """Refuse a beam that gravity alone would break. Warn if one would hinge within its span as it sways."""
    grid, members, gravity = building.grid, building.members, Gravity(building)
    worst: dict[str, tuple[float, str]] = {}
    for direction, storey in product(grid.directions, grid.storey_numbers):
        for frame, bay in product(grid.frame_numbers(direction), grid.bay_numbers(direction)):
            entry = members.beam(direction, storey, grid.frame_position(direction, frame))
            if not (isinstance(entry, ConcreteBeam) and building.materials):
                continue
            strength = sum(
                beam_section(entry, building.materials, members.cover, sagging=sagging).rough_beam_strength
                for sagging in (True, False)
            )
            free_moment = gravity.beam_load(direction, frame, bay, storey) * grid.bays(direction)[bay - 1] ** 2 / 8
            beam = label("beam", bay, direction, frame, storey)
            if free_moment > strength:
                raise FieldError(
                    f"members.beams[{members.beams.index(entry) + 1}]",
                    f"{beam} would fail under gravity alone: wL²/8 is {free_moment:.0f} kN·m, and its top and "
                    f"bottom bars give about {strength:.0f} kN·m. Check its bars and the floor loads.",
                )
            # How far the sagging moment within the span passes the strength, once both ends have yielded.
            inside = max(1 - strength / (4 * free_moment), 0) ** 2 * free_moment / strength
            worst[direction] = max(worst.get(direction, (0.0, "")), (inside, beam))
    return [
        f"Gravity load would make {beam} hinge within its span, but the model has hinges at member ends only. "
        f"The frame's strength along {direction} is overstated."
        for direction, (inside, beam) in worst.items()
        if inside > MAX_EXCESS_IN_SPAN
    ]
