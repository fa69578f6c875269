"""The paper's event-triggered sampler."""

from dataclasses import dataclass

from trust_observer.core.steps import slack


@dataclass(frozen=True)
class Trigger:
    """When to send. The defaults are the paper's.

    With y the signal and e its distance from the last value sent, a sample goes out when e ≠ 0,
    W(e) = w_error·e² is at least V(y, e) = v_signal·y² + v_error·e², and τ = `min_interval`
    seconds have passed since the last one.
    """

    min_interval: float = 0.5
    v_signal: float = 1.0
    v_error: float = 0.01
    w_error: float = 1000.0

    def fires(self, value: float, held: float) -> bool:
        square = (held - value) ** 2
        return held != value and (
            self.w_error * square >= self.v_signal * value * value + self.v_error * square
        )


class Sampler:
    """Turns a stream of (time, value) into the few samples worth sending."""

    def __init__(self, trigger: Trigger | None = None) -> None:
        self._trigger = trigger or Trigger()
        self._held: float | None = None
        self._ready = 0.0
        self._waiting: float | None = None

    @property
    def deadline(self) -> float | None:
        """When `flush` will have a change to send, if one is waiting for τ to pass."""
        return None if self._waiting is None else self._ready

    def offer(self, time: float, value: float) -> list[tuple[float, float]]:
        """Take the signal's next value, in time order, and return the samples to send."""
        sent = []
        if self._waiting is not None and self._ready < time - slack(time):
            sent = self.flush(time)
        self._waiting = None
        if self._held is None:
            sent.append(self._send(time, value))
        elif self._trigger.fires(value, self._held):
            if time + slack(time) >= self._ready:
                sent.append(self._send(time, value))
            else:
                self._waiting = value
        return sent

    def flush(self, time: float) -> list[tuple[float, float]]:
        """Return a change whose wait has ended by `time`, stamped with the end of the wait."""
        if self._waiting is None or time + slack(time) < self._ready:
            return []
        return [self._send(self._ready, self._waiting)]

    def shift(self, seconds: float) -> None:
        """Follow a correction of the clock. Not public."""
        self._ready += seconds

    def _send(self, time: float, value: float) -> tuple[float, float]:
        self._held, self._waiting = value, None
        self._ready = time + self._trigger.min_interval
        return time, value
