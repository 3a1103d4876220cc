"""The price of dampers."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class DamperPrices:
    """Installed, with the brace and its connections."""

    per_damper: float = 0.0
    per_force: float = 0.0
    lump_sum: float = 0.0  # for the whole building, whatever the layout
    directions: int = 2  # a layout found for one direction is bought again for the other

    def total(self, rated_forces: Sequence[float]) -> float:
        """From the rated force of each damper along one direction."""
        if not rated_forces:
            return 0.0
        return self.lump_sum + self.directions * sum(self.per_damper + self.per_force * f for f in rated_forces)
