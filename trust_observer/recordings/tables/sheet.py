"""A table as delimited text. Every other form becomes this, so one set of rules reads all."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

MAX_CELLS = 50_000_000


@dataclass(frozen=True)
class Sheet:
    name: str
    """What messages call the table: its file, and its title if the file holds several."""
    text: str
    title: str = ""
    """The name of a workbook's sheet, or the key of a list in a JSON file."""
    decimal: str | None = None
    """The decimal mark, where it is known because the cells were numbers and not text."""
    row_numbers: Sequence[int] = ()
    """For each line of the text, the row or record that it came from. By default, the line."""

    @classmethod
    def of_rows(
        cls, name: str, rows: Iterable[Sequence[Any]], title: str = "", numbers: Sequence[int] = ()
    ) -> "Sheet":
        """A sheet of values of any type, with the header among its rows."""
        text, has_fractions = io.StringIO(), False
        writer = csv.writer(text, lineterminator="\n")
        for row in rows:
            has_fractions = has_fractions or any(map(_is_fraction, row))
            writer.writerow(map(cell_text, row))
        return cls(name, text.getvalue(), title, "." if has_fractions else None, numbers)


def cell_text(value: Any) -> str:
    """A Python, numpy or pandas value as it would stand in a CSV file."""
    if isinstance(value, (float, np.floating)):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str):
        return value if value.isprintable() else " ".join(value.replace("\0", " ").split())
    if value is None or value is np.ma.masked or str(value) in ("NaT", "<NA>"):
        return ""
    if isinstance(value, np.timedelta64):
        return _duration(float(value / np.timedelta64(1, "s")))
    if isinstance(value, timedelta):
        return _duration(value.total_seconds())
    return " ".join(str(value).split())


def _is_fraction(value: Any) -> bool:
    return isinstance(value, (float, np.floating)) and "." in cell_text(value)


def _duration(seconds: float) -> str:
    """As H:MM:SS, so that no unit in the header or in a flag applies to it."""
    if seconds < 0:
        return str(seconds)
    minutes, rest = divmod(round(seconds * 1e6), 60_000_000)
    return f"{minutes // 60}:{minutes % 60:02}:{rest / 1e6:09.6f}"
