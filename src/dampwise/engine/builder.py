"""Turns a frame into OpenSees commands, for 2D and 3D alike."""

from itertools import count

from dampwise.building.frame import Backbone, Bending, Damper, Frame, Member
from dampwise.engine.opensees import ops

GRAVITY_PATTERN, LATERAL_PATTERN = 1, 2
COLUMN, BEAM = 1, 2  # tags of the geometric transformations

# Simpson's rule integrates an elastic member exactly, even under a uniform load. Its end points weigh L/6,
# so a plastic curvature of θ/(L/6) there is a plastic rotation θ at the member's very end.
END_WEIGHT = 1 / 6
LOCATIONS, WEIGHTS = (0.0, 0.5, 1.0), (END_WEIGHT, 1 - 2 * END_WEIGHT, END_WEIGHT)
SPRINGBACK_MARGIN = 1.5


class Model:
    """The model in OpenSees, and the tags by which analyses reach its parts. Building one wipes the last."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.spatial = frame.direction is None
        self.vertical = 2 if self.spatial else 1  # the index among a node's freedoms
        self.freedoms = 6 if self.spatial else 3
        self.floor_freedoms = {"x": 1, "y": 2, "rotation": 6} if self.spatial else {"x": 1}
        self.joints = range(1, len(frame.joints) + 1)
        self.floors = range(self.joints.stop, self.joints.stop + len(frame.floors))
        self.members = range(1, len(frame.members) + 1)
        self.dampers = range(self.members.stop, self.members.stop + len(frame.dampers))
        self._tags = count(1)

        ops.wipe()
        ops.model("basic", "-ndm", 3 if self.spatial else 2, "-ndf", self.freedoms)
        self._add_floors()
        self._add_joints()
        self._add_transformations()
        for tag, member in zip(self.members, frame.members, strict=True):
            self._add_member(tag, member)
        for tag, damper in zip(self.dampers, frame.dampers, strict=True):
            self._add_damper(tag, damper)
        self._add_gravity()

    def load(self, node: int, freedom: int, force: float) -> None:
        ops.load(node, *(force if each == freedom else 0.0 for each in range(1, self.freedoms + 1)))

    def _coordinates(self, x: float, y: float, z: float) -> tuple[float, ...]:
        return (x, y, z) if self.spatial else (x, z)

    def _add_floors(self) -> None:
        length, width = self.frame.plan
        for tag, floor in zip(self.floors, self.frame.floors, strict=True):
            ops.node(tag, *self._coordinates(length / 2, width / 2, floor.elevation))
            if self.spatial:
                ops.fix(tag, 0, 0, 1, 1, 1, 0)
                ops.mass(tag, floor.mass, floor.mass, 0.0, 0.0, 0.0, floor.rotational_inertia)
            else:
                ops.fix(tag, 0, 1, 1)
                ops.mass(tag, floor.mass, 0.0, 0.0)

    def _add_joints(self) -> None:
        for index, (tag, joint) in enumerate(zip(self.joints, self.frame.joints, strict=True)):
            ops.node(tag, *self._coordinates(*self.frame.position(index)))
            if joint.level == 0:
                ops.fix(tag, *[1] * self.freedoms)
            elif self.spatial:
                ops.rigidDiaphragm(3, self.floors[joint.level - 1], tag)
            else:
                ops.equalDOF(self.floors[joint.level - 1], tag, 1)

    def _add_transformations(self) -> None:
        """In 3D the local y axis is x for a column and up for a beam, as in 2D."""
        ops.geomTransf("PDelta" if self.frame.p_delta else "Linear", COLUMN, *((0, 1, 0) if self.spatial else ()))
        ops.geomTransf("Linear", BEAM, *((0, -1, 0) if self.spatial else ()))
        if self.spatial:
            ops.geomTransf("Linear", BEAM + 1, 1, 0, 0)

    def _add_member(self, tag: int, member: Member) -> None:
        start, end = self.frame.joints[member.start], self.frame.joints[member.end]
        transformation = COLUMN if start.level != end.level else BEAM if start.y == end.y else BEAM + 1
        ends = (self.joints[member.start], self.joints[member.end])
        elastic = self._elastic_section(member)
        if all(bending.hinge is None for bending in member.bending):
            ops.element("elasticBeamColumn", tag, *ends, elastic, transformation)
            return
        hinge = self._hinge_section(member)
        ops.beamIntegration("UserDefined", tag, 3, hinge, elastic, hinge, *LOCATIONS, *WEIGHTS)
        ops.element("forceBeamColumn", tag, *ends, transformation, tag, "-iter", 20, 1e-12)

    def _elastic_section(self, member: Member) -> int:
        """With unit moduli, so that its properties are the stiffnesses themselves."""
        tag = next(self._tags)
        bending = (member.count * each.stiffness for each in member.bending)
        torsion = (1.0, member.torsional_stiffness) if self.spatial else ()
        ops.section("Elastic", tag, 1.0, member.count * member.axial_stiffness, *bending, *torsion)
        return tag

    def _hinge_section(self, member: Member) -> int:
        """Bending comes first, and is uncoupled from axial force: the rigid floor cannot strengthen a beam."""
        weight = END_WEIGHT * self.frame.length(member.start, member.end)
        parts: list[int | str] = []
        for bending, code in zip(member.bending, ("Mz", "My"), strict=False):
            parts += (self._bending_material(bending, member.count, weight), code)
        parts += (self._elastic_material(member.count * member.axial_stiffness), "P")
        if self.spatial:
            parts += (self._elastic_material(member.torsional_stiffness), "T")
        tag = next(self._tags)
        ops.section("Aggregator", tag, *parts)
        return tag

    def _elastic_material(self, stiffness: float) -> int:
        tag = next(self._tags)
        ops.uniaxialMaterial("Elastic", tag, stiffness)
        return tag

    def _bending_material(self, bending: Bending, copies: int, weight: float) -> int:
        if bending.hinge is None:
            return self._elastic_material(copies * bending.stiffness)
        envelope = [
            value
            for sign, backbone in zip((1, -1), bending.hinge, strict=True)
            for moment, rotation in _corners(backbone, weight / bending.stiffness)
            for value in (sign * copies * moment, sign * (moment / bending.stiffness + rotation / weight))
        ]
        tag = next(self._tags)
        # Reloading heads for the last peak, with no pinching and no cyclic damage.
        ops.uniaxialMaterial("Hysteretic", tag, *envelope, 1.0, 1.0, 0.0, 0.0, 0.0)
        return tag

    def _add_damper(self, tag: int, damper: Damper) -> None:
        """A link, since a truss would feed the material strain. Links take no Rayleigh damping."""
        copies, material = len(damper.frames), next(self._tags)
        law = (copies * damper.brace_stiffness, copies * damper.coefficient, damper.exponent)
        # No gap; Dormand-Prince steps, with relative and absolute (kN) tolerances and a limit on halvings.
        ops.uniaxialMaterial("ViscousDamper", material, *law, 0.0, 1, 1e-6, 1e-8, 15)
        orientation = ("-orient", 0.0, 0.0, 1.0) if self.spatial else ()
        ends = (self.joints[damper.start], self.joints[damper.end])
        ops.element("twoNodeLink", tag, *ends, "-mat", material, "-dir", 1, *orientation)

    def _add_gravity(self) -> None:
        ops.timeSeries("Linear", GRAVITY_PATTERN)
        ops.pattern("Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
        for tag, joint in zip(self.joints, self.frame.joints, strict=True):
            if joint.load:
                self.load(tag, self.vertical + 1, -joint.load)
        for tag, member in zip(self.members, self.frame.members, strict=True):
            if member.load:
                sideways = (0.0,) if self.spatial else ()
                ops.eleLoad("-ele", tag, "-type", "-beamUniform", -member.count * member.load, *sideways)


def _corners(backbone: Backbone, flexibility: float) -> tuple[tuple[float, float], ...]:
    """Moment and plastic rotation at yield, capping and residual strength."""
    # A hinge that weakened faster than its member springs back would snap, which OpenSees cannot follow.
    springback = (backbone.capping_moment - backbone.residual_moment) * flexibility
    softening = max(backbone.post_capping_rotation, SPRINGBACK_MARGIN * springback)
    return (
        (backbone.yield_moment, 0.0),
        (backbone.capping_moment, backbone.plastic_rotation),
        (backbone.residual_moment, backbone.plastic_rotation + softening),
    )
