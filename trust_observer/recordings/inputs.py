"""Reads all of a user's tables and bags as missions. A flag applies to the inputs that it fits."""

import logging
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import timezone
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.recordings import flags, shifts, studies
from trust_observer.recordings.bags.flags import listed
from trust_observer.recordings.joining import Part, join
from trust_observer.recordings.names import Spellings
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.people import PER_FILE
from trust_observer.recordings.plausibility import doubts
from trust_observer.recordings.robots import with_robots_renamed, without_lone_robots
from trust_observer.recordings.sources import Recording, find_sources, source_files
from trust_observer.recordings.table_sources import read_tables
from trust_observer.recordings.tables.reader import Table
from trust_observer.recordings.tables.times import is_since_1970
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.routes import absolute
from trust_observer.wiring.tasks.action_status import ACTIONLIB_TOPIC, STATUS_TOPIC

__all__ = ["find_sources", "read_missions", "source_files"]

log = logging.getLogger(__name__)


def read_missions(sources: Sequence[Recording], options: ReadOptions) -> list[Mission]:
    """The missions in the sources. Files that each hold a part of one mission are joined."""
    bags = [source for source in sources if source.is_bag]
    owners = {source: _owner(source, sources) for source in sources}
    table_owners = {source: owner for source, owner in owners.items() if not source.is_bag}
    tables = read_tables(table_owners, options, has_bags=bool(bags))
    is_named = any(source.named for source in tables.values())
    flags.check_columns(list(tables), options, has_bags=bool(bags), is_named=is_named)

    parts: dict[Recording, list[Part]] = {source: [] for source in sources}
    histories = list(_histories(bags))
    bag_options = _options_by_bag([[bag.path for bag in own] for own in histories], tables, options)
    for first, *later in histories:
        owner = _owner(first, [source for source in sources if source not in later])
        read = _read_bags([first, *later], bag_options[first.path], owner)
        parts[first] = list(map(Part, read))
    from_bags = [part.mission for bag in bags for part in parts[bag]]
    table_parts = {table: _parts(table, source, tables) for table, source in tables.items()}
    for table, source in tables.items():
        parts[source] += table_parts[table]
    every = [part for own in parts.values() for part in own]
    people = Spellings("supervisor")
    _unify_spellings(every, from_bags, people)
    listed_handovers = [
        own._replace(supervisor=people(own.supervisor)) for t in tables for own in t.handovers
    ]
    # Where a table says who was on duty when, no file needs to be matched with another.
    missions = [part.mission for part in every] if listed_handovers else join(every)
    if options.shifts:
        missions = [shifts.in_turns(missions, listed_handovers)]

    if not any(part.has_work for part in every):
        _check_reports_alone(tables)
    for table, own in table_parts.items():
        if not any(
            part.joined or part.additions for part in own
        ):  # Another file may have the column.
            for advice in table.advice:
                log.warning("%s: %s", table.name, advice)
    flags.warn_of_unused(list(tables), from_bags, options)
    if not listed_handovers:
        _mention_people(parts)
    time_columns = {t.name: t.header.cells[t.header.picks["time"].at] for t in tables}
    for doubt in doubts(missions, time_columns):
        log.warning("%s", doubt)
    studies.mention_cut(missions)
    missions = studies.with_namesakes_apart(missions, sources[0].person_per)
    recorded_robots = {robot for mission in from_bags for robot in mission.robots}
    return _with_distinct_names(without_lone_robots(missions, keep=recorded_robots))


def _owner(source: Recording, sources: Sequence[Recording]) -> str:
    return source.person or (source.path.resolve().stem if len(sources) > 1 else "1")


def _histories(bags: Sequence[Recording]) -> Iterator[list[Recording]]:
    """The bags that are read as one. Those that are said to be different people's never are."""
    if len(bags) < 2 or bags[0].person_per == PER_FILE:
        yield from ([bag] for bag in bags)
        return
    from trust_observer.recordings.bags.history import histories

    for person in dict.fromkeys(bag.person for bag in bags):
        own = {bag.path: bag for bag in bags if bag.person == person}
        yield from ([own[path] for path in paths] for paths in histories(list(own)))


def _read_bags(bags: Sequence[Recording], options: ReadOptions, owner: str) -> list[Mission]:
    # Imported here because rosbags is slow to load, and tables do not need it.
    from trust_observer.recordings.bags.reader import read_bag

    known = bool(bags[0].person and not bags[0].guessed)
    read = read_bag([bag.path for bag in bags], options, owner, known=known)
    zone = options.time_zone or timezone.utc
    return [replace(own, zone=zone) if is_since_1970(own.start) else own for own in read]


