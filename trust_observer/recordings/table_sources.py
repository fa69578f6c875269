"""Reads the sources that are tables, and passes over those in a folder that are not."""

import logging
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.people import PER_FOLDER, is_one_person
from trust_observer.recordings.sources import Recording
from trust_observer.recordings.tables.files import read_sheets
from trust_observer.recordings.tables.header import NoHeader, NotAMissionTable
from trust_observer.recordings.tables.picks import SIGNALS
from trust_observer.recordings.tables.reader import Table, load_table

log = logging.getLogger(__name__)


def read_tables(
    owners: Mapping[Recording, str], options: ReadOptions, *, has_bags: bool
) -> dict[Table, Recording]:
    """Each table with its source. `owners` says whose each is, where no column does."""
    tables: dict[Table, Recording] = {}
    faults = []
    for source, owner in owners.items():
        try:
            tables |= dict.fromkeys(_tables_in(source, owner, options), source)
        except InputError as error:
            if source.named or not (source.is_incidental or isinstance(error, NotAMissionTable)):
                raise
            faults.append(error)
            log.warning("passed over %s", error)
    if not (tables or has_bags):
        cause = f"; {faults[0]}" if faults else ""
        raise InputError(f"none of the files is a mission table or a bag{cause}")
    return _without_copies(tables)


def _tables_in(source: Recording, owner: str, options: ReadOptions) -> list[Table]:
    """A file with several sheets is read as a folder of them would be."""
    tables, faults = [], []
    for sheet in [source.sheet] if source.sheet else read_sheets(source.path, options.encoding):
        try:
            tables.append(load_table(sheet, source.path, options, owner))
        except NotAMissionTable as error:
            faults.append(error)
    if not tables:
        raise min(faults, key=lambda fault: isinstance(fault, NoHeader))
    for fault in faults:
        log.warning("passed over %s", fault)
    for mission in (m for table in tables for m in table.missions if source.is_incidental):
        replace(mission, is_history=options.shifts).steps(
            1.0
        )  # Raises if the times cannot be a mission's.
    if sum(table.has_work for table in tables) > 1:
        _name_by_title([table for table in tables if table.has_work], source)
    return tables


def _name_by_title(tables: list[Table], source: Recording) -> None:
    """The titles of a file's sheets name either people, or one person's missions."""
    one: bool | None = source.person_per == PER_FOLDER
    if source.person_per is None:
        titles = [Path(table.title.replace("/", " ")) for table in tables]
        one = is_one_person(Path(source.person or source.path.stem), titles)
    if one is None and not (source.person or all(table.names_supervisors for table in tables)):
        log.info(
            "each sheet of %s is taken as another person's; if they are one's, pass "
            "--person-per folder",
            source.path,
        )
    is_one = bool(source.person) if one is None else one
    for table in (table for table in tables if not table.names_supervisors):
        if not is_one:
            table.missions = [replace(m, supervisor=table.title) for m in table.missions]
        elif not table.names_missions:
            table.missions = [replace(m, name=table.title) for m in table.missions]


def _without_copies(tables: dict[Table, Recording]) -> dict[Table, Recording]:
    """A folder often holds a workbook beside the CSV file that was exported from it."""
    incidental = [table for table, source in tables.items() if source.is_incidental]
    if not incidental:
        return tables
    kept = {table: source for table, source in tables.items() if not source.is_incidental}
    contents = {
        _content(m, source): table for table, source in kept.items() for m in table.missions
    }
    stems = {source.path.with_suffix(""): table for table, source in kept.items()}
    for table in incidental:
        source = tables[table]
        originals = [contents.get(_content(mission, source)) for mission in table.missions]
        twin = stems.get(source.path.with_suffix(""))
        if twin and table.name == str(source.path) and _signals(table) <= _signals(twin):
            originals = [twin]
        if all(originals) and (original := originals[0]):
            log.warning("passed over %s, as it seems to be a copy of %s", table.name, original.name)
        else:
            kept[table] = source
    return {table: source for table, source in tables.items() if table in kept}


def _content(mission: Mission, source: Recording) -> Hashable:
    samples = tuple((round(s.time, 2), s.signal, round(s.value, 2)) for s in mission.samples)
    return source.person, hash(samples)


def _signals(table: Table) -> set[str]:
    return set(table.header.items).intersection(SIGNALS)
