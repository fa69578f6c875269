"""The observer's record: since when it has been kept, and whether an earlier one was lost."""

from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.formats.params_file import EVERY_NODE, to_sections
from trust_observer.formats.run_settings import BEGAN, RECORD, RESETS
from trust_observer.formats.yaml_file import parse_yaml


class Record(NamedTuple):
    began: float | None = None
    """On the wall clock. It also tells one record from another."""
    is_from_start: bool = False
    """Whether it began as the observer started, and not at a reset or with a new clock."""
    follows_another: bool = False
    heard_since: float = 0.0
    """When the observer last began to run, on the node's clock."""

    def after(self, settings: str) -> "Record":
        """The record once the observer has said this on `trust/settings`."""
        try:
            values = to_sections(parse_yaml(settings))[EVERY_NODE]
            began, since = float(values[RECORD]), float(values.get(BEGAN) or 0)
        except (InputError, KeyError, TypeError, ValueError):
            return self  # The observer names its record only once its clock has begun.
        if began == self.began:
            return self._replace(heard_since=since)
        is_from_start = since > 0 and not values.get(RESETS)
        return Record(began, is_from_start, self.began is not None, since)

    def view(self, *, is_saved: bool | None) -> dict[str, Any] | None:
        if self.began is None:
            return None
        return {
            "began": self.began,
            "from_start": self.is_from_start,
            "lost": self.is_from_start and self.follows_another,
            "saved": is_saved,
        }
