"""Stiffness and strength of each member of a building."""

from typing import Literal

from dampwise.building.building import Building
from dampwise.building.frame import Bending, Member
from dampwise.building.gravity import Gravity
from dampwise.building.grid import Direction, across
from dampwise.building.hinge import backbone
from dampwise.building.members import ConcreteBeam, ConcreteColumn, ElasticGroup
from dampwise.building.section import Section, beam_section, column_section

MemberModel = Literal["hinge", "elastic"]

SHEAR_MODULUS_RATIO = 1 / 2.4  # Poisson's ratio of 0.2
CRACKED_TORSION = 0.1
NEGLIGIBLE_TORSION = 1e-4  # of EI, for sections that state no torsion constant


class Properties:
    """Members come back unplaced: with no label and no joints. Only a spatial model has a second plane of bending."""

    def __init__(self, building: Building, model: MemberModel, *, spatial: bool = False) -> None:
        self.building = building
        self.gravity = Gravity(building)
        self._yields = model == "hinge"
        self._planes = 2 if spatial else 1

    def beam(self, direction: Direction, frame: int, bay: int, storey: int) -> Member:
        building, members = self.building, self.building.members
        entry = members.beam(direction, storey, building.grid.frame_position(direction, frame))
        load = self.gravity.beam_load(direction, frame, bay, storey)
        if not isinstance(entry, ConcreteBeam):
            return _by_properties(entry, self._planes, load)
        assert building.materials is not None
        sagging = beam_section(entry, building.materials, members.cover, sagging=True)
        hogging = beam_section(entry, building.materials, members.cover, sagging=False)
        span = building.grid.bays(direction)[bay - 1]
        vertical = self._bending(sagging, hogging, 0.0, span, members.cracked_stiffness.beams)
        # The rigid floor keeps beams from bending sideways, so they need no hinge in that plane.
        sideways = Bending(vertical.stiffness * (sagging.width / sagging.depth) ** 2, None)
        return _of_concrete(sagging, (vertical, sideways)[: self._planes], load)

    def column(self, direction: Direction, frame: int, line: int, storey: int) -> Member:
        """Its first plane of bending is that of sway along `direction`."""
        building, members = self.building, self.building.members
        entry = members.column(storey, building.grid.column_position(direction, frame, line))
        if not isinstance(entry, ConcreteColumn):
            return _by_properties(entry, self._planes, 0.0)
        assert building.materials is not None
        # Rounding makes mirrored columns equal, so that their frames can be merged.
        force = round(self.gravity.column_force(direction, frame, line, storey), 6)
        height = building.grid.storeys[storey - 1]
        sways = (direction, across(direction))[: self._planes]
        sections = [column_section(entry, building.materials, members.cover, sway) for sway in sways]
        bending = (self._bending(each, each, force, height, members.cracked_stiffness.columns) for each in sections)
        return _of_concrete(sections[0], tuple(bending), 0.0)

    def _bending(self, positive: Section, negative: Section, force: float, length: float, share: float) -> Bending:
        stiffness = share * positive.materials.concrete.modulus * positive.inertia
        if not self._yields:
            return Bending(stiffness, None)
        options = self.building.hinges
        return Bending(
            stiffness, (backbone(positive, force, length, options), backbone(negative, force, length, options))
        )


def _of_concrete(section: Section, bending: tuple[Bending, ...], load: float) -> Member:
    modulus = section.materials.concrete.modulus
    torsion = CRACKED_TORSION * SHEAR_MODULUS_RATIO * modulus * section.torsion_constant
    return Member("", 0, 0, 1, modulus * section.width * section.depth, torsion, bending, load)


def _by_properties(entry: ElasticGroup, planes: int, load: float) -> Member:
    bending = Bending(entry.elastic_modulus * entry.inertia, None)
    torsion = NEGLIGIBLE_TORSION * bending.stiffness
    return Member("", 0, 0, 1, entry.elastic_modulus * entry.area, torsion, (bending,) * planes, load)
