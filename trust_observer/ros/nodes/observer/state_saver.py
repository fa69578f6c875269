"""Keeps the observer's state file up to date."""

import math
import time
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import Estimator
from trust_observer.core.observer import Checkpoint
from trust_observer.core.steps import step_time
from trust_observer.formats.output import set_aside
from trust_observer.formats.resources import user_path
from trust_observer.formats.state_file import load_state, save_state

SAVE_PERIOD = 5.0


class StateSaver:
    """With no path, it keeps nothing. A file that it cannot use is set aside, never replaced."""

    def __init__(self, path: str, log: Any) -> None:
        self._path, self._log = user_path(path) if path else None, log
        self._saved_at, self._report = -math.inf, math.inf
        self.saved: Checkpoint | None = None
        self.resumable = True
        """Whether `saved` may be from the mission that is under way."""
        self.problem = ""
        if self._path and self._path.exists() and not self._path.is_file():
            raise InputError(f"state_file: {self._path} is not a file; name one to write")

    def load(self, estimator: Estimator) -> None:
        self.saved = None
        if not (self._path and self._path.exists()):
            return
        try:
            saved = load_state(self._path)
        except InputError as error:
            self._log.warning(f"{error}; moved it to {set_aside(self._path, 'damaged')}")
            return
        self.saved = saved.checkpoint_for(estimator)
        if not self.saved:
            self.saved, self.resumable = saved.last_trust_for(estimator), False
            aside = set_aside(self._path, "other-model")
            self._log.warning(
                f"{self._path} is for another estimator or model; moved it to {aside}"
            )

    def forget(self) -> None:
        self.saved = None
        if self._path:
            try:
                self._path.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(f"cannot remove {self._path}: {error.strerror}") from None

    def hurry(self, report_time: float) -> None:
        """Save as soon as a step has taken in the report at this time."""
        self._report = min(self._report, report_time)

    def offer(self, estimator: Estimator, checkpoint: Checkpoint | None) -> None:
        """Save if it is time to."""
        if not (self._path and checkpoint):
            return
        has_report = step_time(checkpoint.step - 1, estimator.period) >= self._report
        if has_report or time.monotonic() - self._saved_at >= SAVE_PERIOD:
            self._report = math.inf if has_report else self._report
            self.save(estimator, checkpoint)

    def save(self, estimator: Estimator, checkpoint: Checkpoint | None) -> None:
        if not (self._path and checkpoint):
            return
        self._saved_at = time.monotonic()
        try:
            save_state(self._path, estimator, checkpoint)
            self.problem = ""
        except InputError as error:
            if not self.problem:
                self._log.error(f"{error}; estimates go on, but will not survive a restart")
            self.problem = str(error)
