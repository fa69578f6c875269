"""The events file: CSV, with a row for each thing that the observer counted or chose not to."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path

from trust_observer.core.events import Event
from trust_observer.formats.output import as_text, whole_file

COLUMNS = (
    *("supervisor", "mission", "robot", "time", "event", "source", "value", "note"),
    *("trust_before", "trust_after"),
)


def write_events(path: Path, missions: Iterable[tuple[str, str, Iterable[Event]]]) -> None:
    """Write each (supervisor, mission, events). What was ignored has an empty value."""
    with whole_file(path) as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        for supervisor, mission, events in missions:
            for event in events:
                row = {"supervisor": supervisor, "mission": mission, **event._asdict()}
                writer.writerow({column: _cell(value) for column, value in row.items()})


def _cell(value: str | float) -> str | float:
    if isinstance(value, str):
        return as_text(value)
    return "" if math.isnan(value) else value
