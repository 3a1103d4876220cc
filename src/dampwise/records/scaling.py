"""Intensity measures, by which records are scaled."""

from dampwise.records.record import Record


def intensity(record: Record, period: float | None) -> float:
    """The 5%-damped pseudo-acceleration at the period or, without one, the peak ground acceleration."""
    if period is None:
        return record.pga
    from dampwise.spectra.linear import response_spectrum

    return float(response_spectrum(record.acceleration, record.dt, [period]).psa[0])
