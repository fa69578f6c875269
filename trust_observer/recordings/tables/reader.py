"""Mission tables: CSV with a row for each moment that has a sample. See docs/files.md."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timezone, tzinfo
from fnmatch import fnmatch
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.output import as_text
from trust_observer.formats.text import read_text
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables import times as clock
from trust_observer.recordings.tables.advice import advice
from trust_observer.recordings.tables.cells import decimal_mark
from trust_observer.recordings.tables.choice import Choice
from trust_observer.recordings.tables.dates import is_date, parse_zone
from trust_observer.recordings.tables.exports import FOXGLOVE
from trust_observer.recordings.tables.grid import (
    MAX_BYTES,
    CellError,
    Column,
    Floats,
    Mask,
    lines_of,
)
from trust_observer.recordings.tables.header import (
    COLUMNS,
    EVERYDAY,
    NAMES,
    SEARCHED_LINES,
    Header,
    NotAMissionTable,
    find_header,
)
from trust_observer.recordings.tables.samples import TableSamples
from trust_observer.recordings.tables.signals import PERCENTAGES, read_signal
from trust_observer.wiring.topics import FLAGS

log = logging.getLogger(__name__)

MAX_MISSIONS = 100_000


@dataclass
class Table:
    path: Path
    header: Header
    missions: list[Mission] = field(default_factory=list)
    advice: dict[str, str] = field(default_factory=dict)
    """By our column: how to read one that seems to be there under another name."""
    unmet: dict[str, str] = field(default_factory=dict)
    """By the column or series that a flag asks for and the table lacks: the message for that."""

    @property
    def met(self) -> set[str]:
        """Our columns that the table has where a flag says."""
        return {ours for ours, pick in self.header.picks.items() if pick.named} - set(self.unmet)


def read_table(path: Path, options: ReadOptions, supervisor: str = "1") -> list[Mission]:
    """The table's missions. `supervisor` names the person where no column does."""
    return load_table(path, options, supervisor).missions


def load_table(path: Path, options: ReadOptions, supervisor: str) -> Table:
    """A fault in a table with neither status nor performance is `NotAMissionTable`."""
    text = read_text(path, encoding=options.encoding, max_bytes=MAX_BYTES)
    kind: type[InputError] = InputError
    try:
        head = list(islice(lines_of(text), SEARCHED_LINES + 2))
        names = _names(path, options)
        header = find_header(head, names)
        if header.export is FOXGLOVE and options.topics:
            for signal, topic in options.topics.items():
                names.setdefault(signal.value, []).append(topic)
            header = find_header(head, names)
        table = Table(path, header)
        table.unmet = {ours: header.lacks(ours, names) for ours in names if ours not in table.met}
        if table.unmet or not header.has_progress or header.export is FOXGLOVE:
            kind = NotAMissionTable
        if header.is_estimates:
            raise NotAMissionTable("these are estimates, not a mission's samples")
        choice = Choice(path, text, header, options.where)
        del text
        _fill(table, choice, options, supervisor)
    except InputError as error:
        kind = NotAMissionTable if isinstance(error, NotAMissionTable) else kind
        raise kind(f"{path}: {error}") from None
    return table


def table_row(supervisor: str, mission: str, sample: Sample) -> list[str | float]:
    """One sample as a row under `COLUMNS`."""
    values = [sample.value if column == sample.signal.value else "" for column in COLUMNS[3:]]
    return [as_text(supervisor), as_text(mission), sample.time, *values]


def _names(path: Path, options: ReadOptions) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for ours, theirs in reversed(options.columns):
        file, colon, header = theirs.partition(":")
        names.setdefault(ours, []).append(theirs)
        if colon and any(fnmatch(name, file) for name in (path.name, path.stem, str(path))):
            names[ours].insert(0, header)
    return names


def _fill(table: Table, choice: Choice, options: ReadOptions, supervisor: str) -> None:
    path, header = table.path, table.header
    keys = {ours: choice.column(ours) for ours in (*NAMES, "time") if ours in header.picks}
    values, decimal = _signals(table, choice, keys, options)
    live = np.zeros(len(keys["time"].rows), bool)
    for column in values.values():
        live |= ~np.isnan(column)
    if not live.any():
        raise InputError(_why_empty(table, choice))
    _require(keys, live)
    time = keys["time"].only(live)
    times, assumed = clock.read_times(path, time, header, options, decimal, _zone(choice, options))
    has_rivals, likelier = False, ""
    for (person, name), rows in _groups(keys, live, supervisor):
        own = times[rows]
        clock.refuse_midnight(time, rows, own)
        own = clock.on_first_clock(path, own)
        samples = TableSamples.of(own, {signal: column[rows] for signal, column in values.items()})
        start, end = float(own.min()), float(own.max())
        table.missions.append(Mission(person, name, samples, start, end, str(path)))
        has_rivals = has_rivals or (len(header.cells) > len(header.picks) and samples.has_rivals())
        likelier = likelier or (clock.likelier_unit(own) if assumed else "")
    if likelier:
        log.warning(
            "%s: the times in '%s' are read as seconds, but look like %s; "
            "pass --time-unit %s if they are, or --time-unit s",
            *(path, time.name, "milliseconds" if likelier == "ms" else "serial dates", likelier),
        )
    table.advice = dict(advice(header, has_rivals))


