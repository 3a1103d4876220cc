"""The bilinear capacity curve of ATC-40."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

# A curve that ends within this share of its elastic line has not yielded.
STILL_ELASTIC = 0.01


@dataclass(frozen=True)
class Bilinear:
    yield_displacement: float
    yield_shear: float
    ultimate_displacement: float

    @property
    def ductility_capacity(self) -> float:
        return self.ultimate_displacement / self.yield_displacement


def fit_bilinear(displacement: Sequence[float], shear: Sequence[float], stiffness: float) -> Bilinear | None:
    """The elastic slope, the same end point and the same area. None if the curve shows no yielding."""
    d, v = np.array(displacement), np.array(shear)
    area = np.diff(d) @ (v[1:] + v[:-1]) / 2
    below_elastic = stiffness * d[-1] - v[-1]
    if below_elastic < STILL_ELASTIC * stiffness * d[-1]:
        return None
    yield_displacement = (2 * area - v[-1] * d[-1]) / below_elastic
    if not 0 < yield_displacement < d[-1]:
        return None
    return Bilinear(float(yield_displacement), float(stiffness * yield_displacement), float(d[-1]))
