"""Samples one robot's raw signal, which may come on several topics."""

import math
from collections.abc import Callable

from trust_observer.core.facts import Fact, fact_of
from trust_observer.core.observer import AddResult
from trust_observer.core.sampler import Sampler, Trigger
from trust_observer.core.signals import Signal
from trust_observer.wiring.clock import STEP_BACK
from trust_observer.wiring.input import Input


class SignalSampler:
    """Of several topics, the newest value holds. For an intervention the largest does, so that one
    joystick at rest does not hide another that drives."""

    def __init__(
        self, signal: Signal, robot: str, trigger: Trigger, take: Callable[[Fact], object]
    ) -> None:
        self._signal, self._robot, self._trigger, self._take = signal, robot, trigger, take
        self._name = ""
        self.restart()

    def restart(self) -> None:
        self._sampler, self._time = Sampler(self._trigger), -math.inf
        self._latest: dict[Input, tuple[float, float]] = {}

    def offer(self, source: Input, time: float, value: float, now: float) -> bool:
        """Returns whether a change now waits until it is `due`."""
        latest = self._latest.get(source)
        if latest and time <= latest[0]:
            if (time, value) == latest:
                source.results[AddResult.REPEATED] += 1
                return False
            if time < latest[0] <= now + STEP_BACK:
                # A newer value is known, and what has been sent cannot be taken back.
                source.results[AddResult.TOO_LATE] += 1
                return False
            if time < latest[0]:  # One stamp from the future must not shut out all that follows.
                self.restart()
        self._latest[source] = time, value
        if len(self._latest) > 1:
            time = max(time, self._time)
            if self._signal is Signal.INTERVENTION:
                source, (_, value) = max(self._latest.items(), key=lambda item: abs(item[1][1]))
        self._time, self._name = time, source.name
        if samples := self._sampler.offer(time, value):
            self._send(samples)
        return self._sampler.deadline is not None

    @property
    def due(self) -> float:
        deadline = self._sampler.deadline
        return math.inf if deadline is None else deadline

    def expire(self) -> None:
        if (deadline := self._sampler.deadline) is not None:
            self._send(self._sampler.flush(deadline))

    def shift(self, seconds: float) -> None:
        """Follow a correction of the clock."""
        self._sampler.shift(seconds)
        self._time += seconds
        self._latest = {key: (time + seconds, value) for key, (time, value) in self._latest.items()}

    def _send(self, samples: list[tuple[float, float]]) -> None:
        for time, value in samples:
            self._take(fact_of(time, self._signal, value, self._robot, self._name))
