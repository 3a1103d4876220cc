"""Force, stroke and energy of the dampers, step by step."""

import numpy as np

from dampwise.arrays import Array
from dampwise.batch.results import DamperResponse
from dampwise.engine.builder import Model
from dampwise.engine.opensees import ops


class DamperGauge:
    def __init__(self, model: Model) -> None:
        dampers = model.frame.dampers
        self._tags = model.dampers
        self._copies = np.array([len(damper.frames) for damper in dampers], dtype=float)
        self._coefficient = np.array([damper.coefficient for damper in dampers])
        self._exponent = np.array([damper.exponent for damper in dampers])
        self._brace = np.array([damper.brace_stiffness for damper in dampers])
        self._forces: list[list[float]] = []
        self._elongations: list[list[float]] = []
        self.read()

    def read(self) -> None:
        self._forces.append([ops.eleResponse(tag, "basicForce")[0] for tag in self._tags])
        self._elongations.append([ops.eleResponse(tag, "basicDeformation")[0] for tag in self._tags])

    def responses(self, step: float) -> tuple[DamperResponse, ...]:
        force = self._device_forces()
        stroke = np.array(self._elongations) - self._elongations[0] - force / self._brace
        columns = (np.abs(force).max(axis=0), np.abs(stroke).max(axis=0), self._dissipated(force, step)[-1])
        return tuple(DamperResponse(*values) for values in np.array(columns).T.tolist())

    def total_energy(self, step: float) -> Array:
        """Dissipated in all the dampers and stored in their braces, at each step."""
        force = self._device_forces()
        total: Array = (self._dissipated(force, step) + force**2 / (2 * self._brace)) @ self._copies
        return total

    def _device_forces(self) -> Array:
        return np.asarray(np.array(self._forces) / self._copies)

    def _dissipated(self, force: Array, step: float) -> Array:
        """From the damper's own law and not from its link's motion, so that the energy balance tests that law."""
        power = np.abs(force) * (np.abs(force) / self._coefficient) ** (1 / self._exponent)
        energy: Array = (np.cumsum(power, axis=0) - power / 2) * step
        return energy
