"""Dates and times of day as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

DAY_FIRST, MONTH_FIRST = ORDERS = "day-first", "month-first"

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = rf"((?:{'|'.join(_MONTHS)})[a-z]*)\.?"
_YEAR = r"(\d{4}|\d\d)"
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/]|\. ?)(\d\d?)\2{_YEAR}")
_DAY_NAME = re.compile(rf"(\d\d?)(?:st|nd|rd|th|\.)?[- ]{_NAME},?[- ]{_YEAR}")
_NAME_DAY = re.compile(rf"{_NAME} +(\d\d?)(?:st|nd|rd|th)?,? {_YEAR}")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_OFFSET = r"[+-]\d\d?(?::?\d\d)?"
_MOMENT = re.compile(
    r"(?:(?P<date>[^:]*?\d)(?:,? +(?:at )?|t|_))?"
    r"(?P<hour>\d{1,9}):(?P<minute>[0-5]\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    rf" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|(?:utc|gmt)?{_OFFSET}|utc|gmt)?(?: \(.*\)| utc)?"
)
_MINUTES = re.compile(r"(\d{1,9}):([0-5]\d[.,]\d+)")
_LIKE_A_DATE = re.compile(r"\d[/:]\d|\d-\d+-\d|\d\. ?\d\d?\. ?\d|[^\W\d]{3}")
_UNREADABLE = "is neither seconds nor an ISO date such as 2025-03-01T14:05:09"


def is_date(cell: str) -> bool:
    """Whether the cell is meant as a date or a time of day, rather than as a number."""
    return bool(_LIKE_A_DATE.search(cell))


def parse_zone(name: str) -> tzinfo:
    """From `Europe/Berlin`, `+01:00` or `UTC-5`."""
    offset = re.sub("^(utc|gmt|z$)", "", name.strip().lower()) or "+0"
    try:
        if not re.fullmatch(_OFFSET, offset):
            return ZoneInfo(name.strip())
        digits = offset[1:].replace(":", "")
        hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        ahead = timedelta(hours=int(hours), minutes=int(minutes))
        return timezone(-ahead if offset[0] == "-" else ahead)
    except (KeyError, OSError, ValueError):
        raise ValueError("is not a time zone such as Europe/Berlin or +01:00") from None


def date_order(cells: Iterable[str]) -> str:
    """Whether day or month comes first, if any of these dates shows it."""
    for cell in cells:
        if match := _YEAR_LAST.match(_plain(cell)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                return DAY_FIRST if first > 12 else MONTH_FIRST
    return ""


def parse_date(cell: str, order: str, zone: tzinfo) -> float:
    """Seconds since 1970, or for a time with no date since midnight."""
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
        return _minute(date, hour, int(minutes), order, own_zone, zone) + second
    if own_zone or second >= 60:
        raise ValueError(_UNREADABLE)
    if not (seconds or half):
        raise ValueError("could be hours and minutes, or minutes and seconds; write it as H:MM:SS")
    return hour * 3600 + int(minutes) * 60 + second


def _plain(cell: str) -> str:
    return _WEEKDAY.sub("", " ".join(cell.lower().lstrip("'").split()))


@lru_cache(maxsize=256)
def _minute(date: str, hour: int, minute: int, order: str, own_zone: str, zone: tzinfo) -> float:
    year, month, day = _day(date, order)
    zone = parse_zone(own_zone) if own_zone else zone
    try:
        return datetime(year, month, day, hour, minute, tzinfo=zone).timestamp()
    except (OverflowError, ValueError):
        raise ValueError("is not a date on the calendar") from None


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
