"""One component of ground acceleration."""

from dataclasses import dataclass

import numpy as np

from dampwise.arrays import Array


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    description: str
    acceleration: Array  # m/s², with the first sample at time zero
    dt: float
    vertical: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def duration(self) -> float:
        return (len(self.acceleration) - 1) * self.dt
