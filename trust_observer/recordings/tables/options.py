"""How to read a user's tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import NamedTuple


class Where(NamedTuple):
    """Read only the rows with this value in this column: for one of our columns, or for all."""

    ours: str
    column: str
    value: str

    def __str__(self) -> str:
        return f"--where {self.ours}{':' * bool(self.ours)}{self.column}={self.value}"


@dataclass(frozen=True)
class TableOptions:
    """Each option is for the tables that it fits, and that do not settle the matter themselves."""

    columns: Sequence[tuple[str, str]] = ()
    """Our column's name, and the user's `HEADER` or `FILE:HEADER`."""
    where: Sequence[Where] = ()
    held: Sequence[str] = ()
    """Our columns in which a row repeats the last value until there is a new one."""
    encoding: str | None = None
    decimal: str | None = None
    time_unit: str = ""
    date_order: str = ""
    time_zone: tzinfo | None = None
    shifts: bool = False
    """Whether the inputs are one history, in which supervisors take turns with the same robots."""
