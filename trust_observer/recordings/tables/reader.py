"""Reads a mission table, which has a row for each moment with a sample."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from fnmatch import fnmatch
from pathlib import Path

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Handover
from trust_observer.core.mission import Mission
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.formats.output import as_text
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.robots import without_lone_robots
from trust_observer.recordings.tables import groups, times
from trust_observer.recordings.tables.advice import column_advice, conflict_warning
from trust_observer.recordings.tables.columns import TableColumns
from trust_observer.recordings.tables.exports import ECHO_OF_GOALS, FOXGLOVE, is_echo_of_goals
from trust_observer.recordings.tables.files import read_sheets
from trust_observer.recordings.tables.grid import (
    Column,
    Floats,
    Indices,
    Mask,
    require_filled,
)
from trust_observer.recordings.tables.header import (
    COLUMNS,
    WORK,
    Header,
    NoHeader,
    NotAMissionTable,
    find_header,
)
from trust_observer.recordings.tables.held import HeldCheck, without_repeats
from trust_observer.recordings.tables.order import order_warning
from trust_observer.recordings.tables.picks import NAMES, NO_COLUMN
from trust_observer.recordings.tables.samples import SignalValues, TableSamples, Texts
from trust_observer.recordings.tables.sheet import Sheet
from trust_observer.recordings.tables.signals import SignalReader
from trust_observer.recordings.tables.takeovers import lists_takeovers, with_releases
from trust_observer.recordings.tables.wide import to_long
from trust_observer.wiring.topics import FLAGS

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Table:
    """The missions of one sheet, and what reading it showed."""

    name: str
    title: str
    header: Header
    missions: list[Mission] = field(default_factory=list)
    names_supervisors: bool = False
    names_missions: bool = False
    participant: str = ""
    """The only name in a column such as `participant_id`. It helps to join files."""
    handovers: list[Handover] = field(default_factory=list)
    """With `--shifts`, each row on which the column of supervisors has a new name."""
    advice: list[str] = field(default_factory=list)
    """How to read columns that seem to be there under other names."""
    unmet: dict[str, str] = field(default_factory=dict)
    """By the column or series that a flag asks for and the table lacks: the message for that."""
    used_flags: set[str] = field(default_factory=set)

    @property
    def met(self) -> set[str]:
        """Our columns that the table has where a flag says."""
        return {ours for ours, pick in self.header.picks.items() if pick.asked} - set(self.unmet)

    @property
    def has_work(self) -> bool:
        return not self.header.items.keys().isdisjoint(WORK)


def read_table(path: Path, options: ReadOptions, supervisor: str = "1") -> list[Mission]:
    """The missions of a file's first table. `supervisor` names the person where no column does."""
    sheet = read_sheets(path, options.encoding)[0]
    return without_lone_robots(load_table(sheet, path, options, supervisor).missions)


def load_table(sheet: Sheet, path: Path, options: ReadOptions, supervisor: str) -> Table:
    """A fault in a table with neither status nor performance is `NotAMissionTable`."""
    kind: type[InputError] = InputError
    try:
        asked = _asked_names(path, sheet.title, options)
        names = {ours: list(own) for ours, own in asked.items()}
        long, header = _find_header(sheet, names, options)
        table = Table(sheet.name, sheet.title, header)
        for ours, own in names.items():
            found = {pick.asked for pick in header.items.get(ours, ())} | {NO_COLUMN}
            if found.isdisjoint(own):
                table.unmet[ours] = header.lacks(ours, names)
            elif any(pick.series for pick in header.items.get(ours, ())):
                found.update(own)
            table.used_flags |= {
                flag for name, flag in asked.get(ours, {}).items() if name in found
            }
        if table.unmet or not header.has_progress or header.export is FOXGLOVE or long is not sheet:
            kind = NotAMissionTable
        if header.is_estimates:
            raise NotAMissionTable("these are estimates, not a mission's samples")
        _TableReader(table, long, options).read(supervisor)
        table.advice = list(column_advice(header, names))
    except InputError as error:
        kind = type(error) if isinstance(error, NotAMissionTable) else kind
        cause = ECHO_OF_GOALS if is_echo_of_goals(sheet.text) else error
        raise kind(f"{sheet.name}: {cause}") from None
    if "outcome" in header.items and is_echo_of_goals(sheet.text):
        log.warning("%s: %s", sheet.name, ECHO_OF_GOALS)
    return table


