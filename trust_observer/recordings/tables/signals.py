"""A table's columns as the values of signals."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.signals import Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.cells import decimal_mark
from trust_observer.recordings.tables.columns import TableColumns
from trust_observer.recordings.tables.dates import is_date
from trust_observer.recordings.tables.grid import Column, Floats, require_filled
from trust_observer.recordings.tables.header import Header
from trust_observer.recordings.tables.picks import EVERYDAY, PERCENT_UNITS, Pick
from trust_observer.recordings.tables.samples import SignalValues
from trust_observer.recordings.tables.scales import (
    PERCENTAGES,
    no_answer_codes,
    scale_warning,
    scaled,
)
from trust_observer.recordings.tables.sheet import Sheet
from trust_observer.recordings.tables.words import Meaning, Vocabulary
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.topics import FLAGS

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Item:
    """One column of a signal."""

    signal: Signal
    pick: Pick
    column: Column
    vocabulary: Vocabulary
    is_sure: bool
    """Whether the column surely is this signal. If not, any doubt leaves it unread."""


@dataclass
class SignalReader:
    sheet: Sheet
    header: Header
    options: ReadOptions
    decimal: str | None = None
    """The table's decimal mark, once it has been read."""
    used_flags: set[str] = field(default_factory=set)
    unmet: dict[str, str] = field(default_factory=dict)
    """By our column, the message for a series of Foxglove that the table lacks."""

    def read(self, columns: TableColumns, keys: Sequence[Column]) -> list[SignalValues]:
        """Each signal's values by row. A row with a value needs a cell in each of the `keys`."""
        items = {signal: own for signal in Signal if (own := list(self._items(signal, columns)))}
        self._find_decimal_mark(columns.time(), [item for own in items.values() for item in own])
        signals = []
        for signal, own in items.items():
            first = own[0]
            try:
                if not first.is_sure:
                    require_filled(keys, first.column.filled())
                values = self._mean([self._values(item) for item in own])
            except InputError as error:
                if first.is_sure:
                    raise
                log.warning(
                    "%s: column '%s' is not read (%s); to insist, pass --column '%s=%s'",
                    *(self.sheet.name, first.column.name, error, signal.value, first.column.name),
                )
            else:
                signals.append(values)
                self.used_flags.add(f"--{FLAGS[signal]}-range")
        return signals

    def _items(self, signal: Signal, columns: TableColumns) -> Iterator[_Item]:
        ours = signal.value
        for pick in self.header.items.get(ours, ()):
            vocabulary = Vocabulary(signal, self.options, is_asked_for=bool(pick.asked))
            column = columns.signal(ours, pick, vocabulary.missing)
            if pick.series and not column.filled().any():
                self.unmet[ours] = f"no series {pick.series[0]} among {', '.join(columns.kinds())}"
                continue
            is_sure = (
                ours not in EVERYDAY
                or bool(pick.asked)
                or signal in self.options.ranges
                # Where nothing else says how the robot did, `outcome` means what we mean by it.
                or (signal is Signal.OUTCOME and not self.header.has_progress)
                or vocabulary.has_codes
                or any(map(vocabulary.lists, column.holding(r"[^\W\d]")))
            )
            yield _Item(signal, pick, column, vocabulary, is_sure)

    def _find_decimal_mark(self, time: Column | None, items: Sequence[_Item]) -> None:
        counts = time.holding("[.,]") if time and not is_date(next(time.holding(r"\d"), "")) else ()
        numbers = (self._marked_cells(item) for item in items if item.is_sure)
        shown = decimal_mark(chain(((cell, False) for cell in counts), *numbers))
        self.decimal = shown or self.sheet.decimal or self.options.decimal
        if self.decimal == self.options.decimal:
            self.used_flags.add("--decimal")

    def _marked_cells(self, item: _Item) -> Iterator[tuple[str, bool]]:
        is_small = item.signal in PERCENTAGES and item.signal not in self.options.ranges
        return ((cell, is_small) for cell in item.column.holding("[.,]"))

    def _values(self, item: _Item) -> SignalValues:
        signal, column, options = item.signal, item.column, self.options
        raw, has_states = self._raw_values(item)
        if item.is_sure:
            raw = self._without_codes(raw)
        values = scaled(signal, column, raw.values, options)
        in_percent = item.pick.unit in PERCENT_UNITS or any(column.holding("%"))
        is_scale_known = signal in options.ranges or (in_percent and signal not in SIGNED)
        if not is_scale_known and (warning := self._scale_warning(item, raw, has_states)):
            if not item.is_sure:
                raise InputError(warning)
            log.warning("%s: %s", self.sheet.name, warning)
        return replace(raw, values=100 - values if item.pick.is_reversed else values)

    def _scale_warning(self, item: _Item, raw: SignalValues, has_states: bool) -> str:
        """The user chose the values of states, so only ratings on another scale draw a warning."""
        try:
            warning = scale_warning(item.signal, item.column, item.pick.unit, raw.values)
        except InputError as error:
            if not has_states:
                raise
            warning = str(error)
        return warning if item.signal is Signal.REPORT or not has_states else ""

    def _raw_values(self, item: _Item) -> tuple[SignalValues, bool]:
        """The numbers that the cells stand for, and whether the user's states gave any."""
        column, vocabulary = item.column, item.vocabulary
        decimal = self.decimal or (None if item.is_sure else decimal_mark(self._marked_cells(item)))
        words: dict[str, Meaning] = {}

        def parse(cell: str) -> float:
            meaning = vocabulary.meaning(cell, decimal, verdicts=item.is_sure)
            if meaning.note:
                words[cell] = meaning
            return meaning.raw

        values = column.convert(parse, "" if vocabulary.has_codes else decimal)
        states = {cell: meaning for cell, meaning in words.items() if meaning.is_state}
        if states:
            self.used_flags.add(vocabulary.flag)
        if unlisted := [cell for cell, meaning in states.items() if np.isnan(meaning.raw)]:
            log.warning(
                "%s: left out '%s' in column '%s'; to count a state, give it a value in %s",
                *(self.sheet.name, "', '".join(unlisted[:10])[:300], column.name, vocabulary.flag),
            )
        notes = None
        if words:
            noted = {cell: meaning.note for cell, meaning in words.items()}
            notes = np.array([noted.get(cell, "") for cell in column.cells()], object)
        read = SignalValues(item.signal, column.name, values, notes, is_sparse=bool(item.pick.key))
        return read, bool(states)

    def _without_codes(self, raw: SignalValues) -> SignalValues:
        codes = no_answer_codes(raw.signal, raw.values, self.options)
        if not len(codes):
            return raw
        low, high = self.options.scale(raw.signal).raw_range
        values = raw.values.copy()
        notes = np.full(len(values), "", object) if raw.notes is None else raw.notes
        for code in codes:
            rows = values == code
            values[rows], notes[rows] = np.nan, f"{code:g} is outside {low:g} to {high:g}"
            log.warning(
                "%s: %g in column '%s' is outside %g to %g, so it is left out as no answer (%d of "
                "%d values); if that is not the column's range, pass --%s-range LOW HIGH",
                *(self.sheet.name, code, raw.source, low, high, rows.sum()),
                *(np.count_nonzero(~np.isnan(raw.values)), FLAGS[raw.signal]),
            )
        return replace(raw, values=values, notes=notes)

    def _mean(self, items: list[SignalValues]) -> SignalValues:
        """On each row, the mean of the items that were answered."""
        if len(items) == 1:
            return items[0]
        signal, sources = items[0].signal, [item.source for item in items]
        log.info("%s: %s is the mean of %s", self.sheet.name, signal.value, ", ".join(sources))
        values = np.array([item.values for item in items])
        counts = np.count_nonzero(~np.isnan(values), axis=0)
        texts = ["", *(f"the mean of {n + 1} of {len(items)} items" for n in range(len(items)))]
        notes = np.array(texts, object)[counts]
        for item in items:
            if item.notes is not None:  # A row with no answer at all keeps an item's reason.
                notes = np.where(notes == "", item.notes, notes)
        if signal is Signal.REPORT:
            self._mention_reversed(sources, values[:, counts == len(items)])
        mean = np.nansum(values, axis=0) / np.where(counts, counts, np.nan)
        return SignalValues(signal, "+".join(sources), mean, notes)

    def _mention_reversed(self, sources: list[str], values: Floats) -> None:
        """Warn of an item that falls as the others rise, as one that is scored in reverse does."""
        for source, own in zip(sources, values, strict=True):
            rest = values.sum(axis=0) - own
            if len(own) >= 5 and own.std() and rest.std() and np.corrcoef(own, rest)[0, 1] < -0.5:
                log.warning(
                    "%s: '%s' falls as the other items rise; if it is scored in reverse, pass "
                    "--column 'trust=-%s'",
                    *(self.sheet.name, source, source),
                )