def _signals(
    table: Table, choice: Choice, keys: dict[str, Column], options: ReadOptions
) -> tuple[dict[Signal, Floats], str | None]:
    """Each signal's values by row, and the table's decimal mark."""
    path, picks = table.path, table.header.picks
    columns = {signal: choice.column(signal.value) for signal in Signal if signal.value in picks}
    for signal, column in list(columns.items()):
        if (series := picks[signal.value].series) and not column.filled().any():
            table.unmet[signal.value] = f"no series {series[0]} among {', '.join(choice.kinds())}"
            del columns[signal]
    # Where nothing else says how the robot did, `outcome` means what we mean by it.
    sure = {
        signal: signal.value not in EVERYDAY
        or picks[signal.value].named
        or signal in options.ranges
        or (signal is Signal.OUTCOME and not table.header.has_progress)
        for signal in columns
    }

    def telling(signal: Signal) -> Iterator[tuple[str, bool]]:
        small = signal in PERCENTAGES and signal not in options.ranges
        return ((cell, small) for cell in columns[signal].holding("[.,]"))

    counts = [] if is_date(next(keys["time"].holding(r"\d"), "")) else keys["time"].holding("[.,]")
    cells = chain(((cell, False) for cell in counts), *(telling(s) for s in columns if sure[s]))
    decimal, values = decimal_mark(cells) or options.decimal, {}
    for signal, column in columns.items():
        try:
            mark = decimal if sure[signal] else decimal or decimal_mark(telling(signal))
            if not sure[signal]:
                _require(keys, column.filled())
            unit = picks[signal.value].unit
            values[signal] = read_signal(
                path, signal, column, unit, options, mark, sure=sure[signal]
            )
        except InputError as error:
            if sure[signal]:
                raise
            log.warning(
                "%s: column '%s' is not read (%s); to insist, pass --column '%s=%s'",
                *(path, column.name, error, signal.value, column.name),
            )
    return values, decimal


def _require(keys: dict[str, Column], rows: Mask) -> None:
    for column in keys.values():
        for index in np.flatnonzero(rows & ~column.filled())[:1]:
            raise CellError(column, index, "is empty; fill it in on every row")


def _why_empty(table: Table, choice: Choice) -> str:
    if table.header.export is FOXGLOVE and choice.kinds():
        choose = f"choose series with --{FLAGS[Signal.STATUS]} TOPIC:FIELD and the like, from"
        return next(iter(table.unmet.values()), f"{choose} {', '.join(choice.kinds())}")
    return (
        f"there are no samples {'in the rows of --where' if choice.where else 'under the header'}"
    )


def _zone(choice: Choice, options: ReadOptions) -> tzinfo:
    try:
        return parse_zone(choice.zone) if choice.zone else options.time_zone or timezone.utc
    except ValueError:
        if options.time_zone:
            return options.time_zone
        raise InputError(
            f"this machine does not know the time zone '{choice.zone}'; install tzdata, or pass "
            "its offset, as in --time-zone +01:00"
        ) from None


def _groups(
    keys: dict[str, Column], live: Mask, supervisor: str
) -> Iterator[tuple[tuple[str, str], NDArray[np.intp]]]:
    """Each supervisor and mission, in order of appearance, with its rows."""
    rows = np.flatnonzero(live)
    codes, names = np.zeros(len(rows), np.int64), []
    for ours, default in zip(NAMES, (supervisor, "1"), strict=True):
        numbers: dict[str, int] = {}
        codes *= MAX_MISSIONS
        if ours in keys:
            codes += keys[ours].only(live).convert(partial(_number, numbers))[rows].astype(np.int64)
        names.append(list(numbers) or [default])
    distinct, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
    if len(distinct) > MAX_MISSIONS:
        raise InputError(f"has more than the limit of {MAX_MISSIONS:,} missions")
    parts = np.split(rows[np.argsort(codes, kind="stable")], np.cumsum(counts)[:-1])
    for index in np.argsort(firsts):
        person, mission = divmod(int(distinct[index]), MAX_MISSIONS)
        yield (names[0][person], names[1][mission]), parts[index]


def _number(numbers: dict[str, int], name: str) -> int:
    if numbers.setdefault(name, len(numbers)) == MAX_MISSIONS:
        raise ValueError(f"is past the limit of {MAX_MISSIONS:,} missions")
    return numbers[name]
