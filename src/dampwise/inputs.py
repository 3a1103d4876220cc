"""TOML files into validated data, with one clear message for whatever is wrong."""

import math
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictInt, ValidationError, model_validator
from pydantic_core import ErrorDetails

from dampwise import units
from dampwise.errors import InputError, suggestion

FORMAT = 1


class FieldError(ValueError):
    """Raised by a check of several fields, to name the one at fault."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


@contextmanager
def in_table(table: str) -> Iterator[None]:
    """A check knows only its own keys, so the path to their table is added on the way out."""
    try:
        yield
    except FieldError as error:
        raise FieldError(f"{table}.{error.field}", str(error)) from None


@contextmanager
def in_file(path: Path, table: str = "") -> Iterator[None]:
    """Turns a fault in a field into the error that users see, which also names the file."""
    try:
        yield
    except FieldError as error:
        raise InputError(str(error), path, f"{table}.{error.field}" if table else error.field) from None


class Table(BaseModel):
    """An immutable table of an input file, in which every key must be known."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            if key not in cls.model_fields:
                raise FieldError(key, f"is not a known key here. {suggestion(key, cls.model_fields)}")
        for key, field in cls.model_fields.items():
            if field.is_required() and key not in data:
                fix = f"{key} = {field.examples[0]}" if field.examples else f"a [{key}] table"
                raise FieldError(key, f"is missing. Add {'for example ' if field.examples else ''}{fix}.")
        return data

    def require_one_of(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise ValueError(f"give exactly one of: {', '.join(keys)}.")


def text_form(what: str, example: str) -> Any:
    """How a value is written, for the JSON Schema."""
    return Annotated[str, Field(description=f'{what}, such as "{example}".')]


def quantity(kind: units.Kind, low: float = 0.0, high: float = math.inf) -> BeforeValidator:
    """A positive quantity with its unit. The bounds are in internal units."""
    form = text_form(f"{kind.name.capitalize()}, with its unit", kind.example)
    return BeforeValidator(lambda written: units.parse(written, kind, low, high), form)


def pure_number(low: float, high: float) -> BeforeValidator:
    """A pure number, written as 0.05 or as "5 %"."""
    form = Annotated[float | str, Field(description=f'A number from {low:g} to {high:g}, or a percentage like "5 %".')]
    return BeforeValidator(lambda written: parse_pure_number(written, low, high), form)


def parse_pure_number(written: object, low: float, high: float) -> float:
    number, unit = units.split(written, f"{high:g}")
    if unit not in ("", "%"):
        raise ValueError(f'is a pure number, so it takes no "{unit}".')
    value = number / 100 if unit else number
    if not low <= value <= high:
        hint = f' For a percentage, write "{number:g} %".' if not unit and low <= value / 100 <= high else ""
        raise ValueError(f"{value:g} is out of range. Give a number from {low:g} to {high:g}.{hint}")
    return value


def _parse_years(written: object) -> float:
    number, unit = units.split(written, units.YEARS.example)
    return units.parse(f"{number} {unit or 'years'}", units.YEARS, 0.01, 1e8)


Years = Annotated[float, BeforeValidator(_parse_years, Annotated[float | str, Field(description="In years.")])]
Drift = Annotated[float, pure_number(0.0005, 0.05)]  # a limit or a target
Format = Annotated[StrictInt, Field(ge=1, le=FORMAT)]
T = TypeVar("T", bound=Table)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    # Text pasted from a page or a word processor brings spaces that TOML does not know.
    text = text.replace("\xa0", " ")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        fix = 'Put quantities in straight quotes ("3.5 m"), with commas between entries.'
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
        if "\\" in line:
            fix = "Write paths with / in place of \\."
        elif "overwrite" in str(error) or "twice" in str(error) or "Duplicate" in str(error):
            fix = "Give each key and table once."
        quoted = f" The line reads `{line[:120]}`." if line else ""
        raise InputError(f"is not valid TOML: {error}.{quoted} {fix}", path) from None


def validate(model: type[T], data: dict[str, Any], path: Path | None) -> T:
    # A later format may have keys that this one lacks, and to call them misspelt would mislead.
    if type(version := data.get("format")) is int and version > FORMAT:
        raise InputError(f"this dampwise reads format {FORMAT}, not {version}. Upgrade dampwise.", path, "format")
    try:
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(_problem(first), path, _field(first)) from None


def _field(error: ErrorDetails) -> str:
    """The path to the field. Entries are counted from 1, as in `members.beams[2].size`."""
    parts = [f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"]]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, FieldError):
        parts.append(f".{cause.field}")
    return "".join(parts).lstrip(".")


def _problem(error: ErrorDetails) -> str:
    match error["type"]:
        case "value_error":
            return str(error["ctx"]["error"])
        case "model_type":
            return "must be a table, written { key = value, ... } or under a [heading]."
        case "tuple_type":
            return "must be a list. Put its entries in square brackets."
        case "too_short":
            return f"has too few entries. Give at least {error['ctx']['min_length']}."
        case "too_long":
            return f"has too many entries. Give at most {error['ctx']['max_length']}."
        case _:
            return f"{error['msg'].removeprefix('Input ')}, not {error['input']!r}."
