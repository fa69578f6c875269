"""Reads all of a user's tables and bags as missions. A flag applies to the inputs that it fits."""

import logging
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.recordings.bags.layout import is_bag
from trust_observer.recordings.joining import Part, join
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.sources import Source, find_sources, holds_estimates, source_files
from trust_observer.recordings.tables.exports import FOXGLOVE
from trust_observer.recordings.tables.header import NAMES, WORK, NotAMissionTable
from trust_observer.recordings.tables.reader import Table, load_table
from trust_observer.wiring.wire import Wire

__all__ = ["find_sources", "read_missions", "source_files"]

log = logging.getLogger(__name__)


def read_missions(sources: Sequence[Source], options: ReadOptions) -> list[Mission]:
    """Files that each hold a part of one mission are joined."""
    bags = dict.fromkeys(source.path for source in sources if is_bag(source.path))
    tables = _read_tables([s for s in sources if s.path not in bags], sources, options)
    _check_flags(tables, bool(bags), options)
    fitted = _options_by_bag(list(bags), tables, options)
    parts: dict[Source, list[Part]] = {}
    for source in sources:
        if source in tables:
            parts[source] = _parts(tables[source], source)
        elif source.path in fitted:
            # Imported here because rosbags is slow to load, and tables do not need it.
            from trust_observer.recordings.bags.reader import read_bag

            owner, known = _owner(source, sources), bool(source.person and not source.guessed)
            found = read_bag(source.path, fitted[source.path], owner, known=known)
            parts[source] = [Part(mission) for mission in found]
    every = [part for own in parts.values() for part in own]
    missions = join(every)
    if not any(part.has_work for part in every):
        _check_reports_alone(tables)
    for source, table in tables.items():
        _advise(table, parts[source])
    _mention_people(parts)
    _mention_tables_in_bags(bags, sources)
    return _with_distinct_names(missions)


def _owner(source: Source, sources: Sequence[Source]) -> str:
    return source.person or (source.path.resolve().stem if len(sources) > 1 else "1")


def _read_tables(
    files: Sequence[Source], sources: Sequence[Source], options: ReadOptions
) -> dict[Source, Table]:
    tables, faults = {}, []
    for source in files:
        try:
            tables[source] = load_table(source.path, options, _owner(source, sources))
        except NotAMissionTable as error:
            if source.named:
                raise
            if not holds_estimates(source.path):
                faults.append(error)
                log.warning("passed over %s", error)
    if len(files) == len(sources) and not tables:
        cause = f"; {faults[0]}" if faults else ""
        raise InputError(f"none of the files is a mission table or a bag{cause}")
    return tables


def _check_flags(tables: dict[Source, Table], has_bags: bool, options: ReadOptions) -> None:
    """A flag that fits no input is a mistake."""
    if not tables:
        return
    first, named = next(iter(tables.values())), any(source.named for source in tables)
    asked = [ours for ours, _ in options.columns]
    if not has_bags and (options.topics or options.actions):
        if not options.actions and any(
            table.header.export is FOXGLOVE for table in tables.values()
        ):
            asked += [signal.value for signal in options.topics]
        elif named:
            raise InputError(
                f"{first.path} is a table, which has no topics; use --column to name columns"
            )
        else:
            log.warning("no input is a bag, so the flags that name topics are not used")
    for ours in asked:
        if not any(ours in table.met for table in tables.values()):
            table = next(table for table in tables.values() if ours in table.unmet)
            if named or not has_bags:
                raise InputError(f"{table.path}: {table.unmet[ours]}")
            log.warning("%s: %s", table.path, table.unmet[ours])
    for rule in options.where:
        if all(rule.column not in table.header.cells for table in tables.values()):
            raise InputError(f"--where: no table has a column '{rule.column}', spelt so")


