"""A table's times in seconds: their unit, their dates, and corrections of their clock."""

import logging
from datetime import datetime, timedelta, tzinfo
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.core.mission import MAX_SPAN
from trust_observer.recordings.tables.cells import parse_number
from trust_observer.recordings.tables.dates import date_order, is_date, parse_date
from trust_observer.recordings.tables.grid import Column, Floats
from trust_observer.recordings.tables.header import TIME_UNITS, Header
from trust_observer.recordings.tables.options import TableOptions
from trust_observer.wiring.leaps import Leaps

log = logging.getLogger(__name__)

UNIT_NAMES = ("s", "ms", "us", "ns", "min", "h", "serial")
"""The last is a spreadsheet's date shown as a number: days since 30 December 1899."""
_SERIAL_1970 = 25569
_OUR_AGE = (6e8, 4.2e9)
"""Seconds from 1970 to about 1990 and 2100. A count falls in here in one unit at most."""
_MOST_LEAPS = 4
_HOUR = 3600


def read_times(
    path: Path,
    column: Column,
    header: Header,
    options: TableOptions,
    decimal: str | None,
    zone: tzinfo,
) -> tuple[Floats, bool]:
    """Seconds, or NaN for an empty cell; and whether it is only assumed that they are seconds."""
    stated = header.picks["time"].unit
    if stated not in TIME_UNITS and not options.time_unit:
        raise InputError(
            f"unknown unit of time '{stated}'; pass --time-unit with one of {', '.join(UNIT_NAMES)}"
        )
    order = date_order(column.holding(r"(?<![\d:])\d\d?[-/.] ?\d\d?[-/.] ?\d\d"))
    dated = False

    def parse(cell: str) -> float:
        nonlocal dated
        if not is_date(cell):
            return parse_number(cell, decimal)
        dated = True
        return parse_date(cell, order or options.date_order, zone)

    times = column.convert(parse, decimal)
    unit = stated if stated in TIME_UNITS and stated else ""
    counted = ~column.matches(is_date) & ~np.isnan(times) if dated else ~np.isnan(times)
    if not counted.any():
        return times, False
    known = header.export.unit(column.name)
    if not unit and (known or not options.time_unit):
        unit = known or _epoch_unit(float(times[counted].max()))
        if unit not in ("", "s"):
            log.info("%s: the times in '%s' are read as %s", path, column.name, unit)
    if (unit := unit or options.time_unit) == "serial":
        return np.where(counted, _from_serial(times, zone), times), False
    size = TIME_UNITS[unit]
    with np.errstate(over="ignore"):
        times[counted] = times[counted] * size if size >= 1 else times[counted] / round(1 / size)
    return np.clip(times, -1e300, 1e300), not unit


def _epoch_unit(latest: float) -> str:
    low, high = _OUR_AGE
    return next((u for u in UNIT_NAMES[:4] if low <= latest * TIME_UNITS[u] <= high), "")


def _from_serial(days: Floats, zone: tzinfo) -> Floats:
    local = np.round((np.clip(days, 1, 1e6) - _SERIAL_1970) * 24 * _HOUR, 3)
    hours, which = np.unique(np.nan_to_num(local // _HOUR), return_inverse=True)
    moments = (datetime(1970, 1, 1) + timedelta(hours=hour) for hour in hours)
    ahead = [(zone.utcoffset(moment) or timedelta()).total_seconds() for moment in moments]
    seconds: Floats = local - np.array(ahead)[which]
    return seconds


def likelier_unit(times: Floats) -> str:
    """A unit, if as seconds these times would make a mission very slow, very long or a blink."""
    span = np.ptp(times)
    if 0 < span < 0.5 and 36526 <= times[0] <= 73050:  # The years 2000 to 2099.
        return "serial"
    if len(times) < 3 or span < 1000:
        return ""
    wait = np.median(np.diff(np.unique(times)))
    return "ms" if wait >= 250 or (wait >= 4 and span > 6 * _HOUR) else ""


def refuse_midnight(column: Column, rows: NDArray[np.intp], times: Floats) -> None:
    """Sorted, times of day that cross midnight would make a day-long mission in the wrong order."""
    late = (times[:-1] >= 23 * _HOUR) & (times[:-1] < 24 * _HOUR)
    for index in rows[1:][late & (times[1:] < _HOUR)][:1]:
        if ":" in column[index]:
            raise InputError(
                f"row {column.rows[index]}: the time of day passes midnight; add the dates"
            )


def on_first_clock(path: Path, times: Floats) -> Floats:
    """One mission's times, given as recorded, with any correction of the clock taken out."""
    if np.ptp(times) <= MAX_SPAN:
        return times
    # Leaps all through a mission mean that its times are not seconds.
    if (np.diff(np.sort(times)) > MAX_SPAN).sum() <= _MOST_LEAPS and (leaps := Leaps([times])):
        log.warning("%s: %s", path, leaps.warning)
        return times - leaps.shift(times)
    return times
