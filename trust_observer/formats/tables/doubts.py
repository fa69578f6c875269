"""Tables that parse, but probably do not mean what they would be taken to mean."""

import logging
import re
from itertools import pairwise
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.options import FLAGS, ReadOptions
from trust_observer.formats.tables.header import COLUMNS, PERCENT_UNITS, Header

log = logging.getLogger(__name__)

Row = tuple[int, dict[str, str]]
"""A row's number in the file, and its cells that hold something, by column."""
Groups = dict[tuple[str, str], list[Sample]]
"""Samples by supervisor and mission."""

PERCENTAGES = (Signal.STATUS, Signal.REPORT)


def refuse_other_scales(
    rows: list[Row], header: Header, options: ReadOptions, groups: Groups
) -> None:
    for signal in PERCENTAGES:
        name, flag = signal.value, f"--{FLAGS[signal]}-range"
        unit = header.units.get(name, "")
        marked = unit in PERCENT_UNITS or any(row.get(name, "").endswith("%") for _, row in rows)
        if marked or signal in options.ranges:
            continue
        ends = re.fullmatch(r"(\d+) *(?:-|–|to|\.\.) *(\d+)", unit)
        if ends and ends.groups() != ("0", "100"):
            raise InputError(
                f"the header puts {name} on {unit}, but the scale is 0-100; "
                f"pass {flag} {ends[1]} {ends[2]}"
            )
        values = [s.value for samples in groups.values() for s in samples if s.signal is signal]
        # A status of 0 and then 1 is a plausible start to a mission; a trust of 0 and 1 is not.
        suspect = any(0 < v < 1 or (v == 1 and signal is Signal.REPORT) for v in values)
        if suspect and max(values) <= 1:
            raise InputError(
                f"all {name} is within 0-1, but the scale is 0-100; pass {flag} 0 1 if these "
                f"are fractions, or {flag} 0 100 if they are not"
            )


def refuse_midnight(rows: list[Row]) -> None:
    """Sorted, times of day that cross midnight would make a day-long mission in the wrong order."""
    for (_, before), (number, after) in pairwise(rows):
        same = all(before.get(key) == after.get(key) for key in COLUMNS[:2])
        if same and re.match(r"23:.* 0?0:", f"{before.get('time')} {after.get('time')}"):
            raise InputError(f"row {number}: the time of day passes midnight; add the dates")


def mention_unused(path: Path, header: Header, groups: Groups) -> None:
    """Say so when a column that we lack seems to be there under another name."""
    unused = [c for at, c in enumerate(header.cells) if c and at not in header.index.values()]
    if not unused:
        return
    for column in (column for column in COLUMNS if column not in header.index):
        if alike := [cell for cell in unused if column in cell.lower()]:
            advice = (
                f"column '{alike[0]}' is not read; to read it, pass --column '{column}={alike[0]}'"
            )
        elif column == "trust":
            advice = (
                f"there are no reports; if one of {', '.join(unused)} is, pass --column trust=NAME"
            )
        elif column in COLUMNS[:2] and any(map(_has_rivals, groups.values())):
            advice = (
                f"some times have two values of one signal; if one of {', '.join(unused)} tells "
                f"them apart, pass --column {column}=NAME"
            )
        else:
            continue
        log.warning("%s: %s", path, advice)


def _has_rivals(samples: list[Sample]) -> bool:
    samples = [sample for sample in samples if sample.signal is not Signal.OUTCOME]
    return len({sample[:2] for sample in samples}) < len(set(samples))
