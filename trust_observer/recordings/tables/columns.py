"""A table's columns, and which of its rows give each signal."""

import logging
import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import numpy as np

from trust_observer.recordings.names import Spellings, fold
from trust_observer.recordings.tables.cells import name_in, tidy
from trust_observer.recordings.tables.exports import (
    FOXGLOVE,
    JSPSYCH,
    QUALTRICS,
    RATING_TRIALS,
    series_name,
    zone_in,
)
from trust_observer.recordings.tables.grid import Column, Mask, read_columns
from trust_observer.recordings.tables.header import Header, one_line
from trust_observer.recordings.tables.nested import lone_value, value_in
from trust_observer.recordings.tables.options import Where
from trust_observer.recordings.tables.picks import ROW_ORDER, Pick
from trust_observer.recordings.tables.samples import Texts
from trust_observer.recordings.tables.sheet import Sheet

log = logging.getLogger(__name__)

_KINDS = {FOXGLOVE: "topic", JSPSYCH: "trial_type"}
"""The column that says what kind of row each is."""
_SHARED = ("value", "response", "responses")
"""Columns that hold the values of every kind of row."""
_MOST_SEARCHED = 40
_TOTAL = re.compile(
    r'(\n"?(grand )?(totals?|sum|average|mean):?"?[,;\t|]).*[\s,;|]*\Z', re.IGNORECASE
)
"""A spreadsheet's last row, which sums up the others."""


