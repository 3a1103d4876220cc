"""How a layout is written as genes: for each storey, the index of a size and that of an exponent."""

from collections.abc import Sequence
from dataclasses import dataclass

from dampwise.building.devices import Layout, StoreyDampers

STEPS_PER_DOUBLING = 4
# Multiples of the uniform design's force. The first leaves the storey empty.
SIZES = (0.0, *(2 ** (step / STEPS_PER_DOUBLING) for step in range(-12, 13)))
UNIFORM = SIZES.index(1.0)

Gene = tuple[int, int]


@dataclass(frozen=True)
class Slot:
    """A storey that may hold dampers."""

    storey: int
    velocity: float  # the dampers' expected peak
    force: float  # of a uniform damper at that velocity
    min_coefficient: float


@dataclass(frozen=True)
class Encoding:
    """A size is a force, not a coefficient, so that a change of exponent leaves a damper about as strong."""

    slots: tuple[Slot, ...]
    exponents: tuple[float, ...]

    def decode(self, genes: Sequence[Gene]) -> Layout:
        layout = []
        for slot, (size, index) in zip(self.slots, genes, strict=True):
            exponent = self.exponents[index]
            coefficient = round_coefficient(
                max(SIZES[size] * slot.force / slot.velocity**exponent, slot.min_coefficient)
            )
            if size:
                layout.append(StoreyDampers(slot.storey, coefficient, exponent))
        return tuple(layout)


def round_coefficient(coefficient: float) -> float:
    """Three figures, as a supplier would be given them."""
    return float(f"{coefficient:.3g}")


def resized(gene: Gene, steps: float) -> Gene:
    return min(max(gene[0] + round(steps), 0), len(SIZES) - 1), gene[1]
