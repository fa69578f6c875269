"""Puts times into words: as dates where the input has them, and otherwise as days or seconds."""

import math
from collections.abc import Sequence
from datetime import datetime, timezone, tzinfo
from typing import NamedTuple

from trust_observer.core.mission import Mission

HOUR, DAY = 3600, 86400
_YEAR_9999 = 253e9


class Clock(NamedTuple):
    start: float
    end: float
    zone: tzinfo | None = None
    """It is set where the times are dates, or times of day."""

    @classmethod
    def of(cls, missions: Sequence[Mission]) -> "Clock":
        zones = [mission.zone for mission in missions]
        start, end = min(m.start for m in missions), max(m.end for m in missions)
        return cls(start, end, zones[0] if all(zones) and 0 <= start <= end < _YEAR_9999 else None)

    @property
    def has_dates(self) -> bool:
        return self.zone is not None and self.start >= DAY

    @property
    def is_seconds(self) -> bool:
        return self.zone is None and self.end - self.start < DAY

    @property
    def has_days(self) -> bool:
        """Whether it runs over more than one day."""
        return not self.is_seconds and self.local(self.start).date() != self.local(self.end).date()

    @property
    def origin(self) -> float:
        """The time that is called 0. Large stamps that are no dates count from the start."""
        is_large = abs(self.start) > (1000 if self.is_seconds else DAY) or self.start < -1000
        return math.floor(self.start) if is_large and self.zone is None else 0.0

    def local(self, time: float) -> datetime:
        """With no dates, day 1 is 1 January 1970."""
        return datetime.fromtimestamp(time - self.origin, self.zone or timezone.utc)

    def day(self, time: float, *, short: bool = False) -> str:
        """Such as "Wednesday 3 March", "Wed 3 Mar" or "day 3"."""
        if not self.has_dates:
            return f"day {int((time - self.origin) // DAY) + 1}"
        date = self.local(time)
        return f"{date:%a} {date.day} {date:%b}" if short else f"{date:%A} {date.day} {date:%B}"

    def moment(self, time: float) -> str:
        """For a sentence, such as "10:30 on Wednesday 3 March" or "41 s"."""
        if self.is_seconds:
            return f"{time - self.origin:.0f} s"
        form = "%H:%M" if self.end - self.start > HOUR else "%H:%M:%S"
        return f"{self.local(time):{form}}" + (f" on {self.day(time)}" if self.has_days else "")

    def between(self, start: float, end: float) -> str:
        """Such as "between 12:08 and 14:00 on Monday 1 March", or "at 41 s"."""
        first, last = self.moment(start), self.moment(end)
        same_day = first.removesuffix(f" on {self.day(end)}") if self.has_days else first
        return f"at {first}" if first == last else f"between {same_day} and {last}"

    def stamp(self, time: float) -> str:
        """For a table, such as "Wed 3 Mar 10:30:05" or "41.5 s"."""
        if self.is_seconds:
            return f"{time - self.origin:.1f} s"
        day = f"{self.day(time, short=True)} " if self.has_days else ""
        return f"{day}{self.local(time):%H:%M:%S}"

    def span(self) -> str:
        """Such as "from Monday 1 March to Friday 5 March 2027" or "in 600 s"."""
        if self.is_seconds:
            return f"in {self.end - self.start:,.0f} s"
        first, last = self.local(self.start), self.local(self.end)
        year = f" {last.year}" if self.has_dates else ""
        if self.has_days:
            first_year = f" {first.year}" if self.has_dates and first.year != last.year else ""
            return f"from {self.day(self.start)}{first_year} to {self.day(self.end)}{year}"
        day = f" on {self.day(self.end)}{year}" if self.has_dates else ""
        return f"from {first:%H:%M} to {last:%H:%M}{day}"
