"""Expected losses over a building's life, for Poisson earthquakes and a repair after each."""

import math
from collections.abc import Sequence

import numpy as np

from dampwise.arrays import Array
from dampwise.hazard.curve import HazardCurve

BINS = 2000


def present_worth_factor(discount_rate: float, horizon: float) -> float:
    """(1 − e^(−γt))/γ: the present value of one unit a year."""
    return -math.expm1(-discount_rate * horizon) / discount_rate if discount_rate else horizon


def hazard_bins(hazard: HazardCurve, analysed: Sequence[float]) -> tuple[Array, Array]:
    """Intensities and their annual rates of occurrence |dλ|, from the foot of the curve upwards.

    The last bin stands at the highest analysed intensity, and holds everything above it.
    """
    edges = np.union1d(np.geomspace(hazard.intensities[0], analysed[-1], BINS), analysed)
    exceeded = hazard.rate(edges)
    return np.append(np.sqrt(edges[:-1] * edges[1:]), analysed[-1]), -np.diff(exceeded, append=0.0)
