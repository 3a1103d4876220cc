"""Results on disk: one JSON file under each job's key."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from dampwise.batch.results import Result, result_codec
from dampwise.files import make_folder, write_text


class Store:
    def __init__(self, folder: Path) -> None:
        make_folder(folder)
        self.folder = folder

    def load(self, key: str, response_type: type) -> Result[Any] | None:
        """None if the job has to be run. A crash or a time-out may be the machine's doing, so it is retried."""
        try:
            result = result_codec(response_type).validate_json(self._path(key).read_bytes())
        except (OSError, ValueError):
            return None
        return None if result.status in ("crashed", "timed_out") else replace(result, cached=True)

    def save(self, key: str, response_type: type, result: Result[Any]) -> None:
        write_text(self._path(key), result_codec(response_type).dump_json(result).decode())

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}.json"
