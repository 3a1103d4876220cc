"""The PEER AT2 format: four header lines, then one component in g."""

import re
from pathlib import Path

import numpy as np

from dampwise.errors import InputError
from dampwise.records.record import Record
from dampwise.units import GRAVITY

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?"
_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({_NUMBER})(?!,?\d)"),
    re.compile(rf"^\s*(\d+)\s+({_NUMBER})\s+NPTS\s*,\s*DT"),
)
# Values may touch, but only where a sign parts them.
_SAMPLE = re.compile(rf"[-+]?{_NUMBER}(?=[-+\s]|$)")
_VERTICAL = re.compile(r"\b(UP|DWN|DOWN|V|VER|VERT|VERTICAL|VRT|UD\d?|U-D|Z|[BEH][GHLN]Z)\b")
HEADER_LINES = 12  # allows for notes that users add at the top
MAX_PLAUSIBLE_PEAK = 5.0  # g


def is_at2(text: str) -> bool:
    return "NPTS" in "".join(text.lstrip().split("\n", HEADER_LINES * 2)[:-1]).upper()


def parse_at2(text: str, path: Path) -> Record:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    index, count, dt = _find_size(lines, path)
    *_, title, quantity = ["", "", *(line for _, line in lines[:index])]
    if "ACCEL" not in quantity.upper() or not re.search(r"UNITS OF G\b", quantity.upper()):
        raise InputError(
            f'reads "{quantity[:80]}", not acceleration in units of G. Use the AT2 file, not its VT2 or DT2.',
            path,
            f"line {lines[max(index - 1, 0)][0]}",
        )

    samples = np.array([value for number, line in lines[index + 1 :] for value in _values(line, number, path)])
    size_line = f"line {lines[index][0]}"
    if len(samples) < max(count, 2):
        raise InputError(
            f"declares {count} samples, but the file holds {len(samples)}. Get a complete copy.", path, size_line
        )
    if not 0 < dt <= 0.1:
        raise InputError(f"a step of {dt:g} s is not plausible. Give DT in seconds.", path, size_line)
    peak = np.abs(samples).max()
    if not 0 < peak <= MAX_PLAUSIBLE_PEAK:
        raise InputError(f"its peak of {peak:g} g is not plausible. The samples must be in g.", path)

    extra = f"{path.name} declares {count} samples but holds {len(samples)}. All of them are used."
    component = title.upper().rpartition(",")[2]
    return Record(
        name=path.stem,
        description=title,
        acceleration=GRAVITY * samples,
        dt=dt,
        vertical=bool(_VERTICAL.search(component)),
        warnings=(extra,) if len(samples) > count else (),
    )


def _find_size(lines: list[tuple[int, str]], path: Path) -> tuple[int, int, float]:
    """The index of the header's last line, the number of samples and the step."""
    for index, (_, line) in enumerate(lines[:HEADER_LINES]):
        for pattern in _SIZES:
            if match := pattern.search(line.upper()):
                return index, int(match[1]), float(match[2].replace("D", "E"))
    raise InputError('its header lacks a line like "NPTS= 5372, DT= .0100 SEC". Restore that line.', path)


def _values(line: str, number: int, path: Path) -> list[float]:
    text = line.upper().replace("−", "-")
    if _SAMPLE.sub("", text).strip():
        raise InputError(
            f'"{line[:80]}" is not a row of numbers. Use decimal points, and spaces between values.',
            path,
            f"line {number}",
        )
    return [float(value.replace("D", "E")) for value in _SAMPLE.findall(text)]
