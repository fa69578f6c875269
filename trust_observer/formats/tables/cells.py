"""Numbers and times as people and spreadsheets spell them."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone

MISSING = {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", "—", "–", "<na>"}

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*")
_ISO = re.compile(
    r"(\d{4})[-/](\d\d?)[-/](\d\d?)"
    r"(?:[Tt ]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(Z|z|UTC|[+-]\d\d(?::?\d\d)?)?)?"
)
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_SPELLINGS = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


def tidy(cell: str) -> str:
    """The cell without its padding, or empty if it says that there is no value."""
    cell = cell.strip().strip("\u200b\ufeff")
    return "" if cell.lower() in MISSING else cell


def name_in(cell: str) -> str:
    """A supervisor or mission. One may well be called NA, but pandas saves mission 1 as `1.0`."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", cell.strip())


def decimal_mark(cells: Iterable[tuple[str, bool]]) -> str | None:
    """The mark that the first telling cell uses. `1,234` tells nothing, unless it is a percentage.

    Each item is a cell, and whether it is known to be at most 100.
    """
    for cell, small in cells:
        cell = _bare(cell)
        mark = max(".,", key=cell.rfind)
        if mark not in cell or ":" in cell:
            continue
        if cell.count(mark) > 1:
            return "." if mark == "," else ","
        if small or not _GROUPED.fullmatch(cell):
            return mark
    return None


def parse_number(cell: str, decimal: str | None) -> float:
    """A finite number. With `decimal` unknown, a point is decimal and a comma is refused."""
    cell = _bare(cell)
    if decimal is None and _GROUPED.fullmatch(cell) and "," in cell:
        raise ValueError(
            "could have a decimal or a thousands comma; pass --decimal , or --decimal ."
        )
    whole, mark, fraction = cell.partition(decimal or ".")
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"[.,' ]", "", whole)
    text = f"{whole}.{fraction}" if mark else whole
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text)):
        other_mark = _PLAIN.fullmatch(cell.replace(",", ".")) and cell.strip("+-0123456789") in ".,"
        raise ValueError(
            f"does not use the file's decimal mark '{decimal}'"
            if other_mark
            else "is not a finite number"
        )
    return number


def parse_time(cell: str, decimal: str | None, unit: float) -> float:
    """Seconds, from a number of `unit`s, `H:MM:SS`, or an ISO date (UTC unless it has a zone)."""
    if match := _CLOCK.fullmatch(cell):
        return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", "."))
    if match := _ISO.fullmatch(cell):
        year, month, day, hour, minute = (int(part or 0) for part in match.groups()[:5])
        zone = match[7].replace(":", "") if match[7] and match[7][0] in "+-" else "+00"
        offset = timedelta(hours=int(zone[:3]), minutes=int(zone[0] + (zone[3:] or "0")))
        try:
            moment = datetime(year, month, day, hour, minute, tzinfo=timezone(offset))
        except ValueError:
            raise ValueError("is not a date on the calendar") from None
        return moment.timestamp() + float((match[6] or "0").replace(",", "."))
    if re.search(r"\d[/:]\d|\d-\d+-\d|\d\.\d\d?\.\d|[A-Za-z]{3}", cell):
        raise ValueError("is neither seconds nor an ISO date such as 2025-03-01T14:05:09")
    number = parse_number(cell, decimal)
    return number * unit if unit >= 1 else number / round(1 / unit)


def _bare(cell: str) -> str:
    return cell.translate(_SPELLINGS).lstrip("'").removesuffix("%").strip()
