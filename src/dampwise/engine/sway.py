"""Floor displacements and storey drifts along one axis of the model."""

import numpy as np

from dampwise.arrays import Array
from dampwise.building.frame import Axis
from dampwise.engine.builder import Model
from dampwise.engine.opensees import ops


class Sway:
    """Measured from where the floors stand when this is made."""

    def __init__(self, model: Model, along: Axis) -> None:
        self.freedom = model.floor_freedoms[along]
        self._model = model
        self._heights = np.array(model.frame.storey_heights)
        self._half_width = model.frame.plan[1 if along == "x" else 0] / 2
        self._rest = self._read(self.freedom)
        self._rest_rotation = self._rotations()

    def displacements(self) -> Array:
        """Of the floors' centres."""
        return self._read(self.freedom) - self._rest

    def drifts(self, displacements: Array) -> Array:
        """By edge and storey. A 3D floor may twist, so its two outer frames differ."""
        if not self._model.spatial:
            edges = displacements[None, :].copy()
        else:
            twist = self._half_width * (self._rotations() - self._rest_rotation)
            edges = np.array([displacements - twist, displacements + twist])
        edges[:, 1:] -= edges[:, :-1].copy()
        return np.asarray(edges / self._heights)

    def _rotations(self) -> Array:
        return self._read(self._model.floor_freedoms["rotation"]) if self._model.spatial else np.zeros(0)

    def _read(self, freedom: int) -> Array:
        return np.array([ops.nodeDisp(floor, freedom) for floor in self._model.floors])
