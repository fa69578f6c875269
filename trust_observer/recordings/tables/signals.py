"""One column of a table as a signal's values, and the doubts that they raise about its scale."""

import logging
import re
from pathlib import Path

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.samples import LIMITS, Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.cells import TRUTHS, VERDICTS, parse_number
from trust_observer.recordings.tables.grid import CellError, Column, Floats
from trust_observer.recordings.tables.header import PERCENT_UNITS
from trust_observer.wiring.scale import SIGNED, ScaleCheck
from trust_observer.wiring.topics import FLAGS, WIRED

log = logging.getLogger(__name__)

PERCENTAGES = (Signal.STATUS, Signal.REPORT)


def read_signal(
    path: Path,
    signal: Signal,
    column: Column,
    unit: str,
    options: ReadOptions,
    decimal: str | None,
    *,
    sure: bool,
) -> Floats:
    """The values in the observer's units, or NaN for an empty cell.

    Unless it is `sure` that the column is this signal, a doubt is an error too.
    """
    ends = options.ranges.get(signal)
    words = _words(signal, ends, sure)

    def parse(cell: str) -> float:
        return words[word] if (word := cell.lower()) in words else parse_number(cell, decimal)

    raw = column.convert(parse, decimal)
    distinct = np.unique(raw[~np.isnan(raw)])
    values = _scaled(signal, column, raw, distinct, options)
    marked = signal not in SIGNED and (unit in PERCENT_UNITS or any(column.holding("%")))
    if ends or marked or not len(distinct):
        return values
    if signal in PERCENTAGES:
        _refuse_other_scale(signal, unit, distinct)
    if doubt := _doubt(signal, column, distinct):
        if not sure:
            raise InputError(doubt)
        log.warning("%s: %s", path, doubt)
    return values


def _words(signal: Signal, ends: tuple[float, float] | None, sure: bool) -> dict[str, float]:
    """The raw value of each word that may stand for a number."""
    if signal in SIGNED:
        no, yes = sorted(ends or (-1.0, 1.0))
    elif signal is Signal.INTERVENTION:
        no, yes = 0.0, 1.0
    else:
        return {}
    truths = TRUTHS | VERDICTS if sure and signal in SIGNED else TRUTHS
    return {word: yes if truth else no for word, truth in truths.items()}


def _scaled(
    signal: Signal, column: Column, raw: Floats, distinct: Floats, options: ReadOptions
) -> Floats:
    scale, (low, high) = options.scale(signal), LIMITS[signal]
    if not len(distinct):
        return raw
    if signal not in options.ranges and low <= distinct[0] and distinct[-1] <= high:
        return raw
    scaled = np.fromiter((np.nan if (v := scale(float(x))) is None else v for x in distinct), float)
    values: Floats = np.append(scaled, np.nan)[np.searchsorted(distinct, raw)]
    for index in np.flatnonzero(np.isnan(values) & ~np.isnan(raw))[:1]:
        low, high = scale.raw_range
        advice = f"; if that is not the column's range, pass --{FLAGS[signal]}-range LOW HIGH"
        raise CellError(
            column, index, f"is outside {low:g} to {high:g}{advice * (signal in WIRED)}"
        )
    return values


def _refuse_other_scale(signal: Signal, unit: str, distinct: Floats) -> None:
    name, flag = signal.value, f"--{FLAGS[signal]}-range"
    ends = re.fullmatch(r"(\d+) *(?:-|–|to|\.\.) *(\d+)", unit)
    if ends and ends.groups() != ("0", "100"):
        raise InputError(
            f"the header puts {name} on {unit}, but the scale is 0-100; "
            f"pass {flag} {ends[1]} {ends[2]}"
        )
    # A status of 0 and then 1 is a plausible start to a mission; a trust of 0 and 1 is not.
    suspect = (distinct > 0) & ((distinct < 1) | (signal is Signal.REPORT))
    if distinct[-1] <= 1 and suspect.any():
        raise InputError(
            f"all {name} is within 0-1, but the scale is 0-100; pass {flag} 0 1 if these "
            f"are fractions, or {flag} 0 100 if they are not"
        )


def _doubt(signal: Signal, column: Column, distinct: Floats) -> str:
    if signal is Signal.CUE:
        every_row = len(column.rows) > 2 and column.filled().all()
        if distinct[-1] <= 10 or every_row:
            return "it seems to label the rows, but a cue is a chance of success that was stated"
        return ""
    spread = ScaleCheck(signal)
    for value in (distinct[-1], *distinct[:64]):
        spread.add(float(value))
    if not (doubt := spread.doubt):
        return ""
    flag, usual = f"--{FLAGS[signal]}-range", "-1 1" if signal in SIGNED else "0 100"
    return (
        f"{signal.value} {doubt.reason}; if its ends are {doubt.low} and {doubt.high}, pass "
        f"{flag} {doubt.low} {doubt.high}"
        + ("" if distinct[-1] > 1 and signal in SIGNED else f", or if it is right, {flag} {usual}")
    )
