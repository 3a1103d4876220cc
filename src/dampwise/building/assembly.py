"""From a building to its structural model, in 2D or 3D."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

from dampwise.building.building import Building
from dampwise.building.devices import Place, ViscousDamper
from dampwise.building.frame import Damper, Floor, Frame, Joint, Member
from dampwise.building.gravity import squared_radius_of_gyration
from dampwise.building.grid import Direction, across, label
from dampwise.building.properties import MemberModel, Properties
from dampwise.units import GRAVITY

Joints = Mapping[tuple[int, int], int]  # the joints of one frame, by column line and level


def assemble(building: Building, direction: Direction | None, members: MemberModel = "hinge") -> Frame:
    """The 2D model of all the frames along `direction`, tied at each floor, or without one the 3D model."""
    if direction is None and not building.grid.bays_y:
        direction = "x"
    assembly = _Assembly(building, Properties(building, members, spatial=direction is None))
    if direction is None:
        assembly.add_space_frame()
    else:
        assembly.add_parallel_frames(direction)

    grid, along = building.grid, direction or "x"
    masses = (weight / GRAVITY for weight in assembly.properties.gravity.floor_weights)
    return Frame(
        direction=direction,
        plan=(sum(grid.bays(along)), sum(grid.bays(across(along)))),
        floors=tuple(
            Floor(elevation, mass, mass * squared_radius_of_gyration(building, storey))
            for storey, elevation, mass in zip(grid.storey_numbers, grid.elevations[1:], masses, strict=True)
        ),
        joints=tuple(assembly.joints),
        members=tuple(assembly.members),
        dampers=tuple(sorted(assembly.dampers, key=lambda each: (each.direction, each.storey))),
        p_delta=building.loads.p_delta,
        damping_ratio=building.damping.ratio,
        damping_modes=building.damping_modes,
    )


def diagonal_ends(bay: int, bays: int) -> tuple[int, int]:
    """The column lines of a diagonal's foot and head. Diagonals rise towards the middle of the frame."""
    return (bay, bay + 1) if 2 * bay <= bays + 1 else (bay + 1, bay)


class _Assembly:
    def __init__(self, building: Building, properties: Properties) -> None:
        self.grid = building.grid
        self.properties = properties
        self.devices = building.devices.dampers(building.grid)
        self.joints: list[Joint] = []
        self.members: list[Member] = []
        self.dampers: list[Damper] = []

    def add_space_frame(self) -> None:
        lines_x, lines_y = self.grid.lines("x"), self.grid.lines("y")
        index: dict[tuple[int, int, int], int] = {}
        for level, (j, y), (i, x) in product(self._levels(), enumerate(lines_y, 1), enumerate(lines_x, 1)):
            index[i, j, level] = self._add_joint(Joint(x, y, level, 0.0))
        for frame in self.grid.frame_numbers("x"):
            joints = {(i, level): joint for (i, j, level), joint in index.items() if j == frame}
            self.members += (*self._columns("x", frame, joints), *self._beams("x", frame, joints))
            self.dampers += self._dampers("x", (frame,), joints)
        for frame in self.grid.frame_numbers("y"):
            joints = {(j, level): joint for (i, j, level), joint in index.items() if i == frame}
            self.members += self._beams("y", frame, joints)
            self.dampers += self._dampers("y", (frame,), joints)

    def add_parallel_frames(self, direction: Direction) -> None:
        equal_frames: dict[object, list[int]] = {}
        for frame in self.grid.frame_numbers(direction):
            equal_frames.setdefault(self._signature(direction, frame), []).append(frame)

        for frames in equal_frames.values():
            frame, count = frames[0], len(frames)
            joints = {}
            for level, (line, x) in product(self._levels(), enumerate(self.grid.lines(direction), 1)):
                load = self.properties.gravity.cross_beam_reaction(direction, frame, line, level) if level else 0
                joints[line, level] = self._add_joint(Joint(x, 0.0, level, count * load))
            for member in (*self._columns(direction, frame, joints), *self._beams(direction, frame, joints)):
                self.members.append(replace(member, count=count))
            self.dampers += self._dampers(direction, tuple(frames), joints)

    def _signature(self, direction: Direction, frame: int) -> object:
        """Frames with the same position, slabs beside them and dampers have the same members and loads."""
        slabs = self.grid.slabs_beside(direction, frame)
        dampers = [(place.storey, place.bay, damper) for place, damper in self._devices_in(direction, frame)]
        return self.grid.frame_position(direction, frame), tuple(sorted(slabs)), tuple(dampers)

    def _levels(self) -> range:
        return range(len(self.grid.storeys) + 1)

    def _add_joint(self, joint: Joint) -> int:
        self.joints.append(joint)
        return len(self.joints) - 1

    def _columns(self, direction: Direction, frame: int, joints: Joints) -> Iterator[Member]:
        for storey, line in product(self.grid.storey_numbers, self.grid.frame_numbers(across(direction))):
            yield replace(
                self.properties.column(direction, frame, line, storey),
                label=label("column", line, direction, frame, storey),
                start=joints[line, storey - 1],
                end=joints[line, storey],
            )

    def _beams(self, direction: Direction, frame: int, joints: Joints) -> Iterator[Member]:
        for storey, bay in product(self.grid.storey_numbers, self.grid.bay_numbers(direction)):
            yield replace(
                self.properties.beam(direction, frame, bay, storey),
                label=label("beam", bay, direction, frame, storey),
                start=joints[bay, storey],
                end=joints[bay + 1, storey],
            )

    def _devices_in(self, direction: Direction, frame: int) -> list[tuple[Place, ViscousDamper]]:
        return [item for item in self.devices.items() if (item[0].direction, item[0].frame) == (direction, frame)]

    def _dampers(self, direction: Direction, frames: tuple[int, ...], joints: Joints) -> Iterator[Damper]:
        for place, device in self._devices_in(direction, frames[0]):
            foot, head = diagonal_ends(place.bay, len(self.grid.bays(direction)))
            yield Damper(
                direction=direction,
                storey=place.storey,
                frames=frames,
                bay=place.bay,
                start=joints[foot, place.storey - 1],
                end=joints[head, place.storey],
                coefficient=device.coefficient,
                exponent=device.exponent,
                brace_stiffness=device.brace_stiffness,
            )
