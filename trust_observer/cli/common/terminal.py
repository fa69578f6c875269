"""Progress bars and tables for the terminal."""

import inspect
import os
import sys
from collections.abc import Sequence
from typing import Any

from tqdm import tqdm

from trust_observer.core.errors import printable


def progress_bar(label: str, total: float | None = None, **options: Any) -> Any:
    """A bar on standard error that appears once work is long. A log file gets few updates."""
    delay, interval = (0.5, 0.1) if sys.stderr.isatty() else (10.0, 10.0)
    defaults = {"delay": delay, "mininterval": interval, "maxinterval": 60, "leave": False}
    options = defaults | options
    if "delay" not in inspect.signature(tqdm.__init__).parameters:
        # Ubuntu 22.04's tqdm shows a bar at once or never. On a terminal it leaves no trace.
        delayed = options.pop("delay")
        options["disable"] = options.get("disable") or (delayed and not sys.stderr.isatty())
    return tqdm(desc=label, total=total, **options)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        cells = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
        print(first.ljust(widths[0]), *cells, sep="  ")


def program() -> str:
    """The command as this user types it, for hints. `./run` sets the variable."""
    return os.environ.get("TRUST_OBSERVER_COMMAND", "trust-observer")
