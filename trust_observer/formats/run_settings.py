"""What an observer says of its run on `trust/settings`: a parameter file, as text.

Beside the parameters that bear on its estimates, it has the keys below.
"""

import math
from collections.abc import Mapping
from typing import Any

import yaml

from trust_observer.core.errors import InputError
from trust_observer.formats.params_file import EVERY_NODE, PARAMETERS, to_sections
from trust_observer.formats.yaml_file import parse_yaml

MODEL_TEXT = "run.model"
"""The model file itself, unless it is one that ships with the package."""
RESETS = "run.resets"
"""The times at which the observer was reset."""
RESUMED = "run.resumed"
"""Whether it began from a state file."""
RECORD = "run.record"
"""When its record began, on the wall clock. That outlasts a restart with a state file."""
BEGAN = "run.began"
"""When it began to run, on the node's clock."""


def dump_settings(values: Mapping[str, Any]) -> str:
    return yaml.safe_dump({EVERY_NODE: {PARAMETERS: dict(values)}}, sort_keys=False)


class RecordedSettings:
    """The messages that a bag holds. The last one's settings count."""

    def __init__(self) -> None:
        self.settings: dict[str, Any] = {}
        self.resets: set[float] = set()
        self.restarts: set[float] = set()
        """When the observer started again with no state file, and so knew nothing."""
        self.changed = self.unreadable = False

    def add(self, text: str) -> None:
        try:
            settings = to_sections(parse_yaml(text))[EVERY_NODE]
            resets = set(filter(math.isfinite, map(float, settings.pop(RESETS, ()))))
        except (InputError, KeyError, TypeError, ValueError):
            self.unreadable = True
            return
        self.resets |= resets
        earlier, record = self.settings.pop(RECORD, None), settings.pop(RECORD, None)
        began = settings.pop(BEGAN, None)
        if self.settings:  # A restart that resumes its own mission loses nothing.
            settings[RESUMED] = self.settings.get(RESUMED, False)
            self.changed |= settings != self.settings
        self.settings = {RESUMED: False} | settings
        if record or earlier:
            self.settings[RECORD] = record or earlier
        if earlier and record not in (None, earlier) and isinstance(began, float) and not resets:
            self.restarts.add(began)
