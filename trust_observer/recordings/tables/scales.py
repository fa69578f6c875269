"""Puts a column's numbers on the observer's scale, and notices when they seem to be on another."""

import re

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.signals import LIMITS, Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.grid import CellError, Column, Floats
from trust_observer.wiring.scale import SIGNED, Scale, ScaleCheck
from trust_observer.wiring.topics import FLAGS, WIRED

PERCENTAGES = (Signal.STATUS, Signal.REPORT)

_CODE = re.compile(r"-?(9+[789]?|66+|77+|88+)|-[1789]")
"""The numbers that surveys and statistics programs write for no answer."""


def no_answer_codes(signal: Signal, raw: Floats, options: ReadOptions) -> Floats:
    """The values beyond the signal's range, if they are codes and not signs of another scale."""
    ends, given = options.ranges.get(signal), raw[~np.isnan(raw)]
    low, high = sorted(ends or LIMITS[signal])
    exact = Scale(signal, ends)
    beyond = np.unique(given[(given < low) | (given > high)])
    beyond = beyond[[exact(float(value)) is None for value in beyond]] if len(beyond) else beyond
    if options.clamp and signal not in (Signal.REPORT, Signal.OUTCOME):
        return beyond[:0]
    is_stray = len(beyond) == 1 and 2 * np.count_nonzero(given == beyond[0]) < len(given)
    if all(map(_is_code, beyond)) or (is_stray and ends and not options.clamp):
        return beyond
    return beyond[:0]


def scaled(signal: Signal, column: Column, raw: Floats, options: ReadOptions) -> Floats:
    """The values in the observer's units. One beyond the range is an error."""
    scale, (low, high) = options.scale(signal), LIMITS[signal]
    if signal not in options.ranges and not ((raw < low) | (raw > high)).any():
        return raw
    distinct = np.unique(raw[~np.isnan(raw)])
    results = np.fromiter(
        (np.nan if (v := scale(float(x))) is None else v for x in distinct), float
    )
    values: Floats = np.append(results, np.nan)[np.searchsorted(distinct, raw)]
    for index in np.flatnonzero(np.isnan(values) & ~np.isnan(raw))[:1]:
        low, high = scale.raw_range
        advice = f"; if that is not the column's range, pass --{FLAGS[signal]}-range LOW HIGH"
        raise CellError(
            column, index, f"is outside {low:g} to {high:g}{advice * (signal in WIRED)}"
        )
    return values


def scale_warning(signal: Signal, column: Column, unit: str, raw: Floats) -> str:
    """What suggests that values with no range are on another scale. Where that is sure, raise."""
    distinct = np.unique(raw[~np.isnan(raw)])
    if not len(distinct):
        return ""
    if signal in PERCENTAGES:
        _refuse_other_scale(signal, unit, distinct)
    if signal is Signal.CUE:
        every_row = len(column.rows) > 2 and column.filled().all()
        if distinct[-1] <= 10 or every_row:
            return "it seems to label the rows, but a cue is a chance of success that was stated"
        return ""
    codes = [v for v in distinct[-3:] if signal is Signal.REPORT and v > 10 and _is_code(v)]
    answers, check = distinct[~np.isin(distinct, codes)], ScaleCheck(signal)
    for value in (*answers[-1:], *answers[:64]):
        check.add(float(value))
    if not (hint := check.hint):
        return ""
    flag, usual = f"--{FLAGS[signal]}-range", "-1 1" if signal in SIGNED else "0 100"
    apart = f"apart from {codes[-1]:g}, which may mean no answer, " if codes else ""
    return (
        f"{apart}{signal.value} {hint.reason}; if its ends are {hint.low} and {hint.high}, pass "
        f"{flag} {hint.low} {hint.high}"
        + ("" if distinct[-1] > 1 and signal in SIGNED else f", or if it is right, {flag} {usual}")
    )


def _is_code(value: float) -> bool:
    return bool(_CODE.fullmatch(f"{value:.15g}"))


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
