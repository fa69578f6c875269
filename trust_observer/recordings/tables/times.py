"""A table's times in seconds: their unit, their dates, and corrections of their clock."""

import logging
from datetime import datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.mission import MAX_SPAN
from trust_observer.recordings.tables.cells import parse_number
from trust_observer.recordings.tables.dates import date_order, is_date, parse_date, zone_in_date
from trust_observer.recordings.tables.grid import Column, Floats, Indices, Mask
from trust_observer.recordings.tables.header import Header
from trust_observer.recordings.tables.options import TableOptions
from trust_observer.recordings.tables.picks import TIME_UNITS
from trust_observer.recordings.tables.zones import has_abbreviations, is_abbreviation, parse_zone
from trust_observer.wiring.leaps import Leaps

log = logging.getLogger(__name__)

UNIT_NAMES = ("s", "ms", "us", "ns", "min", "h", "serial")
"""The last is a spreadsheet's date shown as a number: days since 30 December 1899."""
_SERIAL_1970 = 25569
_EPOCH_RANGE = (6e8, 4.2e9)
"""Seconds from 1970 to about 1990 and 2100. A count falls in here in one unit at most."""
_YEAR_LAST = r"(?<![\d:])\d\d?[-/.] ?\d\d?[-/.] ?\d\d"
_MOST_LEAPS = 4
_HOUR = 3600


class Times(NamedTuple):
    seconds: Floats
    """By row, and NaN for an empty cell."""
    is_assumed: bool = False
    """Whether nothing but the default says that the numbers are seconds."""
    used_flags: frozenset[str] = frozenset()
    """The flags about times that this column has a use for."""
    zone: tzinfo | None = None
    """The zone in which to show them, if they are dates or times of day."""


def read_times(
    table: str,
    column: Column,
    header: Header,
    options: TableOptions,
    decimal: str | None,
    zone: str,
) -> Times:
    """The column's numbers and dates as seconds. `zone` is the one that the table itself names."""
    stated = header.picks["time"].unit
    if stated not in TIME_UNITS and not options.time_unit:
        raise InputError(
            f"unknown unit of time '{stated}'; pass --time-unit with one of {', '.join(UNIT_NAMES)}"
        )
    local = _local_zone(zone, options)
    times, is_count, used = _parse(column, options, decimal, local)
    unit = stated if stated in TIME_UNITS else ""
    if is_count.any():
        known = header.export.unit(column.name)
        if not unit and (known or not options.time_unit):
            unit = known or _epoch_unit(float(times[is_count].max()))
            if unit not in ("", "s"):
                log.info("%s: the times in '%s' are read as %s", table, column.name, unit)
        unit = unit or options.time_unit
        if TIME_UNITS.get(unit) == TIME_UNITS.get(options.time_unit):
            used.add("--time-unit")
        if unit == "serial":
            times[is_count] = _from_serial(times[is_count], local or timezone.utc)
        else:
            times[is_count] = _in_seconds(times[is_count], TIME_UNITS[unit])
    shown = _shown_zone(column, times, options.time_zone or local)
    if shown and shown is options.time_zone:
        used.add("--time-zone")
    return Times(times, not unit and bool(is_count.any()), frozenset(used), shown)


def is_since_1970(seconds: float) -> bool:
    """Whether a time is a date on the wall clock, and not the seconds since a run began."""
    return _EPOCH_RANGE[0] <= seconds <= _EPOCH_RANGE[1]


def _shown_zone(column: Column, times: Floats, given: tzinfo | None) -> tzinfo | None:
    """The zone in which the table's times read as they were written, unless another is `given`."""
    first = int(np.nanargmin(times))
    if not is_since_1970(times[first]):  # A stopwatch's 0:05:00 starts within its first hour.
        return timezone.utc if ":" in column[first] and _HOUR <= times[first] < 24 * _HOUR else None
    own = zone_in_date(column[first]) if is_date(column[first]) else ""
    return given or parse_zone(own or "utc")


def _local_zone(name: str, options: TableOptions) -> tzinfo | None:
    try:
        return parse_zone(name) if name else options.time_zone
    except ValueError:
        if options.time_zone:
            return options.time_zone
        raise InputError(
            f"this machine does not know the time zone '{name}'; install tzdata, or pass "
            "its offset, as in --time-zone +01:00"
        ) from None


