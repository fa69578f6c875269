"""How to read a user's tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class TableOptions:
    columns: Mapping[str, str] = field(default_factory=dict)
    """Our column's name to the user's header."""
    encoding: str | None = None
    decimal: str | None = None
