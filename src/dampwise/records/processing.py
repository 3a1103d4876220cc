"""Changes to a record that a user has to ask for."""

from dataclasses import replace
from typing import Annotated, Literal, Self, overload

import numpy as np
from pydantic import BeforeValidator, StrictBool, model_validator

from dampwise import units
from dampwise.errors import InputError
from dampwise.inputs import FieldError, Table, quantity, text_form
from dampwise.records.correction import band_pass, correct_baseline
from dampwise.records.measures import STRONG_MOTION
from dampwise.records.motion import Motion
from dampwise.records.options import MAX_STEP, MIN_STEP
from dampwise.records.record import Record
from dampwise.records.resampling import resample

MARGIN = 1.0  # seconds kept outside each cut, over which the motion fades

# The corners of Flores Mendoza (2022), in Hz.
SOFT_GROUND = (0.1, 10.0)
FIRM_GROUND = {"large": 0.05, "small": 0.1}
LARGE_MAGNITUDE = 6.5


def _parse_frequency(written: object) -> float:
    number, unit = units.split(written, "0.1 Hz")
    if unit.lower() != "hz" or not 0.001 <= number <= 1000:
        raise ValueError('must be a frequency from 0.001 to 1000 Hz, written like "0.1 Hz".')
    return number


Frequency = Annotated[float, BeforeValidator(_parse_frequency, text_form("A frequency", "0.1 Hz"))]
Step = Annotated[float, quantity(units.TIME, MIN_STEP, MAX_STEP)]


class Processing(Table):
    correct: Literal["baseline", "firm", "soft"] | None = None
    high_pass: Frequency | None = None
    low_pass: Frequency | None = None
    resample: Step | None = None
    trim: StrictBool = False

    def prepare(self, record: Record) -> Record:
        """All but the trimming, which waits until components are paired."""
        high_pass, low_pass = self._corners(record)
        if high_pass or low_pass:
            record = band_pass(record, high_pass, low_pass)
        if self.resample:
            record = resample(record, self.resample)
        # Last, because the ringing that a filter leaves beyond the ends is cut off, and that makes the rest drift.
        return correct_baseline(record) if self.correct or high_pass else record

    def _corners(self, record: Record) -> tuple[float | None, float | None]:
        if self.correct == "soft":
            return self.high_pass or SOFT_GROUND[0], self.low_pass or SOFT_GROUND[1]
        if self.correct != "firm" or self.high_pass:
            return self.high_pass, self.low_pass
        if record.origin.magnitude is None:
            raise InputError("states no magnitude, which sets the filter for firm ground. Give high_pass.", record.name)
        return FIRM_GROUND["large" if record.origin.magnitude >= LARGE_MAGNITUDE else "small"], self.low_pass

    @model_validator(mode="after")
    def _has_a_band(self) -> Self:
        usual = SOFT_GROUND if self.correct == "soft" else (max(FIRM_GROUND.values()), np.inf)
        if (self.high_pass or usual[0]) >= (self.low_pass or usual[1]):
            raise FieldError("low_pass", "must be above high_pass, or nothing would pass. Check both corners.")
        return self


@overload
def trim(shaking: Record) -> Record: ...
@overload
def trim(shaking: Motion) -> Motion: ...
def trim(shaking: Record | Motion) -> Record | Motion:
    """Keep the strong motion, by its share of the Arias intensity, between two cosine tapers."""
    if isinstance(shaking, Record):
        return trim_together((shaking,))[0]
    return replace(shaking, components=trim_together(shaking.components))


def trim_together(records: tuple[Record, ...]) -> tuple[Record, ...]:
    """One window covers the strong motion of each, so that they stay in step."""
    if len({record.dt for record in records}) > 1:
        raise InputError("has channels of different steps. Resample them, or trim one at a time.", records[0].name)
    starts, ends = zip(*map(_strong_motion, records), strict=True)
    return tuple(_cut(record, min(starts), max(ends)) for record in records)


def _strong_motion(record: Record) -> tuple[int, int]:
    arias = np.cumsum(record.acceleration**2)
    start, end = np.searchsorted(arias, arias[-1] * np.array(STRONG_MOTION))
    return int(start), int(end)


def _cut(record: Record, start: int, end: int) -> Record:
    index = np.arange(len(record.acceleration))
    outside = np.maximum(np.maximum(start - index, index - end), 0) * record.dt / MARGIN
    taper = (1 + np.cos(np.pi * outside)) / 2
    return replace(record, acceleration=(record.acceleration * taper)[outside <= 1])
