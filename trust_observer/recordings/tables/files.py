"""Opens a table's file, whichever form its content has."""

from pathlib import Path

from trust_observer.formats.text import read_bytes, to_text
from trust_observer.recordings.tables.grid import MAX_BYTES
from trust_observer.recordings.tables.json_file import is_json, json_sheets
from trust_observer.recordings.tables.sheet import Sheet
from trust_observer.recordings.tables.workbook import is_workbook, workbook_sheets


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    """The tables in a delimited text file, a JSON file or a workbook. There is at least one."""
    data, name = read_bytes(path, MAX_BYTES), str(path)
    if is_workbook(data):
        return workbook_sheets(data, name)
    text = to_text(data, path, encoding)
    return json_sheets(text, name) if is_json(text) else [Sheet(name, text)]
