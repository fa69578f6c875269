"""Time zones, by name, by offset and by abbreviation."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

OFFSET = r"[+-]\d\d?(?::?\d\d)?"


def parse_zone(name: str) -> tzinfo:
    """The zone that is written as `Europe/Berlin`, `+01:00` or `UTC-5`."""
    offset = re.sub("^(utc|gmt|z$)", "", name.strip().lower()) or "+0"
    try:
        if not re.fullmatch(OFFSET, offset):
            return ZoneInfo(name.strip())
        digits = offset[1:].replace(":", "")
        hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        ahead = timedelta(hours=int(hours), minutes=int(minutes))
        return timezone(-ahead if offset[0] == "-" else ahead)
    except (KeyError, OSError, ValueError):
        raise ValueError("is not a time zone such as Europe/Berlin or +01:00") from None


def is_abbreviation(zone: str) -> bool:
    """Whether a date's zone, in lower case, is one such as `edt`, which says no offset itself."""
    return zone.isalpha() and zone not in ("z", "utc", "gmt")


def has_abbreviations(zone: tzinfo) -> bool:
    """A fixed offset has none, and nor do the many zones whose abbreviations are unofficial."""
    return isinstance(zone, ZoneInfo) and (zone.tzname(datetime(2020, 1, 1)) or "").isalpha()


def abbreviated_zone(abbreviation: str, moment: datetime, zone: tzinfo | None) -> tzinfo:
    """What the abbreviation means in the user's zone. Alone it is ambiguous: CST has three uses."""
    name = abbreviation.upper()
    if zone is None:
        raise ValueError(
            f"names the zone {name}, and such abbreviations are ambiguous; pass --time-zone with "
            "the zone's full name, such as America/New_York"
        )
    if not has_abbreviations(zone):
        return zone
    # When clocks go back an hour occurs twice, and some programs write EST all the year.
    for local in (moment, moment.replace(fold=1), *(datetime(moment.year, m, 1) for m in (1, 7))):
        if zone.tzname(local) == name:
            return timezone(zone.utcoffset(local) or timedelta())
    if re.sub("[SD]T$", "T", zone.tzname(moment) or "") == name:  # As ET is either EST or EDT.
        return zone
    raise ValueError(
        f"names the zone {name}, which {zone} does not use; pass --time-zone with a zone that "
        "does, or with its offset"
    )
