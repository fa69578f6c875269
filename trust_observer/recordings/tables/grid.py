"""A table's cells by column, in little more memory than their text takes."""

import csv
import math
import re
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.cells import tidy

MAX_BYTES = 256 << 20
MAX_LINES = 5_000_000
MAX_LINE = 16 << 20
"""The most characters in a line. jsPsych keeps whole pictures in a cell."""

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_BLOCK = 8192
_SEPARATOR = "\0"  # Text never holds one.
_NOT_PLAIN = re.compile(r"[^-+.eE0-9\0]|-(\0|$)")


class CellError(InputError):
    """What is wrong with the cell at `index` among the rows."""

    def __init__(self, column: "Column", index: int, fault: object) -> None:
        cell = repr(column[index][:40]) if column[index] else "the cell"
        super().__init__(f"row {column.rows[index]}, column '{column.name}': {cell} {fault}")


@dataclass(frozen=True)
class Column:
    name: str
    rows: "array[int]"
    """Each row's number, as the user sees it."""
    blocks: list[str]
    """The cells of `_BLOCK` rows each, joined."""

    def __getitem__(self, index: int) -> str:
        return self.blocks[index // _BLOCK].split(_SEPARATOR)[index % _BLOCK]

    def holding(self, pattern: str) -> Iterator[str]:
        """The cells in which the pattern is found. Within a block, each comes once."""
        search = re.compile(pattern).search
        for block in filter(search, self.blocks):
            yield from filter(search, dict.fromkeys(block.split(_SEPARATOR)))

    def cells(self) -> Iterator[str]:
        return chain.from_iterable(block.split(_SEPARATOR) for block in self.blocks)

    def filled(self) -> Mask:
        return np.fromiter(map(bool, self.cells()), bool, len(self.rows))

    def matches(self, test: Callable[[str], object]) -> Mask:
        return self.edited(lambda cell: "1" if test(cell) else "", plain_too=True).filled()

    def edited(self, edit: Callable[[str], str], *, plain_too: bool = False) -> "Column":
        """The column with each cell edited. Blocks of plain numbers are only if `plain_too`."""
        blocks = []
        for block in self.blocks:
            if plain_too or _NOT_PLAIN.search(block):
                cells = block.split(_SEPARATOR)
                edits = {cell: edit(cell) for cell in set(cells)}
                block = _SEPARATOR.join(map(edits.__getitem__, cells))
            blocks.append(block)
        return Column(self.name, self.rows, blocks)

    def only(self, rows: Mask) -> "Column":
        """The column with the cells of all other rows empty."""
        blocks = []
        for number, block in enumerate(self.blocks):
            kept = rows[number * _BLOCK : (number + 1) * _BLOCK]
            if not kept.all():
                pairs = zip(block.split(_SEPARATOR), kept.tolist(), strict=True)
                block = _SEPARATOR.join([cell if keep else "" for cell, keep in pairs])
            blocks.append(block)
        return Column(self.name, self.rows, blocks)

    def convert(self, parse: Callable[[str], float], decimal: str | None = "") -> Floats:
        """Each cell's value, or NaN if it is empty. `parse` raises `ValueError` for a fault.

        Given the `decimal` mark, or None if there is none, plain numbers are read without `parse`.
        """
        values = np.empty(len(self.rows))
        for start, block in zip(range(0, len(values), _BLOCK), self.blocks, strict=True):
            part = values[start : start + _BLOCK]
            if decimal != "" and _read_plain(block, decimal, part):
                continue
            cells, known = block.split(_SEPARATOR), {"": math.nan}
            for cell in filter(None, dict.fromkeys(cells)):
                try:
                    known[cell] = parse(cell)
                except ValueError as error:
                    raise CellError(self, start + cells.index(cell), error) from None
            part[:] = list(map(known.__getitem__, cells))
        return values


def require_filled(columns: Iterable[Column], rows: Mask) -> None:
    """Raise an error for the first of these rows that has an empty cell."""
    for column in columns:
        for index in np.flatnonzero(rows & ~column.filled())[:1]:
            raise CellError(column, index, "is empty; fill it in on every row")


def _read_plain(block: str, decimal: str | None, into: Floats) -> bool:
    if decimal == ",":
        block = block.replace(".", "?").replace(",", ".")
    if _NOT_PLAIN.search(block):
        return False
    try:
        into[:] = [float(cell) if cell else math.nan for cell in block.split(_SEPARATOR)]
    except ValueError:
        return False
    return not np.isinf(into).any()


def lines_of(text: str) -> Iterator[str]:
    """The text's lines with their line ends, a few at a time."""
    if text.count("\n") > MAX_LINES:
        raise InputError(
            f"has more than the limit of {MAX_LINES:,} lines; split it by mission, or keep fewer "
            "rows a second"
        )
    start = 0
    while start < len(text):
        end = text.find("\n", start + (1 << 16)) + 1 or len(text) + 1
        if end - start > MAX_LINE + (1 << 16):
            raise InputError(f"has a line longer than the limit of {MAX_LINE:,} characters")
        part, start = text[start : end - 1], end
        yield from [line + "\n" for line in part.split("\n")]


def read_columns(
    text: str, header_line: int, delimiter: str, names: list[str], wanted: Collection[int]
) -> dict[int, Column]:
    """The wanted columns of the rows under the header, but for comments."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = islice(lines_of(text), header_line + 1, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)
    rows, width, offset = array("I"), len(names), header_line + 1
    columns = {at: Column(names[at], rows, []) for at in wanted}
    pick = itemgetter(*columns, 0, 0)  # The extra items make it a tuple for any number of columns.
    block: list[tuple[str, ...]] = []

    def store() -> None:
        for column, cells in zip(columns.values(), zip(*block, strict=True), strict=False):
            column.blocks.append(_SEPARATOR.join(cells))
        block.clear()

    last = offset
    try:
        for cells in reader:
            first, last = last + 1, offset + reader.line_num
            if len(cells) != width:
                if not cells or (len(cells) < width and cells[0].startswith("#")):
                    continue
                _check_width(cells, width, first, delimiter)
                cells += [""] * (width - len(cells))
            rows.append(first)
            block.append(pick(cells))
            if len(block) == _BLOCK:
                store()
    except csv.Error as error:
        raise InputError(f"row {last + 1}: {error}; look for a quote that never closes") from None
    if last > offset and last > first and '"' not in text[text.rfind("\n", 0, -1) :]:
        raise InputError(f"row {first} opens a quote that never closes")
    store()
    return columns


def _check_width(cells: list[str], width: int, row: int, delimiter: str) -> None:
    if any(map(tidy, cells[width:])) and not cells[0].startswith("#"):
        raise InputError(
            f"row {row} has {len(cells)} cells but the header has {width}; "
            f"put quotes around any cell that holds '{delimiter}'"
        )
