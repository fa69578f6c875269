"""Checks that each flag has an input that it applies to."""

import logging
from collections.abc import Collection, Iterator, Sequence

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.exports import FOXGLOVE
from trust_observer.recordings.tables.picks import NO_COLUMN
from trust_observer.recordings.tables.reader import Table
from trust_observer.wiring.topics import FLAGS

log = logging.getLogger(__name__)

_WHY_UNUSED = {
    "--column": "no table is read from that column",
    "--where": "no table has such a row for that signal",
    "--held": "no table has that column",
    "--time-unit": "no table has times that are numbers of no stated unit",
    "--time-zone": "no input has dates",
    "--date-order": "no table has dates whose order is open",
    "--decimal": "each table shows its own decimal mark",
}


def check_columns(
    tables: Sequence[Table], options: ReadOptions, *, has_bags: bool, is_named: bool
) -> None:
    """Refuse a column or topic that no input has. `is_named` if the user named some table."""
    if not tables:
        return
    asked = [ours for ours, theirs in options.columns if theirs != NO_COLUMN]
    if not has_bags and (options.topics or options.actions):
        if not options.actions and any(table.header.export is FOXGLOVE for table in tables):
            asked += [signal.value for signal in options.topics]
        elif is_named:
            raise InputError(
                f"{tables[0].name} is a table, which has no topics; use --column to name columns"
            )
        else:
            log.warning("no input is a bag, so the flags that name topics are not used")
    for ours in asked:
        lacking = [table for table in tables if ours in table.unmet]
        if lacking and not any(ours in table.met for table in tables):
            message = f"{lacking[0].name}: {lacking[0].unmet[ours]}"
            if is_named or not has_bags:
                raise InputError(message)
            log.warning("%s", message)
    for rule in options.where:
        if not any(table.header.exactly(rule.column) for table in tables):
            raise InputError(f"--where: no table has a column '{rule.column}', spelt so")


def warn_of_unused(tables: Sequence[Table], bags: Sequence[Mission], options: ReadOptions) -> None:
    """Warn of each flag that changed nothing. `bags` are the missions that came from bags."""
    used = {flag for table in tables for flag in table.used_flags}
    shown = {"--time-zone" for mission in bags if mission.zone}
    for flag in _table_flags(options):
        if flag not in used | shown:
            why = _WHY_UNUSED[flag.split()[0]]
            why = why if tables or flag == "--time-zone" else "no input is a table"
            log.warning("%s is not used, as %s", flag, why)
    if not tables and options.encoding:
        log.warning("--encoding is not used, as no input is a table")
    for flag, why in _unused_signal_flags(used, bags, options):
        log.warning("%s is not used, as %s", flag, why)
    paces = {options.trigger.min_interval} - {Trigger().min_interval}
    for flag, is_given in (("--msg", options.definitions), ("--min-interval", paces)):
        if is_given and not bags:
            log.warning("%s is not used, as no input is a bag", flag)


def _table_flags(options: ReadOptions) -> Iterator[str]:
    yield from (f"--column {ours}={theirs}" for ours, theirs in options.columns)
    yield from map(str, options.where)
    yield from (f"--held {ours}" for ours in options.held)
    for name in ("time_unit", "time_zone", "date_order", "decimal"):
        if getattr(options, name):
            yield "--" + name.replace("_", "-")


def _unused_signal_flags(
    used: Collection[str], bags: Sequence[Mission], options: ReadOptions
) -> Iterator[tuple[str, str]]:
    """Each of the flags such as `--reports-range` that nothing uses, with the reason."""
    for signal, name in FLAGS.items():
        keys = [*["range"] * (signal in options.ranges), *options.details.get(signal, {})]
        flags = [f"--{name}-{key.replace('_', '-')}" for key in keys]
        unused = [flag for flag in flags if flag not in used]
        if not unused or (bags and signal in options.topics) or _has_signal(bags, signal):
            continue
        for flag in unused:
            if f"--{name}-range" not in used:
                cure = f"--column {signal.value}=NAME" if used else f"--{name} TOPIC:FIELD"
                yield flag, f"no input has {name}; choose it with {cure}"
            elif flag.endswith("-states"):
                yield flag, f"no table's {signal.value} holds such states"
            else:
                yield flag, "it is only for bags"


def _has_signal(missions: Sequence[Mission], signal: Signal) -> bool:
    streams = (stream for mission in missions for stream in (mission.ignored, mission.samples))
    return any(sample.signal is signal for stream in streams for sample in stream)
