"""The demo of a fleet: three simulated robots, one of which starts to fail at docking."""

import argparse
import os
import runpy
import time
from collections.abc import Iterator
from typing import Any

from swarm_sim.fleet.dispatcher_node import DispatcherNode
from swarm_sim.fleet.robot_node import RobotNode
from swarm_sim.fleet.scenario import (
    FAULTY_ROBOT,
    FAULTY_TASK,
    ROBOTS,
    TASKS,
    TELEOPERATION,
    Scenario,
)
from swarm_sim.fleet.supervisor_node import FleetSupervisorNode
from trust_observer.cli.common.demo_run import DemoRun
from trust_observer.cli.common.terminal import program
from trust_observer.core.estimate import Estimate
from trust_observer.formats.resources import resource
from trust_observer.ros.process import Stop

TICK = 0.5


class FleetRun(DemoRun):
    def __init__(self, executor: Any, stop: Stop, args: argparse.Namespace) -> None:
        wiring: dict[str, Any] = {"robots": list(ROBOTS), "outcome.actions": list(TASKS)}
        if not args.console:
            wiring["intervention.topic"] = TELEOPERATION
        super().__init__(executor, stop, args, wiring)
        steps, self._time = self._steps, 0.0
        self._scenario = scenario = Scenario(duration=args.duration, seed=args.seed)
        self._robots: list[RobotNode] = [steps.add(RobotNode, name, scenario) for name in ROBOTS]
        # The robots run the example itself, so the demo shows just what a user would copy.
        ask_to_watch = runpy.run_path(str(resource("examples/ask_to_watch.py")))["AskToWatch"]
        checks = dict(zip(ROBOTS, map(ask_to_watch, self._robots), strict=True))
        may_start = {name: check.may_start for name, check in checks.items()}
        self._dispatcher: DispatcherNode = steps.add(DispatcherNode, scenario, may_start)
        self._supervisor: FleetSupervisorNode | None = None
        if not args.console:
            self._supervisor = steps.add(FleetSupervisorNode, scenario, self._dispatcher.jobs)
        while not (steps.stopped or self._dispatcher.is_ready):
            steps.idle(time.monotonic() + 0.01)
        print(
            f"Simulating the robots {', '.join(ROBOTS)}. From {scenario.fault_time:.0f} s, "
            f"{FAULTY_ROBOT} fails at '{FAULTY_TASK}'.\n"
            "To try init on them while they run (--speed 1 leaves more time), in another terminal:"
            f"\n\n  ROS_DOMAIN_ID={os.environ['ROS_DOMAIN_ID']} {program()} init\n",
            flush=True,
        )

    def summary(self) -> Iterator[str]:
        early = "" if self._is_finished() else ", stopped early"
        yield f"Simulated fleet{early}, after {min(self._time, self._args.duration):.0f} s:"
        for robot, last in self._latest(self.recorder.with_calibration()).items():
            ended = [job for job in self._dispatcher.jobs[robot] if job.end_time is not None]
            failed = [job.task for job in ended if not job.succeeded]
            which = ", ".join(f"{failed.count(task)} {task}" for task in TASKS if task in failed)
            hidden = (
                f", simulated supervisor's true trust {self._supervisor.trust[robot]:.0f}"
                if self._supervisor
                else ""
            )
            yield (
                f"{robot}: {len(failed)} of {len(ended)} tasks failed{which and f' ({which})'}. "
                f"Estimate {last.trust:.0f}, deserved {last.calibration.deserved:.0f}{hidden}."
            )
        for robot in ROBOTS:
            if put_off := self._dispatcher.put_off[robot]:
                yield f"Tasks that {robot} put off, as nobody would watch them: {len(put_off)}."
            if watched := self._supervisor and self._supervisor.watched[robot]:
                yield f"Tasks that {robot} asked the supervisor to watch: {len(watched)}."
        if cues := self.recorder.cues:
            when, text = cues[-1]
            yield f"Cues from the guide: {len(cues)}. The last, at {when:.0f} s: {text}"

    def _tick(self) -> float:
        """The clock comes first, as a goal's status has no stamp but the time that it arrives."""
        self._time = now = self._time + TICK
        self._steps.show_time(lambda: self._dispatcher.publish_clock(now), lambda: now)
        if now < self._args.duration:
            self._dispatcher.tick(now)
            for robot in self._robots:
                robot.tick(now)
            self._steps.settle()
            if self._supervisor:
                self._supervisor.tick(now)
                self._steps.settle()
        return TICK

    def _is_finished(self) -> bool:
        """The clock runs one tick past the end, so that the last step is published."""
        return bool(self._time >= self._args.duration + TICK)

    def _progress(self) -> tuple[float, str]:
        latest = self._latest(self.recorder.estimates[-len(ROBOTS) :])
        return self._time, ", ".join(f"{robot} {last.trust:.0f}" for robot, last in latest.items())

    @staticmethod
    def _latest(estimates: list[Estimate]) -> dict[str, Estimate]:
        return dict(sorted({estimate.robot: estimate for estimate in estimates}.items()))
