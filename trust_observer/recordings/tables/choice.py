"""Which of a table's rows give each signal."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from trust_observer.recordings.tables.cells import answer_in, name_in, tidy
from trust_observer.recordings.tables.exports import (
    FOXGLOVE,
    JSPSYCH,
    QUALTRICS,
    RATING_TRIALS,
    series_name,
    zone_in,
)
from trust_observer.recordings.tables.grid import Column, Mask, read_columns
from trust_observer.recordings.tables.header import NAMES, Header
from trust_observer.recordings.tables.options import Where

log = logging.getLogger(__name__)

_KINDS = {FOXGLOVE: "topic", JSPSYCH: "trial_type"}
"""The column that says what kind of row each is."""
_SHARED = ("value", "response", "responses")


class Choice:
    """Our columns of one table, each without its padding and the rows that are not its own."""

    def __init__(self, path: Path, text: str, header: Header, where: Sequence[Where]) -> None:
        self._path, self._header = path, header
        # Letter case counts, or a rule about a survey's `Status` would hit the robot's `status`.
        self.where = {r: header.cells.index(r.column) for r in where if r.column in header.cells}
        """The rules that fit this table, with their columns."""
        kinds = header.find(_KINDS[header.export]) if header.export in _KINDS else None
        wanted = {pick.at for pick in header.picks.values()} | {*self.where.values()}
        wanted |= set() if kinds is None else {kinds}
        self._columns = read_columns(text, header.line, header.delimiter, header.cells, wanted)
        self._kinds = None if kinds is None else self._columns[kinds]
        time = self._columns[header.picks["time"].at]
        self._rows = np.ones(len(time.rows), bool)
        if any(time.name in block for block in time.blocks):  # Tables pasted together.
            self._rows &= ~time.matches(lambda cell: cell.strip() == time.name)
        self.zone = ""
        """The time zone that the table names."""
        for index in range(min(2, len(time.rows)) if header.export is QUALTRICS else 0):
            if not time[index].strip()[:1].isdigit():
                self._rows[index], self.zone = False, zone_in(time[index])

    def kinds(self) -> list[str]:
        """The first few series of Foxglove, or kinds of trial of jsPsych."""
        return _distinct(self._kinds.only(self._rows)) if self._kinds else []

    def column(self, ours: str) -> Column:
        pick = self._header.picks[ours]
        column = self._columns[pick.at].only(self._rows)
        if ours in NAMES:
            return column.edited(name_in, plain_too=True)
        if ours == "time":
            return column.edited(tidy)
        column = column.only(self._allowed(ours)).edited(tidy)
        if self._kinds and pick.series:
            series = set(map(series_name, pick.series))
            return column.only(self._kinds.matches(lambda cell: series_name(cell) in series))
        chosen = pick.key or any(rule.ours == ours for rule in self.where)
        if self._kinds and column.name.lower() in _SHARED and not chosen:
            column = self._of_one_kind(ours, column, self._kinds)
        if self._header.export is JSPSYCH:
            return column.edited(partial(answer_in, key=pick.key), plain_too=True)
        return column

    def _allowed(self, ours: str) -> Mask:
        """Rows that have, in each column that the rules name, one of the values that they give."""
        values, rows = defaultdict(set), np.ones(len(self._rows), bool)
        for rule, at in self.where.items():
            if rule.ours in (ours, ""):
                values[at].add(name_in(rule.value).casefold())
        for at, allowed in values.items():
            folded = self._columns[at].edited(lambda cell: name_in(cell).casefold(), plain_too=True)
            rows &= folded.matches(allowed.__contains__)
        return rows

    def _of_one_kind(self, ours: str, column: Column, kinds: Column) -> Column:
        """One column holds the values of every series, or the responses to every trial."""
        found = _distinct(kinds.only(column.filled()))
        if len(found) < 2:
            return column
        for word in RATING_TRIALS if ours == "trust" and self._header.export is JSPSYCH else ():
            if rated := [kind for kind in found if word in kind]:
                log.info("%s: reports are read from the trials %s", self._path, ", ".join(rated))
                return column.only(kinds.matches(lambda cell: cell.strip() in rated))
        log.warning(
            "%s: column '%s' mixes %s; to read one as %s, pass --where %s:%s=NAME",
            *(self._path, column.name, ", ".join(found), ours, ours, kinds.name),
        )
        return column


def _distinct(column: Column) -> list[str]:
    cells = dict.fromkeys(cell.strip() for cell in islice(column.holding(r"[^\0\s]"), 10_000))
    return list(cells)[:30]
