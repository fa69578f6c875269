"""Dates and times of day as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from datetime import datetime, timezone, tzinfo
from functools import lru_cache

from trust_observer.recordings.tables.zones import (
    OFFSET,
    abbreviated_zone,
    is_abbreviation,
    parse_zone,
)

DAY_FIRST, MONTH_FIRST = ORDERS = "day-first", "month-first"

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = rf"((?:{'|'.join(_MONTHS)})[a-z]*)\.?"
_YEAR = r"(\d{4}|\d\d)"
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d\d?)")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/]|\. ?)(\d\d?)\2{_YEAR}")
_DAY_NAME = re.compile(rf"(\d\d?)(?:st|nd|rd|th|\.)?[- ]{_NAME},?[- ]{_YEAR}")
_NAME_DAY = re.compile(rf"{_NAME} +(\d\d?)(?:st|nd|rd|th)?,? {_YEAR}")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_MOMENT = re.compile(
    r"(?:(?P<date>[^:]*?\d)\.?(?:,? +(?:at )?|t|_))?"
    r"(?P<hour>\d{1,9}):(?P<minute>[0-5]\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    rf" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>(?:utc|gmt)?{OFFSET}|[a-z]{{1,5}})?"
    r"(?: \(.*\)| [a-z]{2,5}|\[.*\])?"
)
_YEAR_AFTER_TIME = re.compile(rf"^({_NAME} \d\d?) (\d\d?:\d\d.*) (\d{{4}})$")
"""As `date` and Java print it: `Apr 15 14:00:30 EDT 2025`."""
_MINUTES = re.compile(r"(\d{1,9}):([0-5]\d[.,]\d+)")
_LIKE_A_DATE = re.compile(r"\d[/:]\d|\d-\d+-\d|\d\. ?\d\d?\. ?\d|[^\W\d]{3}")
_UNREADABLE = "is neither seconds nor an ISO date such as 2025-03-01T14:05:09"


def is_date(cell: str) -> bool:
    """Whether the cell is meant as a date or a time of day, rather than as a number."""
    return bool(_LIKE_A_DATE.search(cell))


def date_order(cells: Iterable[str]) -> str:
    """Whether day or month comes first, if any of these dates shows it."""
    for cell in cells:
        if match := _YEAR_LAST.match(_plain(cell)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                return DAY_FIRST if first > 12 else MONTH_FIRST
    return ""


def parse_date(cell: str, order: str, zone: tzinfo | None) -> float:
    """Seconds since 1970, or since midnight for a time with no date. The default zone is UTC."""
    cell = _plain(cell)
    if len(cell) > 100:
        raise ValueError(_UNREADABLE)
    if not (match := _MOMENT.fullmatch(cell)):
        if match := _MINUTES.fullmatch(cell):
            return int(match[1]) * 60 + float(match[2].replace(",", "."))
        return _minute(cell, 0, 0, order, "", zone)
    date, hours, minutes, seconds, half, own_zone = match.groups()
    hour, second = int(hours), float((seconds or "0").replace(",", "."))
    if half:
        if hour > 12:
            raise ValueError(_UNREADABLE)
        hour = hour % 12 + 12 * (half == "p")
    if date:
        return _minute(date, hour, int(minutes), order, own_zone or "", zone) + second
    if own_zone or second >= 60:
        raise ValueError(_UNREADABLE)
    if not (seconds or half):
        raise ValueError("could be hours and minutes, or minutes and seconds; write it as H:MM:SS")
    return hour * 3600 + int(minutes) * 60 + second


def zone_in_date(cell: str) -> str | None:
    """The zone that a date names: empty if it names none, and None if the cell has no date."""
    if not (match := _MOMENT.fullmatch(_plain(cell))):
        return None if ":" in cell else ""
    return (match["zone"] or "") if match["date"] else None


def _plain(cell: str) -> str:
    cell = _WEEKDAY.sub("", " ".join(cell[:200].lower().lstrip("'").split()))
    return _YEAR_AFTER_TIME.sub(r"\1 \4 \3", cell)


@lru_cache(maxsize=256)
def _minute(
    date: str, hour: int, minute: int, order: str, own_zone: str, zone: tzinfo | None
) -> float:
    year, month, day = _day(date.removesuffix("."), order)
    try:
        moment = datetime(year, month, day, hour, minute)
    except (OverflowError, ValueError):
        raise ValueError("is not a date on the calendar") from None
    if is_abbreviation(own_zone):
        zone = abbreviated_zone(own_zone, moment, zone)
    elif own_zone:
        zone = parse_zone(own_zone)
    return moment.replace(tzinfo=zone or timezone.utc).timestamp()


def _day(date: str, order: str) -> tuple[int, int, int]:
    if match := _YEAR_FIRST.fullmatch(date):
        return int(match[1]), int(match[2]), int(match[3])
    if match := _YEAR_LAST.fullmatch(date):
        day, mark, month, year = match.groups()
        if not order and "." not in mark and int(day) != int(month):  # Dots mean day first.
            raise ValueError(
                "could have the day or the month first; write ISO dates, or pass "
                f"--date-order {DAY_FIRST} or --date-order {MONTH_FIRST}"
            )
        if order == MONTH_FIRST:
            day, month = month, day
    elif match := _DAY_NAME.fullmatch(date):
        day, month, year = match.groups()
    elif match := _NAME_DAY.fullmatch(date):
        month, day, year = match.groups()
    else:
        raise ValueError(_UNREADABLE)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
    return century + int(year), number, int(day)
