"""A 95% interval over people, for a mean, an RMSE or the difference between two.

One person's errors are alike, so the person is the unit and not the report. The jackknife leaves
each person out in turn, which gives a standard error for Student's interval. It draws no random
numbers, so the same errors always give the same interval.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from trust_observer.fitting.arrays import Array

LEVEL = 0.95
MIN_PEOPLE = 5
"""With fewer people than this there is no interval, as their spread says too little."""


class Interval(NamedTuple):
    """A figure and its interval's ends, which are None where there are too few people."""

    value: float
    low: float | None = None
    high: float | None = None

    def ends(self, form: str = ".1f") -> str:
        """Such as "[18.2, 20.9]", or "-" where there is no interval."""
        return "-" if self.low is None else f"[{self.low:{form}}, {self.high:{form}}]"


def rmse_interval(people: Sequence[str], errors: ArrayLike) -> Interval:
    """The RMSE of all the errors. `people` says whose each error is."""
    rmse, left_out = _rmse_and_jackknife(people, errors)
    if len(left_out) < MIN_PEOPLE:
        return Interval(rmse)
    # An RMSE is positive and skewed, so its interval is taken in logarithms.
    factor = math.exp(_half_width(left_out) / rmse) if rmse else 1.0
    return Interval(rmse, rmse / factor, rmse * factor)


def difference_interval(people: Sequence[str], errors: ArrayLike, baseline: ArrayLike) -> Interval:
    """The RMSE of `errors` less that of `baseline`, which are errors on the same reports."""
    rmse, left_out = _rmse_and_jackknife(people, errors)
    baseline_rmse, baseline_left_out = _rmse_and_jackknife(people, baseline)
    difference = rmse - baseline_rmse
    if len(left_out) < MIN_PEOPLE:
        return Interval(difference)
    half = _half_width(left_out - baseline_left_out)
    return Interval(difference, difference - half, difference + half)


def mean_interval(people: Sequence[str], values: ArrayLike) -> Interval:
    """The mean of all the values. `people` says whose each is."""
    mean, left_out = _mean_and_jackknife(people, values)
    if len(left_out) < MIN_PEOPLE:
        return Interval(mean)
    half = _half_width(left_out)
    return Interval(mean, mean - half, mean + half)


def student_quantile(freedom: float) -> float:
    """How many standard errors lie between a mean and either end of its interval."""
    # Imported here because scipy is slow to load.
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + LEVEL) / 2))


def _rmse_and_jackknife(people: Sequence[str], errors: ArrayLike) -> tuple[float, Array]:
    mean, left_out = _mean_and_jackknife(people, np.square(errors))
    return math.sqrt(mean), np.sqrt(left_out)


def _mean_and_jackknife(people: Sequence[str], values: ArrayLike) -> tuple[float, Array]:
    """The mean, and the mean without each person."""
    _, owners = np.unique(people, return_inverse=True)
    sums, counts = np.bincount(owners, values), np.bincount(owners)
    left_out = (sums.sum() - sums) / np.maximum(counts.sum() - counts, 1)
    return float(sums.sum() / counts.sum()), left_out


def _half_width(left_out: Array) -> float:
    freedom = len(left_out) - 1
    return student_quantile(freedom) * math.sqrt(freedom * left_out.var())
