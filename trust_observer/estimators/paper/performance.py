"""The performance signal: recent progress against the mission's average."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from typing import Any, NamedTuple

from trust_observer.core.facts import HeldSample
from trust_observer.core.signals import Signal
from trust_observer.core.steps import Step, step_from


class StatusHistory(NamedTuple):
    """The changes of status within the longest memory, and the mission's first status."""

    steps: tuple[int, ...] = ()
    values: tuple[float, ...] = ()
    first_step: int = 0
    first_value: float = 0.0

    def with_status(self, step: int, value: float, horizon: int) -> "StatusHistory":
        """Adds a status in percent, no earlier than the last. It keeps `horizon` steps."""
        if not self.steps or step <= self.first_step:
            return StatusHistory((step,), (value,), step, value)
        if value == self.values[-1]:
            return self
        start = max(bisect_right(self.steps, step - horizon) - 1, 0)
        stop = -1 if step == self.steps[-1] else None
        return StatusHistory(
            (*self.steps[start:stop], step),
            (*self.values[start:stop], value),
            self.first_step,
            self.first_value,
        )

    def performance(self, step: int, memory: int) -> float:
        """P[k] = (Y[k] − Y[max(k−n_q, 0)])/n_q − (Y[k] − Y[0])/(2k).

        Y is the status as a 0–1 fraction, n_q is `memory` in steps, and k counts from the first
        step with a status. P is 0 at that step and before it.
        """
        k = step - self.first_step
        if not self.steps or k <= 0:
            return 0.0
        now = self.values[-1] / 100
        then = self.values[max(bisect_right(self.steps, step - memory) - 1, 0)] / 100
        return (now - then) / memory - (now - self.first_value / 100) / (2 * k)


class PerformanceSignal(NamedTuple):
    """What P is computed from: a performance given directly, or else status, or else outcomes."""

    history: StatusHistory = StatusHistory()
    direct: float | None = None

    @classmethod
    def restore(cls, saved: Mapping[str, Any]) -> "PerformanceSignal":
        """Reads the state file's `history`. The observer sends the held performance again."""
        lists = {key: tuple(saved[key]) for key in ("steps", "values")}
        return cls(StatusHistory(**{**saved, **lists}))

    @property
    def status(self) -> float | None:
        return self.history.values[-1] if self.history.values else None

    @property
    def is_steady(self) -> bool:
        """Whether P stays as it is until the next fact, as it does unless a status gives it."""
        return self.direct is not None or not self.history.steps

    def after(self, sample: HeldSample, period: float, horizon: int) -> "PerformanceSignal":
        """The signal after a status or a performance. `horizon` is the longest memory, in steps."""
        time, signal, value, *_ = sample
        if signal is Signal.PERFORMANCE:
            return PerformanceSignal(self.history, value)
        history = self.history.with_status(step_from(time, period), value, horizon)
        return PerformanceSignal(history, self.direct)

    def at(self, step: Step, memory: int) -> float:
        """P at this step, for a memory in steps."""
        if self.direct is not None:
            return self.direct
        if step.outcomes and not self.history.steps:
            return math.fsum(step.outcomes) / len(step.outcomes)
        return self.history.performance(step.number, memory)
