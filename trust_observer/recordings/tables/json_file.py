"""JSON and JSON Lines files as sheets."""

import json
import logging
import re
from collections.abc import Iterator
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.memory import is_records, sheet_of
from trust_observer.recordings.tables.picks import SIGNALS, base_name
from trust_observer.recordings.tables.sheet import MAX_CELLS, Sheet

log = logging.getLogger(__name__)

MAX_CHARACTERS = 64 << 20

Record = dict[str, Any]

_START = re.compile(r'\s*(\{\s*["}]|\[\s*([{\[]|\]\s*$))')
_BETWEEN = re.compile(r"[\s,]*")
_PER_SAMPLE = ("time", "timestamp", *SIGNALS)
_STAMPS = (("sec", "nanosec"), ("secs", "nsecs"))


def is_json(text: str) -> bool:
    """Whether the text begins as a JSON object or a list of them does, whatever its file's name."""
    return bool(_START.match(text))


def json_sheets(text: str, name: str) -> list[Sheet]:
    """The file's tables. An object that holds several lists of records gives one for each."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{name}: larger than the limit of 64 MiB for JSON; save it as CSV")
    try:
        documents = list(_documents(text, name))
        return list(_sheets(documents[0] if len(documents) == 1 else documents, name))
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply") from None


def _documents(text: str, name: str) -> Iterator[Any]:
    """The JSON values that follow one another in the text."""
    decoder, start, count = json.JSONDecoder(), 0, 0
    while (start := _skip(text, start)) < len(text):
        try:
            document, start = decoder.raw_decode(text, start)
        except ValueError as error:
            if count and "\n" not in text[start:]:  # A logger was stopped in mid-line.
                log.warning("%s: the last line is cut short, and is left out", name)
                return
            raise InputError(f"{name}: not valid JSON: {error}") from None
        count += 1
        yield document


def _skip(text: str, start: int) -> int:
    match = _BETWEEN.match(text, start)
    return match.end() if match else start


def _sheets(data: Any, name: str) -> Iterator[Sheet]:
    if isinstance(data, list):
        is_rows = all(isinstance(item, list) for item in data)
        yield Sheet.of_rows(name, data) if is_rows else _sheet(data, name)
    elif isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
        yield from _sheets([data["columns"], *data["data"]], name)  # pandas' split form.
    elif lists := _record_lists(fields := dict(_flattened(data))):
        for key, records in lists.items():
            own, title = (f"{name}[{key}]", key) if len(lists) > 1 else (name, "")
            yield _sheet([_shared(fields) | record for record in records], own, title)
    elif is_records(list(data.values())) and not _has_samples(data):
        yield _sheet(list(data.values()), name)  # Records by their labels.
    else:
        yield sheet_of(_columns(data), name)


def _columns(data: Record) -> Record:
    """The columns of an object that holds a list, or a mapping by row label, for each."""
    columns = {key: value for key, value in data.items() if isinstance(value, (list, dict))}
    if not _has_samples(columns):
        columns = {key: value for key, value in _flattened(data) if isinstance(value, list)}
    if not columns:
        return dict(_flattened(data))
    length = max(map(len, columns.values()))
    kept = {k: v for k, v in columns.items() if len(v) == length or _has_samples({k: v})}
    return _shared(data) | kept


def _sheet(records: list[Any], name: str, title: str = "") -> Sheet:
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise InputError(f"{name}: item {number} is not an object with a key for each column")
    rows = [row for record in records for row in _rows(record)]
    if len(rows) * len({key for row in rows for key in row}) > MAX_CELLS:
        raise InputError(f"{name}: has more than the limit of {MAX_CELLS:,} cells")
    return sheet_of(rows, name, title)


def _rows(record: Record) -> Iterator[Record]:
    """The record as a row. One that stands for a person or a run gives the rows that it holds."""
    fields = dict(_flattened(record))
    inner = [item for records in _record_lists(fields).values() for item in records]
    if _has_samples(fields) and not any(map(_has_samples, inner)):
        inner = []
    for item in inner:
        yield from _rows(_shared(fields) | item)
    if "trial_type" in record and isinstance(record.get("response"), dict):  # jsPsych's surveys.
        fields["response"] = json.dumps(record["response"])
    if not inner:
        yield fields


def _flattened(record: Record, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested keys are joined with dots, and a ROS stamp becomes seconds."""
    for key, value in record.items():
        if not isinstance(value, dict):
            yield prefix + key, value
        elif (seconds := _stamp(value)) is not None:
            yield prefix + key, seconds
        else:
            yield from _flattened(value, f"{prefix}{key}.")


def _stamp(value: Record) -> float | None:
    for keys in _STAMPS:
        if value.keys() == set(keys) and all(isinstance(value[key], int) for key in keys):
            return float(f"{value[keys[0]]}.{abs(value[keys[1]]):09}")
    return None


def _record_lists(fields: Record) -> dict[str, list[Record]]:
    return {key: value for key, value in fields.items() if is_records(value)}


def _shared(fields: Record) -> Record:
    """The fields that hold for every row below them. A whole run's time or status does not."""
    return {
        key: value
        for key, value in fields.items()
        if not isinstance(value, (list, dict)) and base_name(key) not in _PER_SAMPLE
    }


def _has_samples(fields: Record) -> bool:
    return any(base_name(key) in _PER_SAMPLE for key in fields)
