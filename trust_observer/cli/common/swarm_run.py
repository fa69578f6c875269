"""The demo of the paper's task: a swarm searches for survivors."""

import argparse
import math
from collections.abc import Iterator
from typing import Any

from swarm_sim.supervisor_node import SupervisorNode
from swarm_sim.world import CLEAR_SHARE, TICK
from swarm_sim.world_node import WorldNode
from trust_observer.cli.common.demo_run import DemoRun
from trust_observer.ros.process import Stop


class SwarmRun(DemoRun):
    def __init__(self, executor: Any, stop: Stop, args: argparse.Namespace) -> None:
        values = {
            "sim.publish_clock": True,
            "sim.autostart": not args.console,
            "sim.duration": args.duration,
            "sim.smoke_at": CLEAR_SHARE * args.duration if args.guide and not args.study else -1.0,
            "sim.seed": args.seed,
            "supervisor.seed": args.seed,
        }
        super().__init__(executor, stop, args, values)
        self._simulator: WorldNode = self._steps.add(WorldNode, driven=True)
        self._true_profile = "" if args.console else self._steps.add(SupervisorNode).profile.name

    def summary(self) -> Iterator[str]:
        world, estimates = self._simulator.world, self.recorder.estimates
        found = f"{len(world.confirmed)} of {world.task.survivors} survivors found"
        early, last = "" if world.over else ", stopped early", estimates[-1]
        yield f"Simulated mission{early}: {found} in {world.time:.0f} s."
        if world.smoky:
            yield f"Smoke arrived at {world.smoke_at:.0f} s."
        if cues := self.recorder.cues:
            time, text = cues[-1]
            yield f"Cues from the guide: {len(cues)}. The last, at {time:.0f} s: {text}"
        interval = f" (90% interval {last.lower:.0f} to {last.upper:.0f})"
        interval = "" if math.isnan(last.lower) else interval
        profile = f", profile {last.profile}" if self._true_profile else ""
        yield f"Final trust estimate: {last.trust:.0f}{interval}{profile}."
        truth = self.recorder.truth
        if errors := [e.trust - truth[e.time] for e in estimates if e.time in truth]:
            rmse = math.sqrt(sum(error**2 for error in errors) / len(errors))
            yield f"Simulated supervisor: {self._true_profile}. RMSE on hidden trust: {rmse:.1f}."

    def _tick(self) -> float:
        simulator = self._simulator
        if simulator.running and not simulator.finished:
            simulator.move()
            self._steps.settle()
        self._steps.show_time(simulator.show_time, lambda: simulator.time)
        return TICK if simulator.running else 0.0

    def _is_finished(self) -> bool:
        return self._simulator.finished

    def _progress(self) -> tuple[float, str]:
        world, estimates = self._simulator.world, self.recorder.estimates
        trust = f", trust {estimates[-1].trust:.0f}" if estimates else ""
        return world.time, f"survivors {len(world.confirmed)}/{world.task.survivors}{trust}"
