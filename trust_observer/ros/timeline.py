"""A node's view of time: when it begins, when it goes back, and which stamps to believe."""

import math
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from rclpy.node import Node

from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.samples import Sample, Signal, slack
from trust_observer.wiring.leaps import is_correction
from trust_observer.wiring.sampler import Silence

STEP_BACK = 1.0
"""Seconds that the clock may slip back without a new mission starting."""
FIRST_SECONDS = 2.0
"""While the clock shows less than this, a stamp of zero is the real time."""
OVERTAKING = 5.0
"""Seconds of a new mission whose samples may arrive before its clock does."""


class Arrival(NamedTuple):
    signal: Signal
    stamp: float | None
    value: float
    latched: bool
    """Whether it may be a publisher's last value from long ago."""
    backlog: bool = False
    """Whether it was among the first of its subscription, as such values are."""
    silence: tuple[float, float] | None = None
    """The seconds of silence after it that mean a value, and that value."""


class Timeline:
    """Passes samples to `take` on the node's clock, and calls `restart` when that goes back.

    `correct` is called instead with the times before and after a correction of the clock.
    """

    def __init__(
        self,
        node: Node,
        tolerance: float,
        take: Callable[[Sample], None],
        restart: Callable[[], None],
        correct: Callable[[float, float], None] | None = None,
    ) -> None:
        self._node, self._tolerance, self._take, self._restart = node, tolerance, take, restart
        self._clock, self._correct, self._leap = node.get_clock(), correct, 0.0
        # Each with the lag of its last message, so that a slow link is not taken for silence.
        self._silences: dict[Signal, tuple[Silence, float]] = {}
        self._held: deque[Arrival] = deque(maxlen=8192)
        self._stale: deque[tuple[float, Arrival]] = deque(maxlen=256)
        self.time = 0.0
        """The latest time seen in this mission. Zero until the clock begins."""
        self.newest = dict.fromkeys(Signal, 0.0)
        """The stamp of each signal's last sample."""
        self.restamped = dict.fromkeys(Signal, 0)

    @property
    def next_silence(self) -> float:
        """When `now` will next have a silence to pass on."""
        return min((own.due + lag for own, lag in self._silences.values()), default=math.inf)

    def now(self, *, listen: bool = True) -> float:
        """Read the clock, and deal with what it has done since it was last read.

        Without `listen`, silences that have come due wait for a later call.
        """
        now: float = self._clock.now().nanoseconds / 1_000_000_000
        if self._correct and self.time and is_correction(self.time, now):
            before, self.time, self._leap = self.time, now, now - self.time
            self.newest = {s: stamp and stamp + self._leap for s, stamp in self.newest.items()}
            for silence, _ in self._silences.values():
                silence.due += self._leap
            self._correct(before, now)
        elif now < self.time - STEP_BACK:
            self._node.get_logger().info(
                f"the clock went back from {self.time:.3f} to {now:.3f} s: a new mission starts"
            )
            self.time, self.newest = 0.0, dict.fromkeys(Signal, 0.0)
            self._silences, self._leap = {}, 0.0
            self._restart()
            # A looping bag's first samples can overtake its first /clock message.
            recent = time.monotonic() - 1
            self._held.extend(
                arrival
                for wall, arrival in self._stale
                if wall > recent and abs((arrival.stamp or 0.0) - now) <= OVERTAKING
            )
            self._stale.clear()
        if now > self.time:
            self.time = now
            while self._held:
                self._pass_on(self._held.popleft(), early=True)
        if listen:
            for signal, (silence, lag) in self._silences.items():
                for stamp, value in silence.flush(now - lag + slack(now)):
                    self._take(Sample(stamp, signal, value))
        return self.time

    def receive(self, arrival: Arrival) -> None:
        if not self.now(listen=False):
            self._held.append(arrival)
            return
        if arrival.stamp is not None and arrival.stamp < self.time - STEP_BACK:
            self._stale.append((time.monotonic(), arrival))
        self._pass_on(arrival, early=self.time <= FIRST_SECONDS)

    def _pass_on(self, arrival: Arrival, early: bool) -> None:
        signal, stamp, value, latched, _, quiet = arrival
        if stamp is None:
            stamp = self.time
        elif self._leap and abs(self.time - self._leap - stamp) <= self._tolerance:
            stamp = min(stamp + self._leap, self.time)  # From the clock before its correction.
        elif (stamp == 0 and not early) or not (
            -self._tolerance <= self.time - stamp <= max(self._tolerance, latched * MAX_SPAN)
        ):
            if not any(self.restamped.values()):
                cause = "of zero" if stamp == 0 else f"from another clock ({stamp:.0f} s)"
                self._node.get_logger().warning(
                    f"{signal.value} has a stamp {cause}; using this node's time "
                    f"({self.time:.0f} s) for such samples. Check use_sim_time and the publisher"
                )
            self.restamped[signal] += 1
            stamp = self.time
        self.newest[signal] = stamp
        if quiet:
            silence, _ = self._silences.get(signal) or (Silence(*quiet), 0.0)
            self._silences[signal] = silence, max(self.time - stamp, 0.0)
            for began, meaning in silence.hear(stamp):
                self._take(Sample(began, signal, meaning))
        self._take(Sample(stamp, signal, value))
