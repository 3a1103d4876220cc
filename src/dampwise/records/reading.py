"""A file into records, with the reader chosen by its content."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from dampwise.errors import InputError
from dampwise.files import read_text
from dampwise.records.formats import asa, at2, cells, cosmos, csmip, esm, knet, smc, table
from dampwise.records.formats.channel import Channel, NotARecordError
from dampwise.records.formats.words import orientation
from dampwise.records.options import AS_STATED, UNIT_SIZES, ReadOptions
from dampwise.records.quality import doubts
from dampwise.records.record import Record
from dampwise.size_limits import MAX_BYTES, MAX_SAMPLES

READERS = (asa, cosmos, smc, csmip, knet, esm, at2)
HEAD = 6000  # characters, within which every format shows itself
MAX_VALUE = 1e9
ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DOCUMENT_MARKS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8")


@dataclass(frozen=True)
class RecordFile:
    format: str
    records: tuple[Record, ...]  # every channel of acceleration, vertical or not


def read_file(path: Path, name: str, options: ReadOptions = AS_STATED) -> RecordFile:
    """`name` is what the records are called in results and warnings."""
    format_name, channels = _parse(path)
    _require_complete(channels, options, path)
    channels = [replace(channel, origin=replace(channel.origin, file=path)) for channel in channels]
    return RecordFile(format_name, as_records(channels, name, options))


def as_records(channels: list[Channel], name: str, options: ReadOptions) -> tuple[Record, ...]:
    labels = [channel.label for channel in channels]
    records = []
    for index, channel in enumerate(channels, 1):
        number = channel.number or index
        label = channel.label if channel.label and labels.count(channel.label) == 1 else f"channel {number}"
        own_name = name if len(channels) == 1 else f"{name} ({label})"
        records.append(_record(replace(channel, label=channel.label or label, number=number), own_name, options))
    if len(records) == 3 and sum(record.vertical is True for record in records) == 1:
        records = [replace(record, vertical=bool(record.vertical)) for record in records]
    return tuple(records)


def _parse(path: Path) -> tuple[str, list[Channel]]:
    mark = _first_bytes(path)
    if mark.startswith(DOCUMENT_MARKS):
        raise NotARecordError("is a picture or a PDF. Give an accelerogram.", path)
    if mark == OLD_EXCEL_MARK:
        raise InputError("is in an old Office format. Save it as xlsx or CSV.", path)
    if mark == ZIP_MARK:
        rows = cells.workbook_rows(path)
    else:
        text = read_text(path).replace("\xa0", " ")
        for reader in READERS:
            if reader.recognises(text.lstrip()[:HEAD]):
                return reader.NAME, reader.parse(text, path)
        rows = cells.text_rows(text)
    block = cells.find_block(rows, path)
    if block is None:
        raise NotARecordError(
            "is not a PEER AT2, ASA, CSMIP, COSMOS, K-NET, ESM or SMC record, nor a table of numbers. "
            "Give an accelerogram.",
            path,
        )
    return table.NAME, table.parse(block, path)


def _first_bytes(path: Path) -> bytes:
    """Empty for a file that cannot be read, of which `read_text` then says why."""
    try:
        with path.open("rb") as file:
            return file.read(4) if path.stat().st_size <= MAX_BYTES else b""
    except OSError:
        return b""


def _require_complete(channels: list[Channel], options: ReadOptions, path: Path) -> None:
    if any(len(channel.samples) < 2 for channel in channels):
        raise InputError("holds fewer than two samples. Get a complete copy.", path)
    if (count := max(len(channel.samples) for channel in channels)) > MAX_SAMPLES:
        raise InputError(f"holds {count:,} samples, and the limit is {MAX_SAMPLES:,}. Cut out the earthquake.", path)
    if (peak := max(abs(channel.samples).max() for channel in channels)) > MAX_VALUE:
        raise InputError(f"holds a value of {peak:.3g}, which is no acceleration in any unit. Mend it.", path)
    missing = {}
    if options.dt is None and any(channel.dt is None for channel in channels):
        missing["time step"] = ("--dt in seconds", "dt")
    if options.units is None and any(channel.unit is None for channel in channels):
        missing["units"] = ("--units g, m/s2 or cm/s2", "units")
    if missing:
        flags, keys = (" and ".join(words) for words in zip(*missing.values(), strict=True))
        raise InputError(f"does not state its {' or '.join(missing)}. Give {flags} (in a TOML file: {keys}).", path)


def _record(channel: Channel, name: str, options: ReadOptions) -> Record:
    vertical, azimuth = orientation(channel.direction or channel.label)
    origin = channel.origin
    record = Record(
        name=name,
        description=channel.description or ", ".join(filter(None, (origin.event, origin.station, channel.label))),
        acceleration=channel.samples * (channel.unit or UNIT_SIZES[options.units or ""]),
        dt=channel.dt or options.dt or math.nan,
        vertical=vertical,
        synthetic=channel.synthetic,
        label=channel.label,
        azimuth=azimuth,
        channel=channel.number or 1,
        origin=origin,
    )
    remarks = (
        *channel.warnings,
        *channel.disagreements(),
        *_unused(options, channel),
        *doubts(record, units_given=channel.unit is None),
    )
    return record.warned(*(f"{name} {remark}" for remark in remarks))


def _unused(options: ReadOptions, channel: Channel) -> Iterator[str]:
    if options.dt and channel.dt and not math.isclose(options.dt, channel.dt, rel_tol=1e-3):
        yield f"has its own step of {channel.dt:g} s, which is used in place of the {options.dt:g} s given."
    if options.units and channel.unit and not math.isclose(UNIT_SIZES[options.units], channel.unit):
        yield f"states its own units, which are used in place of the {options.units} given."
