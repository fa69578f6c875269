"""The JSON files of a study folder, which hold what a mission table has no column for."""

import json
from collections.abc import Mapping
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.formats.output import whole_file
from trust_observer.formats.text import read_text

FORMAT = 1


def notes_path(table: Path) -> Path:
    return table.with_name(f"{table.stem.removesuffix('.incomplete')}.json")


def write_notes(path: Path, notes: Mapping[str, Any]) -> None:
    with whole_file(path) as file:
        json.dump({"format": FORMAT, **notes}, file, indent=2, ensure_ascii=False)


def read_notes(path: Path) -> dict[str, Any]:
    """Empty if there is no such file."""
    if not path.is_file():
        return {}
    try:
        notes = json.loads(read_text(path))
    except (RecursionError, ValueError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from None
    if not isinstance(notes, dict):
        raise InputError(f"{path}: not the notes of a study")
    return notes


def timestamp() -> str:
    return datetime.now(timezone.utc).isoformat(timespec="seconds")
