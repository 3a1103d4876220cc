"""Checking an input file of any kind."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from dampwise.api.options import File

if TYPE_CHECKING:
    from dampwise.design.file import DesignFile
    from dampwise.study.file import StudyFile

Kind = Literal["building", "study", "verification", "design"]


@dataclass(frozen=True)
class Checked:
    file: str
    kind: Kind
    name: str
    storeys: int
    floor_masses: tuple[float, ...]
    damper_bays: int
    dampers: int
    warnings: tuple[str, ...]
    devices: dict[str, int]  # how many of each kind


def check(file: File) -> Checked:
    """Validate a file, with any building and records that it names, without analysing anything."""
    from dampwise.building.file import parse_building
    from dampwise.building.floors import floors
    from dampwise.design.methods import is_design
    from dampwise.files import read_text
    from dampwise.inputs import parse_toml
    from dampwise.study.file import is_study, read_study
    from dampwise.verification.file import VerificationFile, is_verification, read_verification

    path = Path(file)
    text = read_text(path)
    data = parse_toml(text, path)
    kind: Kind = "building"
    outer: StudyFile | VerificationFile | DesignFile | None = None
    if is_design(data):
        from dampwise.design.file import read_design

        kind, outer = "design", read_design(path)
    elif is_verification(data):
        kind, outer = "verification", read_verification(path, {})
    elif is_study(data):
        kind, outer = "study", read_study(path)
    building_file = outer.building_file if outer else parse_building(text, path)
    building = building_file.building
    devices = Counter(each.law.kind for each in building.installed_devices.values() for _ in range(1 + each.paired))
    return Checked(
        file=str(path),
        kind=kind,
        name=outer.name if outer else building.name,
        storeys=len(building.grid.storeys),
        floor_masses=tuple(floor.mass for floor in floors(building)),
        damper_bays=len(building.devices.damper_bays(building.skeleton)),
        dampers=devices["viscous"],
        warnings=(outer or building_file).warnings,
        devices={str(name): count for name, count in devices.items()},
    )
