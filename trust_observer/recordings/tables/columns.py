"""A table's columns, and which of its rows give each signal."""

import logging
from array import array
from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from trust_observer.recordings.names import fold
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
from trust_observer.recordings.tables.header import ROW_ORDER, Header, Pick
from trust_observer.recordings.tables.options import Where
from trust_observer.recordings.tables.sheet import Sheet

log = logging.getLogger(__name__)

_KINDS = {FOXGLOVE: "topic", JSPSYCH: "trial_type"}
"""The column that says what kind of row each is."""
_SHARED = ("value", "response", "responses")
"""Columns that hold the values of every kind of row."""
_MOST_SEARCHED = 40


class TableColumns:
    """The columns of one table, each without its padding and the rows that are not its own."""

    def __init__(self, sheet: Sheet, header: Header, where: Sequence[Where]) -> None:
        self._sheet, self._header = sheet, header
        # Letter case counts, or a rule about a survey's `Status` would hit the robot's `status`.
        self.where = {r: header.cells.index(r.column) for r in where if r.column in header.cells}
        """The rules that fit this table, with their columns."""
        kinds = header.find(_KINDS[header.export]) if header.export in _KINDS else None
        ours = {pick.at for picks in header.items.values() for pick in picks} - {ROW_ORDER}
        self._columns = self._read(
            {*ours, *self.where.values(), *([] if kinds is None else [kinds])}
        )
        self._kinds = None if kinds is None else self._columns[kinds]
        time = header.picks["time"].at
        first = self._columns[min(ours or self._columns) if time == ROW_ORDER else time]
        self._rows = np.ones(len(first.rows), bool)
        if any(first.name in block for block in first.blocks):  # Tables pasted together.
            self._rows &= ~first.matches(lambda cell: cell.strip() == first.name)
        self.zone = ""
        """The time zone that the table names."""
        if header.export is QUALTRICS:
            self._skip_labels(first)

    def __len__(self) -> int:
        return len(self._rows)

    def kinds(self) -> list[str]:
        """The first few series of Foxglove, or kinds of trial of jsPsych."""
        return _distinct(self._kinds.only(self._rows)) if self._kinds else []

    def names(self, ours: str) -> Column:
        """The column of supervisors, missions or robots."""
        return self._at(self._header.picks[ours].at).edited(name_in, plain_too=True)

    def time(self) -> Column | None:
        """The column of times, or None if the rows' order stands for them."""
        at = self._header.picks["time"].at
        return None if at == ROW_ORDER else self._at(at).edited(tidy)

    def signal(self, ours: str, pick: Pick, missing: Container[str]) -> Column:
        """One item of a signal. Cells that are among the words for `missing` are empty."""
        column = self._at(pick.at).only(self._allowed(ours)).edited(partial(tidy, missing=missing))
        if self._kinds and pick.series:
            series = set(map(series_name, pick.series))
            own = column.only(self._kinds.matches(lambda cell: series_name(cell) in series))
            return replace(own, name=pick.series[0])
        chosen = pick.key or any(rule.ours == ours for rule in self.where)
        if self._kinds and column.name.lower() in _SHARED and not chosen:
            column = self._of_one_kind(ours, column, self._kinds)
        if self._header.export is JSPSYCH:
            answers = column.edited(partial(answer_in, key=pick.key), plain_too=True)
            return replace(answers, name=pick.asked.lstrip("-") if pick.key else column.name)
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

    def met_rules(self) -> Iterator[Where]:
        """The rules of `--where` that choose some row of a signal that the table has."""
        for rule, at in self.where.items():
            if rule.ours in ("", *self._header.items) and self._holding(at, [rule.value]).any():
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

    def _at(self, at: int) -> Column:
        return self._columns[at].only(self._rows)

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
        for rule, at in self.where.items():
            if rule.ours in (ours, ""):
                values[at].append(rule.value)
        for at, allowed in values.items():
            rows &= self._holding(at, allowed)
        return rows

    def _holding(self, at: int, values: Sequence[str]) -> Mask:
        folded = {fold(name_in(value)) for value in values}
        return self._columns[at].matches(lambda cell: fold(name_in(cell)) in folded)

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
