"""The demo's nodes in one process, joined by real topics."""

import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from swarm_sim.supervisor_node import SupervisorNode
from swarm_sim.world import TICK
from swarm_sim.world_node import WorldNode
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.ros.lockstep import Lockstep
from trust_observer.ros.nodes.guide import GuideNode
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.nodes.recorder import Recorder
from trust_observer.ros.nodes.sampler import SamplerNode
from trust_observer.ros.process import Stop
from trust_observer.wiring.topics import RAW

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
        self._steps = steps = Lockstep(executor, stop, values)
        self._study = study
        self.simulator: WorldNode = steps.add(WorldNode, driven=True)
        for signal in RAW:
            steps.add(SamplerNode, signal)
        steps.add(ObserverNode)
        if guide:
            steps.add(GuideNode)
        self.recorder: Recorder = steps.add(Recorder, keep=not study)
        self.true_profile = ""
        self.console: Any = None
        if console:
            # Imported here because only the console needs aiohttp.
            from trust_observer.ros.nodes.console import ConsoleNode

            self.console = steps.add(ConsoleNode, once=True)
        else:
            self.true_profile = steps.add(SupervisorNode).profile.name

    def fly(self, speed: float) -> None:
        """Run until the mission is over or a signal comes. A study runs until the signal."""
        steps, simulator, world = self._steps, self.simulator, self.simulator.world
        steps.connect()
        options = {"delay": 0, "bar_format": _BAR, "disable": self._study}
        if not sys.stderr.isatty():
            options["mininterval"] = 3.0 if self.true_profile else 30.0
        with progress_bar("flying", world.task.duration, **options) as bar:
            due = time.monotonic()
            while not steps.stopped and (self._study or not simulator.finished):
                if simulator.running and not simulator.finished:
                    simulator.move()
                    steps.settle()
                steps.show_time(simulator.show_time, lambda: simulator.time)
                self._describe(bar)
                due = max(due + (TICK / speed if simulator.running else 0.05), time.monotonic())
                steps.idle(due)

    def show_result(self, lines: Sequence[str], report: Path | None = None) -> None:
        if self.console:
            self.console.conclude(lines, report)

    def _describe(self, bar: Any) -> None:
        world, estimates = self.simulator.world, self.recorder.estimates
        trust = f", trust {estimates[-1].trust:.0f}" if estimates else ""
        found = f"survivors {len(world.confirmed)}/{world.task.survivors}"
        bar.set_postfix_str(found + trust, refresh=False)
        if world.time > bar.n:
            bar.update(min(world.time, world.task.duration) - bar.n)