def table_row(supervisor: str, mission: str, sample: Sample) -> list[str | float]:
    """One sample as a row under `COLUMNS`."""
    values = [sample.value if column == sample.signal.value else "" for column in COLUMNS[3:]]
    return [as_text(supervisor), as_text(mission), sample.time, *values]


def _asked_names(path: Path, title: str, options: ReadOptions) -> dict[str, dict[str, str]]:
    """By our column, each header that a flag names and that flag. Flags for this file win."""
    general: dict[str, dict[str, str]] = {}
    own: dict[str, dict[str, str]] = {}
    labels = path.name, path.stem, str(path), title
    for ours, theirs in reversed(options.columns):
        flag, (file, colon, header) = f"--column {ours}={theirs}", theirs.partition(":")
        general.setdefault(ours, {})[theirs] = flag
        if colon and any(label and fnmatch(label, file) for label in labels):
            own.setdefault(ours, {}).update({header: flag, theirs: flag})
    return general | own


def _find_header(
    sheet: Sheet, names: dict[str, list[str]], options: ReadOptions
) -> tuple[Sheet, Header]:
    """The header, and the sheet that it heads: a wide table's rows are first made one a trial."""
    try:
        header = find_header(sheet.text, names)
    except NoHeader as error:
        if not (long := to_long(sheet, names)):
            raise
        try:
            return long, find_header(long.text, names)
        except NoHeader:
            raise error from None
    if header.export is FOXGLOVE and options.topics:
        for signal, topic in options.topics.items():
            names.setdefault(signal.value, []).append(topic)
        header = find_header(sheet.text, names)
    return sheet, header


