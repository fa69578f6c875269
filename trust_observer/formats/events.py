"""The events file: CSV, with a row for each thing that the observer counted or chose not to."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from trust_observer.core.events import OUTCOME, Event
from trust_observer.formats.output import as_text, whole_file

COLUMNS = (
    *("supervisor", "mission", "robot", "time", "event", "source", "value", "note"),
    *("trust_before", "trust_after"),
    *("task", "assisted", "success_chance", "takeover_chance"),
)


def write_events(path: Path, missions: Iterable[tuple[str, str, Iterable[Event]]]) -> None:
    """Write each (supervisor, mission, events). What was ignored has an empty value."""
    with whole_file(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for supervisor, mission, events in missions:
            writer.writerows(map(_cell, event_row(supervisor, mission, own)) for own in events)


def event_row(supervisor: str, mission: str, event: Event) -> list[str | float]:
    """The values under `COLUMNS`. Only an outcome is assisted (1) or not (0)."""
    row: dict[str, Any] = {
        "supervisor": event.supervisor or supervisor,
        "mission": mission,
        "assisted": int(event.assisted) if event.event == OUTCOME else math.nan,
    }
    return [row[column] if column in row else getattr(event, column) for column in COLUMNS]


def _cell(value: str | float) -> str | float:
    if isinstance(value, str):
        return as_text(value)
    return "" if math.isnan(value) else value
