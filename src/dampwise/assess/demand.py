"""Ductility demand under one record, at and between the analysed intensities."""

from collections.abc import Sequence

import numpy as np

from dampwise.arrays import Array
from dampwise.assess.bilinear import Bilinear
from dampwise.batch.results import HistoryResponse, Result


def ductility_bounds(result: Result[HistoryResponse], capacity: Bilinear) -> tuple[float, float]:
    """Equal for a run with an answer. One without lies between what it had reached and collapse."""
    reached = result.response.roof_displacement / capacity.yield_displacement if result.response else 0.0
    collapse = max(reached, capacity.ductility_capacity)
    return (
        collapse if result.status == "collapsed" else reached,
        reached if result.status == "finished" else collapse,
    )


def ductility_at(intensities: Array, analysed: Sequence[float], ductilities: Array) -> Array:
    """Straight lines from rest through the analysed points, and level beyond the last.

    Demand is close to linear in intensity, and loss is far from it. So demand is what is interpolated.
    """
    return np.asarray(np.interp(intensities, [0.0, *analysed], [0.0, *ductilities]))
