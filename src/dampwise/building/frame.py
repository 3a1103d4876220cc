"""The structural model as plain numbers: all that an analysis needs to know about a building."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

Axis = Literal["x", "y"]


@dataclass(frozen=True)
class Backbone:
    """A rigid-plastic hinge hardens up to its capping moment, then weakens down to its residual one."""

    yield_moment: float
    capping_moment: float
    residual_moment: float
    plastic_rotation: float  # from yield to capping
    post_capping_rotation: float  # from capping to residual


@dataclass(frozen=True)
class Bending:
    """Bending in one plane. The backbones, positive (sagging) then negative, hold at both ends."""

    stiffness: float
    hinge: tuple[Backbone, Backbone] | None


@dataclass(frozen=True)
class Joint:
    x: float
    y: float
    level: int  # 0 is the fixed base
    load: float  # downward


@dataclass(frozen=True)
class Member:
    label: str
    start: int  # index of a joint
    end: int
    count: int  # equal members that move alike are analysed as one
    axial_stiffness: float
    torsional_stiffness: float
    bending: tuple[Bending, ...]  # in 3D: a column's sway along x, then y; a beam's vertical, then sideways
    load: float = 0.0  # downward, per unit length


@dataclass(frozen=True)
class Damper:
    direction: Axis
    storey: int
    frames: tuple[int, ...]  # the frames whose dampers move alike, and are analysed as one
    bay: int
    start: int
    end: int
    coefficient: float
    exponent: float
    brace_stiffness: float


@dataclass(frozen=True)
class Floor:
    """A rigid diaphragm, with its mass at the middle of the plan."""

    elevation: float
    mass: float
    rotational_inertia: float


@dataclass(frozen=True)
class Frame:
    """A 2D frame lies along the model's own x axis, whichever direction of the building it stands for."""

    direction: Axis | None  # None is the 3D model
    plan: tuple[float, float]
    floors: tuple[Floor, ...]
    joints: tuple[Joint, ...]
    members: tuple[Member, ...]
    dampers: tuple[Damper, ...]
    p_delta: bool
    damping_ratio: float
    damping_modes: tuple[int, ...]

    @property
    def elevations(self) -> tuple[float, ...]:
        return (0.0, *(floor.elevation for floor in self.floors))

    @property
    def storey_heights(self) -> tuple[float, ...]:
        return tuple(top - bottom for bottom, top in pairwise(self.elevations))

    def without_hinges(self) -> "Frame":
        members = (
            replace(member, bending=tuple(Bending(each.stiffness, None) for each in member.bending))
            for member in self.members
        )
        return replace(self, members=tuple(members))

    def position(self, joint: int) -> tuple[float, float, float]:
        point = self.joints[joint]
        return point.x, point.y, self.elevations[point.level]

    def length(self, start: int, end: int) -> float:
        return math.dist(self.position(start), self.position(end))
