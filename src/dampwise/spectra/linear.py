"""The linear oscillator, exact for ground acceleration that is linear between samples."""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from dampwise.arrays import Array
from dampwise.errors import InputError

POINTS_PER_PERIOD = 64  # a peak between two points is then missed by 0.12% at most
MAX_SUBSTEPS = 256


@dataclass(frozen=True, eq=False)
class Spectrum:
    periods: Array
    sd: Array  # relative displacement
    sv: Array  # relative velocity
    sa: Array  # absolute acceleration
    psa: Array  # ω²·sd


def response_spectrum(acceleration: ArrayLike, dt: float, periods: ArrayLike, damping: float = 0.05) -> Spectrum:
    """Peak responses of oscillators that start at rest, in the units of `acceleration` and seconds.

    Free vibration after the last sample counts too. A period of zero gives the peak ground acceleration.
    """
    ground = np.ascontiguousarray(acceleration, dtype=float)
    periods = np.atleast_1d(np.array(periods, dtype=float))
    if ground.ndim != 1 or len(ground) < 2 or not np.isfinite(ground).all():
        raise InputError("must be one row of at least two finite numbers.", field="acceleration")
    if not 0 < dt < math.inf:
        raise InputError("must be a time step above zero, in seconds.", field="dt")
    if periods.ndim != 1 or not ((periods >= 0) & (periods <= 1000)).all():
        raise InputError("must be a list of periods from 0 to 1000 s.", field="periods")
    if not 0 <= damping < 1:
        raise InputError("must be a ratio from 0 up to 1, such as 0.05.", field="damping")

    pga = np.abs(ground).max()
    rows = [_peaks(ground, float(dt), period, float(damping)) if period else (0, 0, pga, pga) for period in periods]
    return Spectrum(periods, *np.array(rows, dtype=float).reshape(-1, 4).T)


@njit(cache=True)
def _peak(before: float, after: float, rate_before: float, rate_after: float, step: float) -> float:
    """The largest size within a step, which is at its end unless the rate changes sign on the way."""
    if rate_before * rate_after >= 0:
        return abs(after)
    return max(abs(after), abs(before + step * rate_before**2 / (rate_before - rate_after) / 2))


@njit(cache=True)
def _peaks(ground: Array, dt: float, period: float, damping: float) -> tuple[float, float, float, float]:
    substeps = min(math.ceil(POINTS_PER_PERIOD * dt / period), MAX_SUBSTEPS)
    step, omega = dt / substeps, 2 * math.pi / period
    damped = omega * math.sqrt(1 - damping**2)
    decay = math.exp(-damping * omega * step)
    cosine, sine = decay * math.cos(damped * step), decay * math.sin(damped * step) / damped

    u = v = absolute = peak_u = peak_v = peak_a = 0.0
    last = len(ground) - 1
    for sample in range(last + math.ceil(period / dt)):
        start, slope = (ground[sample], (ground[sample + 1] - ground[sample]) / dt) if sample < last else (0.0, 0.0)
        for substep in range(substeps):
            shaking = start + slope * substep * step
            u_before, v_before, a_before = u, v, absolute - shaking
            # The response is the steady one to a ramp, plus the free vibration of what is left over.
            steady_v = -slope / omega**2
            steady_u = -(shaking + 2 * damping * omega * steady_v) / omega**2
            free_u, free_v = u - steady_u, v - steady_v
            u = steady_u + steady_v * step + free_u * cosine + (free_v + damping * omega * free_u) * sine
            v = steady_v + free_v * cosine - omega * (omega * free_u + damping * free_v) * sine
            absolute = -omega * (omega * u + 2 * damping * v)
            # At long periods relative motion follows the ground, whose peaks fall between samples.
            peak_u = max(peak_u, _peak(u_before, u, v_before, v, step))
            peak_v = max(peak_v, _peak(v_before, v, a_before, absolute - shaking - slope * step, step))
            peak_a = max(peak_a, abs(absolute))
    return peak_u, peak_v, peak_a, omega**2 * peak_u
