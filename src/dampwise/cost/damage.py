"""What one earthquake costs, after Flores Mendoza (2022)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampwise.arrays import Array


def damage_factor(ductility: ArrayLike, ductility_capacity: float) -> Array:
    """δ = (μ − 1)/(μ_c − 1), from 0 at yield to 1 at the capacity."""
    return np.asarray(np.clip((np.asarray(ductility) - 1) / (ductility_capacity - 1), 0, 1))


@dataclass(frozen=True)
class Exposure:
    """What a total loss would cost."""

    building: float
    contents: float
    interruption: float
    casualties: float

    def losses(self, damage: Array) -> dict[str, Array]:
        """The repair cost C_R, and the three parts of the damage cost C_D."""
        return {
            "repair": self.building * damage**0.77,
            "contents": self.contents * damage**0.64,
            "interruption": self.interruption * damage**0.62,
            "casualties": self.casualties * damage**9.9,
        }
