"""Ductility demand under one record, at and between the analysed intensities."""

from collections.abc import Sequence

import numpy as np

from dampwise.arrays import Array
from dampwise.assess.bilinear import Bilinear
from dampwise.batch.results import HistoryResponse, Result

UNBOUNDED = 1e9  # a total loss all the way to the neighbouring intensities, and yet finite, for interpolation


def ductility_bounds(result: Result[HistoryResponse], capacity: Bilinear) -> tuple[float, float]:
    """Equal for a run with an answer. One without reached at least what it had when it stopped."""
    reached = result.response.roof_displacement / capacity.yield_displacement if result.response else 0.0
    if result.status == "collapsed":
        reached = max(reached, capacity.ductility_capacity)
    return reached, reached if result.answered else UNBOUNDED


def ductility_at(intensities: Array, analysed: Sequence[float], ductilities: Array) -> Array:
    """Straight lines from rest through the analysed points, and level beyond the last.

    Demand is close to linear in intensity, and loss is far from it. So demand is what is interpolated.
    """
    return np.asarray(np.interp(intensities, [0.0, *analysed], [0.0, *ductilities]))
