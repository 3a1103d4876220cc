"""Concrete and reinforcing steel, as the building file gives them."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from dampwise import units
from dampwise.inputs import FieldError, Table, quantity

MPA = 1000.0
KGF_PER_CM2 = 10 * units.GRAVITY
STEEL_MODULUS = 200_000 * MPA


class Concrete(Table):
    strength: Annotated[float, quantity(units.STRESS, 8 * MPA, 130 * MPA)] = Field(examples=['"250 kgf/cm2"'])
    elastic_modulus: Annotated[float | None, quantity(units.STRESS, 5e3 * MPA, 7e4 * MPA)] = None
    unit_weight: Annotated[float, quantity(units.UNIT_WEIGHT, 10, 40)] = 2.4 * units.GRAVITY

    @property
    def modulus(self) -> float:
        """By default 14000·√f'c, both in kgf/cm²."""
        return self.elastic_modulus or 14000 * math.sqrt(self.strength / KGF_PER_CM2) * KGF_PER_CM2


class Rebar(Table):
    yield_strength: Annotated[float, quantity(units.STRESS, 200 * MPA, 900 * MPA)] = Field(examples=['"4200 kgf/cm2"'])
    ultimate_strength: Annotated[float | None, quantity(units.STRESS, 200 * MPA, 1400 * MPA)] = None

    @property
    def tensile_strength(self) -> float:
        return self.ultimate_strength or 1.35 * self.yield_strength

    @model_validator(mode="after")
    def _hardens(self) -> Self:
        if self.tensile_strength < self.yield_strength:
            raise FieldError("ultimate_strength", "is below the yield strength. Raise it or leave it out.")
        return self


class Materials(Table):
    concrete: Concrete = Field(examples=['{ strength = "250 kgf/cm2" }'])
    rebar: Rebar = Field(examples=['{ yield_strength = "4200 kgf/cm2" }'])
