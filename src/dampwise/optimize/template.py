"""The frame that a search fills with devices, and how the peaks of a layout are laid out as one array."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampwise.arrays import Array
from dampwise.batch.jobs import HistoryJob
from dampwise.building.devices import Layout, StoreyBraces, StoreyDampers
from dampwise.building.frame import Frame
from dampwise.building.laws import BucklingRestrained, Law, Viscous
from dampwise.screening.model import ABSENT

Shakings = Sequence[Sequence[HistoryJob]]  # by intensity and record. Their frame is replaced by each layout's


@dataclass(frozen=True)
class Template:
    """The elastic 2D frame with a damper in every bay that may hold one.

    Demands run by intensity, record and these columns. They are infinite after a collapse or a BRB's fracture,
    and NaN without an answer.
    """

    frame: Frame
    sizes_dampers: bool = True  # or else those that it has stay as they are

    @property
    def columns(self) -> dict[str, slice]:
        floors, devices = len(self.frame.floors), len(self.frame.devices)
        sizes = {
            "drift": floors,
            "floor_acceleration": floors,
            "roof": 1,
            "damper_force": devices,
            "damper_stroke": devices,
        }
        ends = np.cumsum(list(sizes.values())).tolist()
        return {name: slice(end - size, end) for (name, size), end in zip(sizes.items(), ends, strict=True)}

    def unfinished(self, collapsed: bool) -> Array:
        return np.full(self.columns["damper_stroke"].stop, np.inf if collapsed else np.nan)

    def laws(self, layout: Layout) -> list[Law]:
        dampers = {each.storey: each for each in layout if isinstance(each, StoreyDampers)}
        areas = {each.storey: each.core_area for each in layout if isinstance(each, StoreyBraces)}
        laws: list[Law] = []
        for device in self.frame.devices:
            law, storey = device.law, device.place.storey
            if isinstance(law, Viscous) and self.sizes_dampers:
                size = dampers.get(storey)
                law = Viscous(size.coefficient, size.exponent, law.brace_stiffness) if size else ABSENT
            elif isinstance(law, BucklingRestrained) and storey in areas:
                law = law.with_core(areas[storey])
            laws.append(law)
        return laws
