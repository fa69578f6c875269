"""Timers that wake the executor as seldom as they can: a wake-up costs more than a step does."""

import math
import time
from collections.abc import Callable
from typing import Any

from rclpy.clock import Clock, ClockType, JumpThreshold
from rclpy.duration import Duration
from rclpy.node import Node

FIRST_TICK = 1e-6
"""An alarm for this time rings as soon as the clock begins."""
_CLOSE_ENOUGH_NS = 1_000_000
_JUMP_CALLBACKS: dict["Alarm", Any] = {}
"""A clock does not keep its callbacks alive, and crashes the process if it calls a freed one."""


class Alarm:
    """Calls back once when the node's clock reaches a set time.

    Resetting a timer wakes the executor, so alarms that are `period` apart leave it running.
    """

    def __init__(self, node: Node, callback: Callable[[], None], period: float = 1.0) -> None:
        self._clock, self._callback, self._period = node.get_clock(), callback, period
        self._node, self.due = node, math.inf
        self.timer = node.create_timer(period, self._ring)
        self.timer.cancel()

    def set(self, due: float) -> None:
        """Infinity turns it off."""
        if due == self.due:
            return
        self.due = due
        if due == math.inf:
            self.timer.cancel()
        elif self._clock.now().nanoseconds:
            self._start()
        else:
            self._await_clock()

    def _await_clock(self) -> None:
        """Humble sleeps for a timer's simulated time as if it were real, so a timer that is about
        to ring would spin until the clock began. The first tick starts it instead."""
        self.timer.cancel()
        if self not in _JUMP_CALLBACKS:
            tick = JumpThreshold(min_forward=Duration(nanoseconds=1), min_backward=None)
            _JUMP_CALLBACKS[self] = self._clock.create_jump_callback(
                tick, post_callback=self._on_tick
            )

    def _on_tick(self, _: object) -> None:
        if self.due < math.inf and self.timer in self._node.timers and self.timer.is_canceled():
            self._start()

    def _start(self) -> None:
        timer, wait = self.timer, round(self.due * 1e9) - self._clock.now().nanoseconds
        if not timer.is_canceled():
            # Real time runs on between the two readings. Simulated time must match exactly.
            allowed = 0 if self._clock.ros_time_is_active else _CLOSE_ENOUGH_NS
            if abs(timer.time_until_next_call() - wait) <= allowed:
                return
        timer.timer_period_ns = max(wait, 0)
        timer.reset()
        timer.timer_period_ns = round(self._period * 1e9)

    def _ring(self) -> None:
        if self in _JUMP_CALLBACKS:
            _JUMP_CALLBACKS.pop(self).unregister()
        self.due = math.inf
        self._callback()
        if self.due == math.inf:
            self.timer.cancel()


class Housekeeping:
    """Calls back once a `period` whatever the node's clock does, or half as often while they can
    share a regular wake-up that is offered."""

    def __init__(self, node: Node, period: float, callback: Callable[[], None]) -> None:
        self._clock, self._period, self._callback = node.get_clock(), period, callback
        self._shared = -math.inf
        self._timer = steady_timer(node, period, self._on_timer)

    def offer(self) -> None:
        """Simulated time can pause, so its wake-ups are not relied on."""
        periods = (time.monotonic() - self._shared) / self._period
        if periods >= 1.9 and not self._clock.ros_time_is_active:
            if periods < 2.5:
                self._timer.timer_period_ns = round(5 * self._period * 1e9)
            self._shared = time.monotonic()
            self._callback()

    def _on_timer(self) -> None:
        if time.monotonic() - self._shared > 2.1 * self._period:
            self._timer.timer_period_ns = round(self._period * 1e9)
            self._callback()


def steady_timer(node: Node, period: float, callback: Callable[[], None]) -> Any:
    """A timer that runs whatever the node's clock does."""
    return node.create_timer(period, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))
