"""Numbers and truths as people and spreadsheets spell them."""

import math
import re
from collections.abc import Container, Iterable

MISSING = {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", "—", "–", "<na>"}
TRUTHS = {
    # Spreadsheets save a truth in their own language.
    **dict.fromkeys(("true", "yes", "wahr", "vrai", "verdadero", "vero", "waar"), True),
    **dict.fromkeys(("false", "no", "falsch", "faux", "falso", "onwaar"), False),
}

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*")
_NUMERAL = re.compile(r"[-+\d.,' eE]+")
_SPELLINGS = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


def tidy(cell: str, missing: Container[str] = MISSING) -> str:
    """The cell without its padding, or empty if it says that there is no value."""
    cell = cell.strip().strip("\u200b\ufeff")
    return "" if cell.lower() in missing else cell


def name_in(cell: str) -> str:
    """The name in a cell. A person may well be called NA, but pandas saves mission 1 as `1.0`."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", cell.strip())


def decimal_mark(cells: Iterable[tuple[str, bool]]) -> str | None:
    """The decimal mark of the first cell that shows it. `1,234` shows it only as a percentage.

    Each item is a cell, and whether its value is known to be at most 100.
    """
    for cell, small in cells:
        cell = _bare(cell)
        mark = max(".,", key=cell.rfind)
        if mark not in cell or not _NUMERAL.fullmatch(cell):
            continue
        if cell.count(mark) > 1:
            return "." if mark == "," else ","
        if small or not _GROUPED.fullmatch(cell):
            return mark
    return None


def is_numeral(cell: str) -> bool:
    """Whether the cell is meant as a number, though it may be a faulty one."""
    return bool(_NUMERAL.fullmatch(cell := _bare(cell))) and any(map(str.isdigit, cell))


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


def _bare(cell: str) -> str:
    return cell.translate(_SPELLINGS).lstrip("'").removesuffix("%").strip()
