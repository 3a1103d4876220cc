"""Changes to a record that a user has to ask for."""

from dataclasses import replace

import numpy as np

from dampwise.records.record import Record

ARIAS_START, ARIAS_END = 0.025, 0.975
MARGIN = 1.0  # seconds kept outside each cut, over which the motion fades


def trim(record: Record) -> Record:
    """Keep the strong motion, by its share of the Arias intensity, between two cosine tapers."""
    arias = np.cumsum(record.acceleration**2)
    start, end = np.searchsorted(arias, (ARIAS_START * arias[-1], ARIAS_END * arias[-1]))
    index = np.arange(len(arias))
    outside = np.maximum(np.maximum(start - index, index - end), 0) * record.dt / MARGIN
    taper = (1 + np.cos(np.pi * outside)) / 2
    return replace(record, acceleration=(record.acceleration * taper)[outside <= 1])
