"""Nodes in one process whose clock moves on only when all have dealt with the last tick."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.executors import TimeoutException
from rclpy.parameter import Parameter

from trust_observer.core.errors import InputError
from trust_observer.ros.messages import set_stamp
from trust_observer.ros.process import Stop


class Lockstep:
    """What its nodes publish does not depend on how fast their /clock runs."""

    def __init__(self, executor: Any, stop: Stop, values: Mapping[str, Any]) -> None:
        self._executor, self._stop = executor, stop
        self.values = dict(values)
        """Parameters for the nodes that are added from now on."""
        self._nodes: list[Any] = []

    @property
    def stopped(self) -> bool:
        return self._stop.requested

    def add(self, kind: Any, *arguments: Any, **options: Any) -> Any:
        """Make a node. It must have `inputs`, the `TopicInput`s that it reads."""
        overrides = [Parameter(name, value=value) for name, value in self.values.items()]
        node = kind(*arguments, parameter_overrides=overrides, **options)
        self._executor.add_node(node)
        self._nodes.append(node)
        return node

    def connect(self) -> None:
        while [source for node in self._nodes for source in node.inputs if source.poll()]:
            self.settle()
        self.settle()

    def settle(self) -> None:
        """Run callbacks until none is ready. Within a process, delivery ends before `publish`."""
        quiet = 0
        while quiet < 2:  # The first timeout only ends a batch, whose callbacks may have published.
            try:
                handler, _, _ = self._executor.wait_for_ready_callbacks(timeout_sec=0)
            except TimeoutException:
                quiet += 1
            else:
                quiet = 0
                handler()
                handler.result()

    def show_time(self, publish: Callable[[], None], seconds: Callable[[], float]) -> None:
        """Call `publish`, which puts `seconds` on /clock, until every node that follows has it."""
        deadline = time.monotonic() + 10
        publish()
        self.settle()
        while not self._stop.requested and self._is_behind(seconds()):
            if self._nodes[0].count_publishers("/clock") > 1 or time.monotonic() > deadline:
                raise InputError(
                    "the nodes do not follow this run's /clock, so something else may publish it; "
                    "set another ROS_DOMAIN_ID, or unset it"
                )
            publish()
            self._executor.spin_once(0.01)
            self.settle()

    def idle(self, until: float) -> None:
        """Serve callbacks until `time.monotonic` shows this, or a signal comes."""
        while not self._stop.requested and (wait := until - time.monotonic()) > 0:
            self._executor.spin_once(wait)

    def _is_behind(self, seconds: float) -> bool:
        set_stamp(stamp := Time(), seconds)
        nanoseconds = stamp.sec * 1_000_000_000 + stamp.nanosec
        clocks = (node.get_clock() for node in self._nodes)
        return any(c.ros_time_is_active and c.now().nanoseconds != nanoseconds for c in clocks)
