"""Splits people for cross-validation."""

from collections.abc import Iterable

FOLDS = 5


def folds(people: Iterable[str], count: int = FOLDS) -> list[set[str]]:
    """The people to hold out in each fold. They are dealt in turn, in order of appearance."""
    names = list(dict.fromkeys(people))
    return [set(names[start::count]) for start in range(min(count, len(names)))]