def _options_by_bag(
    histories: Sequence[Sequence[Path]], tables: Collection[Table], options: ReadOptions
) -> dict[Path, ReadOptions]:
    """Each bag's options, without the topics and actions that it lacks and another input has.

    The bags of one history count as one, under the path of the first.
    """
    bags = {own[0]: own for own in histories}
    topics = {
        signal: {part: absolute("", part.partition(":")[0]) for part in listed(text)}
        for signal, text in options.topics.items()
    }
    actions = {name: absolute("", InputSettings.of_action(name).action) for name in options.actions}
    in_tables = [s for s in topics if any(s.value in table.met for table in tables)]
    elsewhere = {topic for signal in in_tables for topic in topics[signal].values()}
    if not (topics or actions) or not (elsewhere or len(bags) > 1):
        return dict.fromkeys(bags, options)
    # Imported here because rosbags is slow to load, and tables do not need it.
    from trust_observer.recordings.bags.storage import topic_names

    held = {bag: _with_actions(set().union(*map(topic_names, own))) for bag, own in bags.items()}
    wanted = set(actions.values()).union(*(parts.values() for parts in topics.values()))
    found = elsewhere.union(*held.values()) & wanted
    fitted = {}
    for bag, names in held.items():
        if lacking := found - names:
            log.info("%s has no %s", bag, " or ".join(sorted(lacking)))
        kept = {
            signal: ",".join(part for part, topic in parts.items() if topic not in lacking)
            for signal, parts in topics.items()
        }
        excused = [signal for signal, text in kept.items() if not text]
        fitted[bag] = replace(
            options,
            topics={s: text for s, text in kept.items() if s not in excused},
            ranges={s: ends for s, ends in options.ranges.items() if s not in excused},
            details={s: more for s, more in options.details.items() if s not in excused},
            actions=tuple(name for name, action in actions.items() if action not in lacking),
        )
    return fitted


def _with_actions(topics: set[str]) -> set[str]:
    """The topics, and the actions of ROS 2 or ROS 1 whose statuses they may be."""
    return topics | {t.removesuffix(end) for t in topics for end in (STATUS_TOPIC, ACTIONLIB_TOPIC)}


def _parts(table: Table, source: Recording, tables: Collection[Table]) -> list[Part]:
    # A participant's column that we took up unasked must not be the cause of an error.
    has_guess = any(
        t.names_supervisors and t.header.items["supervisor"][0].is_synonym for t in tables
    )
    return [
        Part(
            mission,
            mission.supervisor if table.names_supervisors else None,
            mission.name if table.names_missions else None,
            participant=table.participant,
            alone=table.has_work,
            needed=source.named and not has_guess,
        )
        for mission in table.missions
    ]


def _unify_spellings(
    parts: Sequence[Part], from_bags: Sequence[Mission], people: Spellings
) -> None:
    """Give each name one spelling in all files. A robot is spelt as in its namespace."""
    missions, robots = Spellings("mission"), Spellings("robot")
    recorded = {robot: robot for mission in from_bags for robot in mission.robots}
    for robot in recorded:
        robots(robot)
    for part in parts:
        names = {robot: recorded.get(robot) or robots(robot) for robot in part.mission.robots}
        mission = with_robots_renamed(part.mission, names)
        part.name = part.name and missions(part.name)
        part.mission = replace(
            mission, supervisor=people(mission.supervisor), name=part.name or mission.name
        )
        part.supervisor = part.supervisor and part.mission.supervisor


def _check_reports_alone(tables: dict[Table, Recording]) -> None:
    """With nothing on the robot, a column probably has another name."""
    for table, source in tables.items():
        if not table.has_work:
            lack = f"{table.name}: {table.header.lacks('status', {})}, or add the robot's file"
            is_fatal = source.named or not any(other.has_work for other in tables)
            if is_fatal and "trust" not in table.met:
                raise InputError(lack)
            log.warning("%s", lack)


def _mention_people(parts: dict[Recording, list[Part]]) -> None:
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


def _with_distinct_names(missions: list[Mission]) -> list[Mission]:
    """Where the names of two missions collide, add the file's."""
    counts = Counter((mission.supervisor, mission.name) for mission in missions)
    return [
        replace(m, name=f"{m.name} ({m.source})") if counts[m.supervisor, m.name] > 1 else m
        for m in missions
    ]
