"""Excel workbooks as sheets."""

import io
import logging
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.sheet import MAX_CELLS, Sheet

log = logging.getLogger(__name__)

MAX_UNPACKED = 256 << 20


def is_workbook(data: bytes) -> bool:
    """Whether the bytes are a ZIP archive, as an .xlsx file is."""
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    """Each visible sheet that is not empty. A formula gives the value that was saved with it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it does not know.
            tables = dict(_tables(data, name))
    except InputError:
        raise
    except ImportError:
        raise InputError(
            f"{name}: a workbook needs the Python package openpyxl; run 'pip install openpyxl', "
            "or save it as CSV"
        ) from None
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise.
        raise InputError(
            f"{name}: not a readable .xlsx workbook ({error}); save it as .xlsx or CSV"
        ) from None
    if len(tables) <= 1:
        title, rows = next(iter(tables.items()), ("", []))
        return [Sheet.of_rows(name, rows, title)]
    return [Sheet.of_rows(f"{name}[{title}]", rows, title) for title, rows in tables.items()]


def _tables(data: bytes, name: str) -> Iterator[tuple[str, list[list[Any]]]]:
    # Imported here because it is slow to load, and other tables do not need it.
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"{name}: unpacks to more than the limit of 256 MiB; save it as CSV")
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                log.info("%s: the hidden sheet '%s' is not read", name, sheet.title)
            elif rows := _rows(sheet, name):
                yield sheet.title, rows


def _rows(sheet: Any, name: str) -> list[list[Any]]:
    """The sheet's rows, all of one width, without the empty cells that only have a format."""
    sheet.reset_dimensions()  # Some programs declare a wrong size.
    rows, width, height = [], 0, 0
    for cells in sheet.iter_rows():
        row = list(map(_value, cells))
        while row and row[-1] is None:
            row.pop()
        rows.append(row)
        if row:
            width, height = max(width, len(row)), len(rows)
        if width * height > MAX_CELLS:
            raise InputError(f"{name}: has more than the limit of {MAX_CELLS:,} cells")
    return [row + [None] * (width - len(row)) for row in rows[:height]]


def _value(cell: Any) -> Any:
    """A cell that shows 65% holds 0.65, and is read as it is shown."""
    if type(cell.value) in (int, float) and cell.number_format.endswith("0%"):
        return f"{cell.value * 100:.13g}%"
    return cell.value