def _parse(
    column: Column, options: TableOptions, decimal: str | None, zone: tzinfo | None
) -> tuple[Floats, Mask, set[str]]:
    """Each cell's number, which of them are counts and not dates, and the flags that dates use."""
    shown_order = date_order(column.holding(_YEAR_LAST))
    order, zones, has_dates = shown_order or options.date_order, set(), False

    def parse(cell: str) -> float:
        nonlocal has_dates
        if not is_date(cell):
            return parse_number(cell, decimal)
        has_dates = True
        if zone:
            zones.add(zone_in_date(cell))
        return parse_date(cell, order, zone)

    times = column.convert(parse, decimal)
    abbreviations = sorted(name.upper() for name in zones if name and is_abbreviation(name))
    if zone and len(abbreviations) > 1 and not has_abbreviations(zone):
        raise InputError(
            f"the times name the zones {' and '.join(abbreviations)}; pass --time-zone with the "
            "full name of a zone that uses them, such as America/New_York"
        )
    used = set()
    if order == options.date_order and any(column.holding(_YEAR_LAST)):
        used.add("--date-order")
    is_count = ~np.isnan(times)
    return times, is_count & ~column.matches(is_date) if has_dates else is_count, used


def _in_seconds(counts: Floats, size: float) -> Floats:
    with np.errstate(over="ignore"):
        return np.clip(counts * size if size >= 1 else counts / round(1 / size), -1e300, 1e300)


def _epoch_unit(latest: float) -> str:
    return next((unit for unit in UNIT_NAMES[:4] if is_since_1970(latest * TIME_UNITS[unit])), "")


def _from_serial(days: Floats, zone: tzinfo) -> Floats:
    local = np.round((np.clip(days, 1, 1e6) - _SERIAL_1970) * 24 * _HOUR, 3)
    hours, which = np.unique(np.nan_to_num(local // _HOUR), return_inverse=True)
    moments = (datetime(1970, 1, 1) + timedelta(hours=hour) for hour in hours)
    ahead = [(zone.utcoffset(moment) or timedelta()).total_seconds() for moment in moments]
    seconds: Floats = local - np.array(ahead)[which]
    return seconds


def unit_warning(column: str, times: Floats) -> str:
    """The warning for one mission's times, if they are probably not seconds."""
    if not (unit := _likelier_unit(times)):
        return ""
    return (
        f"the times in '{column}' are read as seconds, but look like "
        f"{'milliseconds' if unit == 'ms' else 'serial dates'}; pass --time-unit {unit} if they "
        "are, or --time-unit s"
    )


def _likelier_unit(times: Floats) -> str:
    """Another unit, if as seconds these times would make a mission implausibly long or short."""
    span = np.ptp(times)
    if span and 36526 <= times[0] <= 73050:  # The years 2000 to 2099.
        are_clock_times = _are_whole(times * 24 * _HOUR) and not _are_whole(times * 1000)
        if span < 0.5 or are_clock_times:
            return "serial"
    if len(times) < 3 or span < 1000:
        return ""
    wait = np.median(np.diff(np.unique(times)))
    return "ms" if wait >= 250 or (wait >= 4 and span > 6 * _HOUR) else ""


def _are_whole(numbers: Floats) -> bool:
    return bool(np.abs(numbers - numbers.round()).max() < 0.01)


def refuse_midnight(column: Column, rows: Indices, times: Floats) -> None:
    """Sorted, times of day that cross midnight would make a day-long mission in the wrong order."""
    late = (times[:-1] >= 23 * _HOUR) & (times[:-1] < 24 * _HOUR)
    for index in rows[1:][late & (times[1:] < _HOUR)][:1]:
        if ":" in column[index]:
            raise InputError(
                f"row {column.rows[index]}: the time of day passes midnight; add the dates"
            )


def on_first_clock(table: str, times: Floats) -> Floats:
    """One mission's times, given as recorded, with any correction of the clock taken out."""
    if np.ptp(times) <= MAX_SPAN:
        return times
    # Leaps all through a mission mean that its times are not seconds.
    if (np.diff(np.sort(times)) > MAX_SPAN).sum() <= _MOST_LEAPS and (leaps := Leaps([times])):
        log.warning("%s: %s", table, leaps.warning)
        return times - leaps.shift(times)
    return times