def _options_by_bag(
    bags: Sequence[Path], tables: dict[Source, Table], options: ReadOptions
) -> dict[Path, ReadOptions]:
    """Each bag is excused the topics that it lacks and another input has."""
    topics = {s: _absolute(text.partition(":")[0]) for s, text in options.topics.items()}
    actions = {name: _absolute(Wire.of_action(name).topic) for name in options.actions}
    elsewhere = {topics[s] for s in topics for table in tables.values() if s.value in table.met}
    if not (topics or actions) or not (elsewhere or len(bags) > 1):
        return dict.fromkeys(bags, options)
    # Imported here because rosbags is slow to load, and tables do not need it.
    from trust_observer.recordings.bags.storage import topic_names

    held = {bag: topic_names(bag) for bag in bags}
    found = elsewhere.union(*held.values()) & {*topics.values(), *actions.values()}
    fitted = {}
    for bag, names in held.items():
        if lacking := found - names:
            log.info("%s has no %s", bag, " or ".join(sorted(lacking)))
        excused = [signal for signal, topic in topics.items() if topic in lacking]
        fitted[bag] = replace(
            options,
            topics={s: text for s, text in options.topics.items() if s not in excused},
            ranges={s: ends for s, ends in options.ranges.items() if s not in excused},
            details={s: more for s, more in options.details.items() if s not in excused},
            actions=tuple(name for name, topic in actions.items() if topic not in lacking),
        )
    return fitted


def _absolute(topic: str) -> str:
    return "/" + topic.strip("/")


def _parts(table: Table, source: Source) -> list[Part]:
    picks = table.header.picks
    has_supervisor, has_name = (name in picks for name in NAMES)
    return [
        Part(
            mission,
            mission.supervisor if has_supervisor else None,
            mission.name if has_name else None,
            alone=not _has_no_work(table),
            needed=source.named,
        )
        for mission in table.missions
    ]


def _check_reports_alone(tables: dict[Source, Table]) -> None:
    """With nothing on the robot, a column probably has another name."""
    for source, table in tables.items():
        picks = table.header.picks
        if _has_no_work(table):
            lack = f"{table.path}: {table.header.lacks('status', {})}, or add the robot's file"
            asked = "trust" in picks and picks["trust"].named
            if not asked and (source.named or all(map(_has_no_work, tables.values()))):
                raise InputError(lack)
            log.warning("%s", lack)


def _has_no_work(table: Table) -> bool:
    return table.header.picks.keys().isdisjoint(WORK)


def _advise(table: Table, parts: Sequence[Part]) -> None:
    """Another file may well give what this one lacks."""
    whole = not any(part.joined or part.guests for part in parts)
    for column, advice in table.advice.items():
        if whole or (column in NAMES and "two values" in advice):
            log.warning("%s: %s", table.path, advice)


def _mention_people(parts: dict[Source, list[Part]]) -> None:
    """Say whose the files were taken to be, where nothing but their names tells."""
    unnamed = [
        source
        for source, own in parts.items()
        for part in own[:1]
        if source.guessed
        and not (part.supervisor or part.joined)
        and part.mission.supervisor in (source.person, source.path.resolve().stem)
    ]
    if len(unnamed) < 2:
        return
    if unnamed[0].person:
        log.info(
            "the files in %s are taken as one person's; if they are not, pass --person-per file",
            unnamed[0].person,
        )
    else:
        log.info(
            "each file is taken as another person's; if they are one's, pass --person-per folder"
        )


def _mention_tables_in_bags(bags: Iterable[Path], sources: Sequence[Source]) -> None:
    read = {source.path.resolve() for source in sources}
    for path in (path for bag in bags if bag.is_dir() for path in sorted(bag.glob("[!.]*.[ct]sv"))):
        if path.resolve() not in read and os.access(path, os.R_OK) and not holds_estimates(path):
            log.info("%s is inside a bag, so it is read only if you name it too", path)


def _with_distinct_names(missions: list[Mission]) -> list[Mission]:
    """Where the names of two missions collide, add the file's."""
    counts = Counter((mission.supervisor, mission.name) for mission in missions)
    return [
        replace(m, name=f"{m.name} ({m.source})") if counts[m.supervisor, m.name] > 1 else m
        for m in missions
    ]
