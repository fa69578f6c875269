"""Mission tables: CSV with a row for each moment that has a sample. See docs/files.md."""

import csv
from collections.abc import Iterator
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.options import FLAGS, ReadOptions
from trust_observer.formats.output import as_text
from trust_observer.formats.tables.cells import (
    decimal_mark,
    name_in,
    parse_number,
    parse_time,
    tidy,
)
from trust_observer.formats.tables.doubts import (
    PERCENTAGES,
    Groups,
    Row,
    mention_unused,
    refuse_midnight,
    refuse_other_scales,
)
from trust_observer.formats.tables.header import (
    COLUMNS,
    TIME_UNITS,
    Header,
    NotAMissionTable,
    find_header,
)
from trust_observer.formats.text import read_text


def read_table(path: Path, options: ReadOptions, supervisor: str = "1") -> list[Mission]:
    """The table's missions. `supervisor` names the person where no column does."""
    lines = read_text(path, encoding=options.encoding).splitlines(keepends=True)
    try:
        header = find_header(lines, options.columns)
        if header.is_estimates:
            raise NotAMissionTable("these are estimates, not a mission's samples")
        rows = list(_rows(lines, header))
        groups = _samples(rows, header, options, supervisor)
        refuse_other_scales(rows, header, options, groups)
        refuse_midnight(rows)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    mention_unused(path, header, groups)
    return [Mission.of(*key, samples, str(path)) for key, samples in groups.items()]


def table_row(supervisor: str, mission: str, sample: Sample) -> list[str | float]:
    """One sample as a row under `COLUMNS`."""
    values = [sample.value if column == sample.signal.value else "" for column in COLUMNS[3:]]
    return [as_text(supervisor), as_text(mission), sample.time, *values]


def _rows(lines: list[str], header: Header) -> Iterator[Row]:
    reader = csv.reader(
        lines[header.line + 1 :], delimiter=header.delimiter, skipinitialspace=True, strict=False
    )
    width, number = len(header.cells), header.line + 1
    try:
        for cells in reader:
            number, first = header.line + 1 + reader.line_num, number + 1
            if any(map(tidy, cells[width:])) and not cells[0].startswith("#"):
                raise InputError(
                    f"row {first} has {len(cells)} cells but the header has {width}; "
                    f"put quotes around any cell that holds '{header.delimiter}'"
                )
            if number > first and lines[number - 1].count('"') == 0:
                raise InputError(f"row {first} opens a quote that never closes")
            row = {
                column: cell
                for column, at in header.index.items()
                if at < len(cells)
                and (cell := name_in(cells[at]) if column in COLUMNS[:2] else tidy(cells[at]))
            }
            is_comment = len(cells) < width and cells[:1] and cells[0].startswith("#")
            if row and not is_comment and row.get("time") != header.cells[header.index["time"]]:
                yield first, row
    except csv.Error as error:
        raise InputError(f"row {number + 1}: {error}") from None


def _samples(rows: list[Row], header: Header, options: ReadOptions, supervisor: str) -> Groups:
    signals = [(s, s.value, options.scale(s)) for s in Signal if s.value in header.index]
    unit = TIME_UNITS.get(header.units["time"])
    if unit is None:
        raise InputError(
            f"unknown unit of time '{header.units['time']}'; use s, ms, us, ns, min or h"
        )
    small = [s.value for s in PERCENTAGES if s not in options.ranges]
    decimal = options.decimal or decimal_mark(
        (row[column], column in small) for _, row in rows for column in COLUMNS[2:] if column in row
    )
    groups: Groups = {}
    for number, row in rows:
        if not any(name in row for _, name, _ in signals):
            continue
        column = "time"
        try:
            for column in COLUMNS[:3]:
                if column in header.index and column not in row:
                    raise ValueError("is empty; fill it in on every row")
            time = parse_time(row["time"], decimal, unit)
            key = row.get("supervisor", supervisor), row.get("mission", "1")
            for signal, column, scale in signals:
                if column in row:
                    value = scale(parse_number(row[column], decimal))
                    if value is None:
                        low, high = scale.raw_range
                        raise ValueError(
                            f"is outside {low:g} to {high:g}; if that is not the column's range, "
                            f"pass --{FLAGS[signal]}-range LOW HIGH"
                        )
                    groups.setdefault(key, []).append(Sample(time, signal, value))
        except ValueError as error:
            cell = repr(row[column][:40]) if column in row else "the cell"
            name = header.cells[header.index[column]]
            raise InputError(f"row {number}, column '{name}': {cell} {error}") from None
    if not groups:
        raise InputError("there are no samples under the header")
    return groups
