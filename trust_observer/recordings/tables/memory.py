"""Tables that a program hands over: a dict of columns, a list of records, or a DataFrame."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.sheet import Sheet

Columns = list[tuple[Any, Any]]
"""Each column's name and values. Two columns of a DataFrame may have the same name."""


def sheet_of(table: Any, name: str, title: str = "") -> Sheet:
    """The table as a sheet, with its rows numbered from 1. No DataFrame library is imported."""
    columns = [(key, _values(name, key, values)) for key, values in _columns(table, name)]
    length = max((len(values) for _, values in columns if isinstance(values, list)), default=1)
    for key, values in columns:
        if isinstance(values, list) and len(values) != length:
            raise InputError(
                f"{name}: column '{key}' has {len(values)} values, but another has {length}; "
                "put None where a row has no value"
            )
    filled = (values if isinstance(values, list) else [values] * length for _, values in columns)
    rows = chain([[key for key, _ in columns]], zip(*filled, strict=True))
    return Sheet.of_rows(name, rows, title, range(length + 1))


def is_records(value: Any) -> bool:
    """Whether the value is a list with a mapping for each row."""
    is_list = isinstance(value, Sequence) and len(value) > 0
    return is_list and all(isinstance(item, Mapping) for item in value)


def _columns(table: Any, name: str) -> Columns:
    if isinstance(table, Mapping):
        return list(table.items())
    if is_records(table):
        keys = dict.fromkeys(chain.from_iterable(table))
        return [(key, [record.get(key) for record in table]) for key in keys]
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [(key, table[key]) for key in table.dtype.names]
    if hasattr(table, "to_pydict"):  # Arrow.
        return list(table.to_pydict().items())
    if not hasattr(table, "columns"):
        raise InputError(
            f"{name}: an input must be a path, a dict of columns or a DataFrame, "
            f"not {type(table).__name__}"
        )
    if hasattr(table, "items") and hasattr(table, "index"):  # pandas.
        return [*_index_columns(table.index, list(table.columns)), *table.items()]
    return [(key, table[key]) for key in table.columns]


def _index_columns(index: Any, taken: list[Any]) -> Columns:
    """The named levels of an index are columns too. An unnamed index of times is the time."""
    names = list(getattr(index, "names", ()))
    if names == [None] and index.dtype.kind in "mM":
        names = ["time"]
    levels = ((level, key) for level, key in enumerate(names) if key and key not in taken)
    return [(key, index.get_level_values(level)) for level, key in levels]


def _values(table: str, key: Any, values: Any) -> Any:
    """A list, or a single value that stands for every row."""
    if isinstance(values, Mapping):  # As `DataFrame.to_dict` gives, by row label.
        return list(values.values())
    dimensions = getattr(values, "ndim", 1)
    if dimensions > 1:
        raise InputError(f"{table}: column '{key}' must have one value for each row")
    is_single = isinstance(values, (str, bytes)) or not (
        dimensions and isinstance(values, Iterable)
    )
    return values if is_single else list(values)
