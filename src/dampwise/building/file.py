"""Reading a building file."""

from dataclasses import dataclass
from pathlib import Path

from dampwise.building.building import Building
from dampwise.building.gravity_checks import check_gravity
from dampwise.building.joint_zones import require_room_for_zones
from dampwise.design.methods import is_design
from dampwise.errors import InputError
from dampwise.files import read_text, resolve
from dampwise.inputs import FieldError, in_file, parse_toml, validate


@dataclass(frozen=True)
class BuildingFile:
    path: Path
    text: str
    building: Building
    warnings: tuple[str, ...]


def read_building(path: Path) -> BuildingFile:
    return parse_building(read_text(path), path)


def read_named_building(name: str, folder: Path) -> BuildingFile:
    """The one that the key `building` of another file names."""
    path = resolve(name, folder)
    if not path.is_file():
        raise FieldError("building", f"there is no file {path}. Give its path from this file's folder.")
    return read_building(path)


def parse_building(text: str, path: Path) -> BuildingFile:
    data = parse_toml(text, path)
    if "building" in data and "grid" not in data:
        kind = "verification" if "limit_states" in data else "study"
        raise InputError(f"is a {kind}, not a building. Give the building file that it names.", path)
    if is_design(data):
        raise InputError("is a design file, not a building. Give it to: dampwise design", path)
    for table, kind, command in (("spectrum", "design spectrum", "spectrum --design"), ("records", "set", "record")):
        if data.keys() - {"format", "description"} == {table}:
            raise InputError(f"is a {kind}, not a building. To check it, give it to: dampwise {command}", path)
    building = validate(Building, data, path)
    with in_file(path):
        require_room_for_zones(building)
        return BuildingFile(path, text, building, check_gravity(building))