class TableColumns:
    """The columns of one table, each without its padding and the rows that are not its own."""

    def __init__(self, sheet: Sheet, header: Header, where: Sequence[Where]) -> None:
        self._sheet, self._header = sheet, header
        # Letter case counts, or a rule about a survey's `Status` would hit the robot's `status`.
        self.where = {rule: pick for rule in where if (pick := header.exactly(rule.column))}
        """The rules that fit this table, with their columns."""
        kinds = header.find(_KINDS[header.export]) if header.export in _KINDS else None
        ours = {pick.at for picks in header.items.values() for pick in picks} - {ROW_ORDER}
        tested = {pick.at for pick in self.where.values()}
        self._columns = self._read({*ours, *tested, *([] if kinds is None else [kinds])})
        self._inner: dict[tuple[int, str], Column] = {}
        self._kinds = None if kinds is None else self._columns[kinds]
        time = header.picks["time"].at
        first = self._columns[min(ours or self._columns) if time == ROW_ORDER else time]
        self._rows = np.ones(len(first.rows), bool)
        word = first.name.partition(" ")[0]
        if any(word in block for block in first.blocks):  # Tables pasted together.
            self._rows &= ~first.matches(lambda cell: one_line(cell) == first.name)
        if (total := _TOTAL.search(sheet.text[-2000:])) and sheet.text.count(total[1]) == 1:
            self._rows[np.flatnonzero(self.trials())[-1:]] = False
            log.info("%s: the last row is passed over, as it sums up the others", sheet.name)
        self.zone = ""
        """The time zone that the table names."""
        if header.export is QUALTRICS:
            self._skip_labels(first)

    def __len__(self) -> int:
        return len(self._rows)

    def kinds(self) -> list[str]:
        """The first few series of Foxglove, or kinds of trial of jsPsych."""
        return _distinct(self._kinds.only(self._rows)) if self._kinds else []

    def names(self, pick: Pick) -> Column:
        """A column of supervisors, missions or robots."""
        return self._at(pick).edited(name_in, plain_too=True)

    def tasks(self) -> Texts | None:
        """Each row's kind of task. Names are text, so `007`, `1.0` and `NA` are no numbers."""
        if not (pick := self._header.picks.get("task")):
            return None
        spelling = cache(Spellings("task"))
        return np.array([spelling(cell.strip()) for cell in self._at(pick).cells()], object)

    def time(self) -> Column | None:
        """The column of times, or None if the rows' order stands for them."""
        pick = self._header.picks["time"]
        return None if pick.at == ROW_ORDER else self._at(pick).edited(tidy)

    def signal(self, ours: str, pick: Pick, missing: Container[str]) -> Column:
        """One item of a signal. Cells that are among the words for `missing` are empty."""
        column = self._at(pick).only(self._allowed(ours)).edited(partial(tidy, missing=missing))
        if self._kinds and pick.series:
            series = set(map(series_name, pick.series))
            own = column.only(self._kinds.matches(lambda cell: series_name(cell) in series))
            return replace(own, name=pick.series[0])
        chosen = pick.key or any(rule.ours == ours for rule in self.where)
        if self._kinds and column.name.lower() in _SHARED and not chosen:
            column = self._of_one_kind(ours, column, self._kinds)
        if self._header.export is JSPSYCH:
            return column.edited(lambda cell: tidy(lone_value(cell), missing))
        return column

    def trials(self) -> Mask:
        """The rows that are not blank, and that `--where` does not leave out for every signal."""
        filled = [column.matches(str.strip) for column in self._columns.values()]
        rows: Mask = np.logical_or.reduce(filled) & self._rows & self._allowed("")
        return rows

    def unread(self) -> list[Column]:
        """The first few columns that are none of ours. This reads the table again."""
        wanted = list(self._header.unread)[:_MOST_SEARCHED]
        return [c.edited(name_in, plain_too=True) for c in self._read(wanted).values()]

    def absent_keys(self) -> dict[str, str]:
        """By our column, the message for a key that is asked for and that no cell has."""
        return {
            ours: f"no cell of column '{self._header.cells[pick.at]}' holds JSON with '{pick.key}'"
            for ours, picks in self._header.items.items()
            for pick in picks
            if pick.key and not self._at(pick).filled().any()
        }

    def met_rules(self) -> Iterator[Where]:
        """The rules of `--where` that choose some row of a signal that the table has."""
        for rule, pick in self.where.items():
            if rule.ours in ("", *self._header.items) and self._holding(pick, [rule.value]).any():
                yield rule

    def _read(self, wanted: Collection[int]) -> dict[int, Column]:
        header, numbers = self._header, self._sheet.row_numbers
        columns = read_columns(
            self._sheet.text, header.line, header.delimiter, header.cells, wanted
        )
        if not (numbers and columns):
            return columns
        rows = array("I", (numbers[line - 1] for line in next(iter(columns.values())).rows))
        return {at: replace(column, rows=rows) for at, column in columns.items()}

    def _at(self, pick: Pick) -> Column:
        column = self._columns[pick.at]
        if pick.key and (pick.at, pick.key) not in self._inner:
            inner = column.edited(partial(value_in, path=pick.key), plain_too=True)
            self._inner[pick.at, pick.key] = replace(inner, name=f"{column.name}.{pick.key}")
        return self._inner.get((pick.at, pick.key), column).only(self._rows)

    def _skip_labels(self, first: Column) -> None:
        """Qualtrics puts up to two rows of labels under the header, where dates belong."""
        header = self._header
        if header.picks["time"].at == ROW_ORDER:
            dates = [at for name in QUALTRICS.times if (at := header.find(name)) is not None]
            first = self._read(dates[:1])[dates[0]] if dates else first
        for index in range(min(2, len(self))):
            if not first[index].strip()[:1].isdigit():
                self._rows[index], self.zone = False, zone_in(first[index])

    def _allowed(self, ours: str) -> Mask:
        """Rows that have, in each column that the rules name, one of the values that they give."""
        values, rows = defaultdict(list), np.ones(len(self), bool)
        for rule, pick in self.where.items():
            if rule.ours in (ours, ""):
                values[pick].append(rule.value)
        for pick, allowed in values.items():
            rows &= self._holding(pick, allowed)
        return rows

    def _holding(self, pick: Pick, values: Sequence[str]) -> Mask:
        folded = {fold(name_in(value)) for value in values}
        return self._at(pick).matches(lambda cell: fold(name_in(cell)) in folded)

    def _of_one_kind(self, ours: str, column: Column, kinds: Column) -> Column:
        """The ratings among the responses to every trial, or else the column with a warning."""
        found = _distinct(kinds.only(column.filled()))
        if len(found) < 2:
            return column
        for word in RATING_TRIALS if ours == "trust" and self._header.export is JSPSYCH else ():
            if rated := [kind for kind in found if word in kind]:
                log.info(
                    "%s: reports are read from the trials %s", self._sheet.name, ", ".join(rated)
                )
                return column.only(kinds.matches(lambda cell: cell.strip() in rated))
        log.warning(
            "%s: column '%s' mixes %s; to read one as %s, pass --where %s:%s=NAME",
            *(self._sheet.name, column.name, ", ".join(found), ours, ours, kinds.name),
        )
        return column


def _distinct(column: Column) -> list[str]:
    cells = dict.fromkeys(cell.strip() for cell in islice(column.holding(r"[^\0\s]"), 10_000))
    return list(cells)[:30]
