"""The demo's nodes in one process, joined by real topics."""

import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rclpy.executors import TimeoutException
from rclpy.parameter import Parameter

from swarm_sim.supervisor_node import SupervisorNode
from swarm_sim.world import TICK
from swarm_sim.world_node import WorldNode
from trust_observer.cli.terminal import progress_bar
from trust_observer.core.errors import InputError
from trust_observer.formats.topics import RAW
from trust_observer.nodes.guide import GuideNode
from trust_observer.nodes.observer import ObserverNode
from trust_observer.nodes.process import Stop
from trust_observer.nodes.recorder import Recorder
from trust_observer.nodes.sampler import SamplerNode

_BAR = "{desc} {percentage:3.0f}%|{bar}| {n:.0f}/{total:.0f} s{postfix}"


class Run:
    """The clock moves on only when every node has dealt with the last tick.

    So the same seed gives the same estimates at any speed.
    """

    def __init__(
        self,
        executor: Any,
        stop: Stop,
        values: Mapping[str, Any],
        *,
        console: bool,
        study: bool,
        guide: bool,
    ) -> None:
        self._executor, self._stop, self._study = executor, stop, study
        self._overrides = [Parameter(name, value=value) for name, value in values.items()]
        self._nodes: list[Any] = []
        self.simulator: WorldNode = self._add(WorldNode, driven=True)
        for signal in RAW:
            self._add(SamplerNode, signal)
        self._add(ObserverNode)
        if guide:
            self._add(GuideNode)
        self.recorder: Recorder = self._add(Recorder, keep=not study)
        self.true_profile = ""
        self.console: Any = None
        if console:
            # Imported here because only the console needs aiohttp.
            from trust_observer.nodes.console import ConsoleNode

            self.console = self._add(ConsoleNode, once=True)
        else:
            self.true_profile = self._add(SupervisorNode).profile.name

    def fly(self, speed: float) -> None:
        """Run until the mission is over or a signal comes. A study runs until the signal."""
        simulator, world = self.simulator, self.simulator.world
        self._connect()
        options = {"delay": 0, "bar_format": _BAR, "disable": self._study}
        if not sys.stderr.isatty():
            options["mininterval"] = 3.0 if self.true_profile else 30.0
        with progress_bar("flying", world.task.duration, **options) as bar:
            due = time.monotonic()
            while not self._stop.requested and (self._study or not simulator.finished):
                if simulator.running and not simulator.finished:
                    simulator.move()
                    self._settle()
                simulator.show_time()
                self._await_clocks()
                self._describe(bar)
                due = max(due + (TICK / speed if simulator.running else 0.05), time.monotonic())
                while not self._stop.requested and (wait := due - time.monotonic()) > 0:
                    self._executor.spin_once(wait)

    def show_result(self, lines: Sequence[str], report: Path | None = None) -> None:
        if self.console:
            self.console.conclude(lines, report)

    def _add(self, kind: Any, *arguments: Any, **options: Any) -> Any:
        node = kind(*arguments, parameter_overrides=self._overrides, **options)
        self._executor.add_node(node)
        self._nodes.append(node)
        return node

    def _connect(self) -> None:
        while [source for node in self._nodes for source in node.inputs if source.poll()]:
            self._settle()
        self._settle()

    def _settle(self) -> None:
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

    def _await_clocks(self) -> None:
        deadline = time.monotonic() + 10
        self._settle()
        while not self._stop.requested and any(map(self._is_behind, self._nodes)):
            if self.simulator.count_publishers("/clock") > 1 or time.monotonic() > deadline:
                raise InputError(
                    "the nodes do not follow the demo's /clock, so something else may publish it; "
                    "set another ROS_DOMAIN_ID, or unset it"
                )
            self.simulator.show_time()
            self._executor.spin_once(0.01)
            self._settle()

    def _is_behind(self, node: Any) -> bool:
        return bool(node.get_clock().now().nanoseconds != round(self.simulator.time * 1e9))

    def _describe(self, bar: Any) -> None:
        world, estimates = self.simulator.world, self.recorder.estimates
        trust = f", trust {estimates[-1].trust:.0f}" if estimates else ""
        found = f"survivors {len(world.confirmed)}/{world.task.survivors}"
        bar.set_postfix_str(found + trust, refresh=False)
        if world.time > bar.n:
            bar.update(min(world.time, world.task.duration) - bar.n)
