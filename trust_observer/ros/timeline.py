"""Runs the pipeline on a node's clock."""

import time
from collections import deque
from collections.abc import Callable

from rclpy.node import Node

from trust_observer.core.facts import Fact
from trust_observer.wiring.clock import went_back
from trust_observer.wiring.input import Arrival
from trust_observer.wiring.pipeline import Pipeline

OVERTAKING = 5.0
"""Seconds of a new mission whose samples may arrive before its clock does."""


class Timeline:
    """Passes observations to `take`, and calls `restart` when the node's clock goes back.

    `correct` is called instead with the times before and after a correction of the clock.
    """

    def __init__(
        self,
        node: Node,
        tolerance: float,
        take: Callable[[Fact], object],
        restart: Callable[[], None],
        correct: Callable[[float, float], None] | None = None,
    ) -> None:
        self._clock, self._log, self._on_restart = node.get_clock(), node.get_logger(), restart
        self.pipeline = Pipeline(
            tolerance,
            take,
            warn=self._warn,
            complain=self._log.warning,
            restart=self._restart,
            correct=correct,
        )
        self._stale: deque[tuple[float, Arrival]] = deque(maxlen=256)

    @property
    def time(self) -> float:
        """The latest time seen in this mission. Zero until the clock begins."""
        return self.pipeline.clock.time

    def now(self) -> float:
        """Read the clock, and pass on what has come due since it was last read."""
        self.pipeline.advance(self._clock.now().nanoseconds / 1_000_000_000)
        self.pipeline.flush(self.time)
        return self.time

    def receive(self, arrival: Arrival) -> None:
        """Nothing comes due here, as further messages may be waiting to be read."""
        self.pipeline.advance(self._clock.now().nanoseconds / 1_000_000_000)
        if arrival.stamp is not None and went_back(self.time, arrival.stamp):
            self._stale.append((time.monotonic(), arrival))
        self.pipeline.receive(arrival)

    def _warn(self, text: str) -> None:
        self._log.warning(f"{text} for such samples. Check use_sim_time and the publisher")

    def _restart(self, before: float, after: float) -> None:
        self._log.info(
            f"the clock went back from {before:.3f} to {after:.3f} s: a new mission starts"
        )
        self._on_restart()
        # A looping bag's first samples can overtake its first /clock message.
        recent = time.monotonic() - 1
        for wall, arrival in self._stale:
            if wall > recent and abs((arrival.stamp or 0.0) - after) <= OVERTAKING:
                self.pipeline.receive(arrival)
        self._stale.clear()