class _TableReader:
    """Fills a `Table` with its missions."""

    def __init__(self, table: Table, sheet: Sheet, options: ReadOptions) -> None:
        self._table, self._options, self._picks = table, options, table.header.picks
        self._columns = TableColumns(sheet, table.header, options.where)
        self._signals = SignalReader(sheet, table.header, options)
        self._time = self._columns.time()
        self._warnings: dict[str, str] = {}
        """By subject, so that a table with many missions gives each once."""
        self._held = HeldCheck()
        self._is_unit_assumed = self._lists_takeovers = False
        self._zone: tzinfo | None = None

    def read(self, supervisor: str) -> None:
        table, columns, picks = self._table, self._columns, self._picks
        sure = [ours for ours in NAMES if ours in picks and not picks[ours].is_synonym]
        named = {ours: columns.names(picks[ours]) for ours in sure}
        keys = [*(() if self._options.shifts else named.values()), *filter(None, [self._time])]
        signals = self._signals.read(columns, keys)
        table.unmet |= self._signals.unmet | columns.absent_keys()
        counted = np.logical_or.reduce([signal.counted for signal in signals])
        if not counted.any():
            raise InputError(self._why_empty(signals))
        rows = self._rows(signals, counted, keys)
        if self._options.shifts:
            seconds, missions = self._history(named, rows)
        else:
            seconds = self._seconds(rows)
            missions = list(self._missions(named, rows, counted, seconds, signals))
        self._set_clocks(seconds, [own for _, _, own in missions], signals)
        robots = self._robots(rows, [own for _, _, own in missions])
        whole = TableSamples(seconds, signals, robots, columns.tasks())
        self._lists_takeovers = lists_takeovers(signals)
        for person, name, own in missions:
            if (read := own[rows[own]]).size:
                samples = whole.on(read[np.argsort(seconds[read], kind="stable")])
                self._add_mission(person or supervisor, name or "1", samples)
        table.used_flags |= self._signals.used_flags | {str(rule) for rule in columns.met_rules()}
        table.used_flags |= {f"--held {signal.signal.value}" for signal in signals}
        for warning in filter(None, (*self._warnings.values(), *self._held.warnings())):
            log.warning("%s: %s", table.name, warning)

    def _rows(self, signals: Sequence[SignalValues], counted: Mask, keys: Sequence[Column]) -> Mask:
        """The rows to read. One in which nothing counts may lack its time or a name."""
        ignored = np.logical_or.reduce([signal.ignored for signal in signals]) & ~counted
        for key in keys if ignored.any() else ():
            has_key = key.matches(re.compile(r"\d" if key is self._time else ".").search)
            if (lacking := np.flatnonzero(ignored & ~has_key)).size:
                log.info(
                    "%s: passed over %d rows that have no '%s' and no value that counts, such as "
                    "row %d",
                    *(self._table.name, len(lacking), key.name, key.rows[lacking[0]]),
                )
            ignored &= has_key
        require_filled(filter(None, [self._time]), counted)
        rows: Mask = counted | ignored
        return rows

    def _seconds(self, rows: Mask) -> Floats:
        """Each row's time as it is written, or else its place."""
        table, columns = self._table, self._columns
        if self._time is None:
            return np.arange(1.0, len(columns) + 1)
        time, decimal = self._time.only(rows), self._signals.decimal
        seconds, self._is_unit_assumed, used_flags, self._zone = times.read_times(
            table.name, time, table.header, self._options, decimal, columns.zone
        )
        table.used_flags |= used_flags
        return seconds

    def _history(
        self, named: Mapping[str, Column], rows: Mask
    ) -> tuple[Floats, list[groups.Group]]:
        """The times, and all the rows as one mission. A name holds until the next name."""
        on_duty = rows | self._columns.trials()
        if self._time:
            on_duty = rows | (on_duty & self._time.matches(re.compile(r"\d").search))
        guessed = map(self._columns.names, self._table.header.items.get("supervisor", ()))
        people = named.get("supervisor") or next((c for c in guessed if c.filled().any()), None)
        seconds = self._seconds(rows | (on_duty & people.filled()) if people else rows)
        if people:
            self._table.names_supervisors = True
            self._table.handovers = groups.handovers(people, on_duty, seconds)
        return seconds, [(None, None, np.flatnonzero(rows))]

    def _missions(
        self,
        named: Mapping[str, Column],
        rows: Mask,
        counted: Mask,
        seconds: Floats,
        signals: Sequence[SignalValues],
    ) -> Iterator[groups.Group]:
        """Each mission's names and rows. Where rows are counted as time, empty trials count too."""
        people, missions = named.get("supervisor") or self._guessed_people(counted), None
        require_filled(filter(None, [people]), counted)
        if self._time is None:
            rows = rows | self._columns.trials()
        supervisors = groups.NameColumn(people, "supervisor", rows) if people else None
        if supervisors:
            rows = rows & (supervisors.codes >= 0)
        column = named.get("mission")
        if column and not self._names_tasks(column, supervisors, rows, seconds, signals):
            require_filled([column], counted)
            missions = groups.NameColumn(column, "mission", rows)
            rows = rows & (missions.codes >= 0)
        self._table.names_supervisors, self._table.names_missions = bool(people), bool(missions)
        return groups.mission_rows(supervisors, missions, rows)

    def _guessed_people(self, rows: Mask) -> Column | None:
        """The column of supervisors, if one with another header holds several people."""
        table = self._table
        columns = list(map(self._columns.names, table.header.items.get("supervisor", ())))
        people = groups.people_column(table.name, columns, rows)
        if people and len(people.names) > 1:
            log.info(
                "%s: column '%s' is read as the supervisor; if it does not name people, pass "
                "--column supervisor=none",
                *(table.name, people.column.name),
            )
            return people.column
        table.participant = "".join(people.names) if people else ""
        return None

    def _names_tasks(
        self,
        column: Column,
        supervisors: groups.NameColumn | None,
        rows: Mask,
        seconds: Floats,
        signals: Sequence[SignalValues],
    ) -> bool:
        """Whether the column of missions names tasks, as fleet software often has it."""
        outcomes = next((own for own in signals if own.signal is Signal.OUTCOME), None)
        if self._picks["mission"].asked or self._table.header.has_progress or not outcomes:
            return False
        people = (own for _, _, own in groups.mission_rows(supervisors, None, rows))
        if not groups.names_tasks(column, people, outcomes.counted, seconds):
            return False
        log.info(
            "%s: column '%s' changes with every task, so it is not read as the mission; to insist, "
            "pass --column 'mission=%s'",
            *(self._table.name, column.name, column.name),
        )
        return True

    def _robots(self, rows: Mask, missions: Sequence[Indices]) -> Texts | None:
        if not (pick := self._picks.get("robot")):
            return None
        column = self._columns.names(pick)
        return groups.robots_by_row(self._table.name, column, rows, missions, bool(pick.asked))

    def _set_clocks(
        self, seconds: Floats, missions: Sequence[Indices], signals: Sequence[SignalValues]
    ) -> None:
        """Put each mission's `seconds` on one clock of its own."""
        if (time := self._time) is None:
            for own in () if self._options.shifts else missions:
                seconds[own] = np.arange(1, len(own) + 1)
            return
        for own in missions:
            times.refuse_midnight(time, own, seconds[own])
            if not self._options.shifts:  # A history may pause for months.
                seconds[own] = times.on_first_clock(self._table.name, seconds[own])
            if self._is_unit_assumed and not self._warnings.get("unit"):
                self._warnings["unit"] = times.unit_warning(time.name, seconds[own])
        self._warnings["order"] = self._order_warning(time, seconds, missions, signals)

    def _order_warning(
        self,
        time: Column,
        seconds: Floats,
        missions: Sequence[Indices],
        signals: Sequence[SignalValues],
    ) -> str:
        """A table may list signal after signal, or robot after robot, so one of each is checked."""
        main = max(signals, key=lambda s: (np.count_nonzero(s.counted), s.signal is Signal.OUTCOME))
        has_value = main.counted | main.ignored
        runs = [rows[has_value[rows]] for rows in missions]
        if "robot" in self._picks:
            robots = np.array(list(self._columns.names(self._picks["robot"]).cells()), object)
            runs = [rows[robots[rows] == robots[rows[0]]] for rows in runs if len(rows)]
        is_trials = any(
            s.signal is Signal.OUTCOME and s.counted.sum() > 0.7 * has_value.sum() for s in signals
        )
        return order_warning(time, seconds, runs, self._columns.unread, is_trials=is_trials)

    def _add_mission(self, supervisor: str, name: str, samples: TableSamples) -> None:
        table = self._table
        counted = samples.times[np.logical_or.reduce([own.counted for own in samples.signals])]
        if not len(counted):
            log.warning("%s: no value counts in mission %s of %s", table.name, name, supervisor)
            return
        samples = without_repeats(samples, self._options.held)
        self._held.add(samples)
        # Many rows with one stamp are a fault of the times, which the check of plausibility names.
        may_conflict = table.header.unread and (counted[0] < counted[-1] or len(counted) < 3)
        if may_conflict and "conflict" not in self._warnings and samples.has_conflicts():
            self._warnings["conflict"] = conflict_warning(table.header)
        if self._lists_takeovers:
            samples = with_releases(samples)
        mission = Mission(
            supervisor, name, samples, float(counted[0]), float(counted[-1]), table.name
        )
        robots = () if samples.robots is None else sorted(set(samples.robots.tolist()) - {""})
        table.missions.append(
            replace(mission, robots=tuple(robots), ignored=samples.ignored(), zone=self._zone)
        )

    def _why_empty(self, signals: Sequence[SignalValues]) -> str:
        table, kinds = self._table, self._columns.kinds()
        if table.header.export is FOXGLOVE and kinds:
            choose = f"choose series with --{FLAGS[Signal.STATUS]} TOPIC:FIELD and the like, from"
            return next(iter(table.unmet.values()), f"{choose} {', '.join(kinds)}")
        for lack in table.unmet.values():
            return lack
        for signal in signals:
            if signal.notes is not None and signal.ignored.any():
                return f"no value counts: {signal.notes[signal.ignored][0]}"
        place = "in the rows of --where" if self._columns.where else "under the header"
        return f"there are no samples {place}"
