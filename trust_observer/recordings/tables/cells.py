"""Numbers and truths as people and spreadsheets spell them."""

import json
import math
import re
from collections.abc import Iterable

MISSING = {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", "—", "–", "<na>"}
TRUTHS = {
    # Spreadsheets save a truth in their own language.
    **dict.fromkeys(("true", "yes", "wahr", "vrai", "verdadero", "vero", "waar"), True),
    **dict.fromkeys(("false", "no", "falsch", "faux", "falso", "onwaar"), False),
}
VERDICTS = {
    **dict.fromkeys(("success", "succeeded", "pass", "passed", "correct"), True),
    **dict.fromkeys(("failure", "failed", "fail", "aborted", "incorrect"), False),
}

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*")
_NUMERAL = re.compile(r"[-+\d.,' eE]+")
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
        if mark not in cell or not _NUMERAL.fullmatch(cell):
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


def answer_in(cell: str, key: str) -> str:
    """The answer to one question, if the cell holds several as JSON. A lone one needs no `key`."""
    try:
        answers = json.loads(cell) if cell.startswith("{") else None
    except (ValueError, RecursionError):
        return cell
    if answers is None:
        return "" if key else cell
    if not key and len(answers) != 1:
        return cell
    return tidy(str(answers.get(key or next(iter(answers)), "")))


def _bare(cell: str) -> str:
    return cell.translate(_SPELLINGS).lstrip("'").removesuffix("%").strip()
