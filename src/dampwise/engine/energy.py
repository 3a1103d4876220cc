"""The energy balance of a time history. Every term is measured: none is a remainder."""

import numpy as np

from dampwise.arrays import Array
from dampwise.batch.results import EnergyBalance
from dampwise.engine.builder import Model
from dampwise.engine.opensees import ops


class EnergyGauge:
    """Integrates forces over the displacements of every node, by the trapezoidal rule."""

    def __init__(self, model: Model, freedom: int) -> None:
        self._model = model
        frame, size = model.frame, model.freedoms
        self._nodes = [*model.joints, *model.floors]
        self._ends = np.array([(member.start, member.end) for member in frame.members])
        self._inertia = np.zeros((len(frame.floors), size))
        for component, each in model.floor_freedoms.items():
            name = "rotational_inertia" if component == "rotation" else "mass"
            self._inertia[:, each - 1] = [getattr(floor, name) for floor in frame.floors]
        self._excited = np.zeros((len(self._nodes), size))
        self._excited[len(frame.joints) :, freedom - 1] = self._inertia[:, freedom - 1]
        self._gravity = np.zeros_like(self._excited)
        self._gravity[: len(frame.joints), model.vertical] = [-joint.load for joint in frame.joints]

        self._displacements, self._forces = self._state(0.0)
        self._work = [np.zeros(3)]
        self._kinetic = [0.0]

    def read(self, ground_acceleration: float) -> None:
        displacements, forces = self._state(ground_acceleration)
        work = (forces + self._forces) @ (displacements - self._displacements) / 2
        self._displacements, self._forces = displacements, forces
        self._work.append(self._work[-1] + work)
        velocities = np.array([ops.nodeVel(floor) for floor in self._model.floors])
        self._kinetic.append(float((self._inertia * velocities**2).sum()) / 2)

    def balance(self, devices: Array) -> EnergyBalance:
        supplied, damping, frame = np.array(self._work).T
        gap = np.abs(supplied - self._kinetic - damping - frame - devices).max()
        return EnergyBalance(
            input=float(supplied[-1]),
            kinetic=self._kinetic[-1],
            inherent_damping=float(damping[-1]),
            frame=float(frame[-1]),
            devices=float(devices[-1]),
            error=float(gap / supplied.max()) if gap else 0.0,
        )

    def _state(self, ground_acceleration: float) -> tuple[Array, Array]:
        """Displacements, and the forces of the earthquake, of inherent damping and of the frame."""
        ops.reactions("-rayleigh")
        damping = np.array([ops.nodeReaction(node) for node in self._nodes])
        frame = -self._gravity
        end_forces = np.array([ops.eleForce(member) for member in self._model.members])
        np.add.at(frame, self._ends, end_forces.reshape(len(self._ends), 2, -1))
        displacements = np.array([ops.nodeDisp(node) for node in self._nodes])
        forces = np.array([-ground_acceleration * self._excited, damping, frame])
        return displacements.ravel(), forces.reshape(3, -1)
