"""The structural model as plain numbers: all that an analysis needs to know about a building."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from dampwise.building.fibres import FibreHinge
from dampwise.building.laws import Law

Axis = Literal["x", "y"]
Span = tuple[float, float]

NEVER_YIELDS = 1e6  # times a device's strength


def label(noun: str, number: int, direction: Axis, frame: int, storey: int) -> str:
    """How messages name a bay, a beam or a column."""
    return f"{noun} {number} of {direction} frame {frame} in storey {storey}"


@dataclass(frozen=True)
class Backbone:
    """A rigid-plastic hinge hardens up to its capping moment, then weakens down to its residual one."""

    yield_moment: float
    capping_moment: float
    residual_moment: float
    plastic_rotation: float  # from yield to capping
    post_capping_rotation: float  # from capping to residual


@dataclass(frozen=True)
class Strength:
    """A section yields where a·N + b·M/moment reaches 1 on any facet (a, b). N is positive in compression."""

    moments: tuple[float, float]  # sagging and hogging, with no axial force
    facets: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    biaxial_exponent: float = 1.0


@dataclass(frozen=True)
class Bending:
    """Bending in one plane. The backbones, positive (sagging) then negative, hold at both ends."""

    stiffness: float
    hinge: tuple[Backbone, Backbone] | None = None
    strength: Strength | None = None  # is only compared with, and never limits, the member's forces
    pinned: tuple[bool, bool] = (False, False)


@dataclass(frozen=True)
class Joint:
    x: float
    y: float
    level: int  # 0 is the fixed ground
    load: float = 0.0  # downward
    # A joint moves with its floor, or is free. The apex of a chevron moves in its frame's plane, along that axis.
    moves: Literal["floor", "free", "x", "y"] = "floor"


@dataclass(frozen=True)
class Place:
    """Where a member or device stands. Equal ones in several frames move alike, and are analysed as one."""

    direction: Axis
    storey: int
    frames: tuple[int, ...]
    number: int  # of the bay, or of the column in its frame


@dataclass(frozen=True)
class Member:
    kind: Literal["beam", "column", "leaning column"]
    place: Place
    start: int  # index of a joint
    end: int
    axial_stiffness: float
    torsional_stiffness: float
    bending: tuple[Bending, ...]  # in 3D: a column's sway along x, then y; a beam's vertical, then sideways
    load: float = 0.0  # downward, per unit length
    rigid_zones: tuple[float, float] = (0.0, 0.0)
    steel: bool = False  # its hinges make full loops, where those of concrete reload towards their last peak
    fibres: FibreHinge | None = None
    buckling_load: float | None = None

    @property
    def count(self) -> int:
        return len(self.place.frames)

    @property
    def label(self) -> str:
        return label(self.kind, self.place.number, self.place.direction, self.place.frames[0], self.place.storey)

    @property
    def hinged(self) -> bool:
        return any(each.hinge for each in self.bending)


@dataclass(frozen=True)
class Device:
    """It acts along the line between its joints. With `feet`, it starts at the apex of two rigid braces."""

    place: Place
    start: int
    end: int
    law: Law
    feet: tuple[int, ...] = ()

    @property
    def count(self) -> int:
        return len(self.place.frames)

    @property
    def label(self) -> str:
        noun = f"the {self.law.kind} device in bay".replace("brb device", "BRB")
        return label(noun, self.place.number, self.place.direction, self.place.frames[0], self.place.storey)


@dataclass(frozen=True)
class Floor:
    """A rigid diaphragm. Its rotational inertia is about its centre of mass."""

    elevation: float
    mass: float
    rotational_inertia: float
    centre: tuple[float, float]
    extent: tuple[Span, Span]  # along x and y


@dataclass(frozen=True)
class Frame:
    """A 2D frame lies along the model's own x axis, whichever direction of the building it stands for."""

    direction: Axis | None  # None is the 3D model
    floors: tuple[Floor, ...]
    joints: tuple[Joint, ...]
    members: tuple[Member, ...]
    devices: tuple[Device, ...]
    p_delta: bool
    damping_ratio: float
    damping_modes: tuple[int, ...]

    @property
    def axes(self) -> tuple[Axis, ...]:
        """The model's own."""
        return ("x",) if self.direction else ("x", "y")

    @property
    def elevations(self) -> tuple[float, ...]:
        return (0.0, *(floor.elevation for floor in self.floors))

    @property
    def storey_heights(self) -> tuple[float, ...]:
        return tuple(top - bottom for bottom, top in pairwise(self.elevations))

    def without_yielding(self) -> "Frame":
        """Fibres stay, since their cracking is part of the frame's stiffness."""
        members = (
            replace(member, bending=tuple(replace(each, hinge=None) for each in member.bending))
            for member in self.members
        )
        strong = self.with_device_factors({"brb": NEVER_YIELDS, "plates": NEVER_YIELDS})
        return replace(strong, members=tuple(members))

    def outline(self) -> "Frame":
        """Enough to draw it by."""
        return replace(self, members=tuple(replace(each, bending=(), fibres=None) for each in self.members))

    def with_device_factors(self, factors: Mapping[str, float]) -> "Frame":
        """Scale C, or the yield force, of each kind of device."""
        devices = (replace(each, law=each.law.scaled(factors.get(each.law.kind, 1.0))) for each in self.devices)
        return replace(self, devices=tuple(devices))

    def position(self, joint: int) -> tuple[float, float, float]:
        point = self.joints[joint]
        return point.x, point.y, self.floors[point.level - 1].elevation if point.level else 0.0

    def length(self, start: int, end: int) -> float:
        return math.dist(self.position(start), self.position(end))
