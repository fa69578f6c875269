"""What the demos share: the package's nodes in one process, joined by real topics."""

import argparse
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from trust_observer.cli.common.terminal import progress_bar
from trust_observer.ros.lockstep import Lockstep
from trust_observer.ros.nodes.guide import GuideNode
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.nodes.recorder import Recorder
from trust_observer.ros.nodes.sampler import SamplerNode
from trust_observer.ros.process import Stop
from trust_observer.wiring.topics import RAW

_BAR = "{desc} {percentage:3.0f}%|{bar}| {n:.0f}/{total:.0f} s{postfix}"


class DemoRun(ABC):
    """The clock moves on only when every node has dealt with the last tick.

    So the same seed gives the same estimates at any speed. `values` are the simulation's own
    parameters for the nodes.
    """

    def __init__(
        self, executor: Any, stop: Stop, args: argparse.Namespace, values: Mapping[str, Any]
    ) -> None:
        self._args = args
        common = {
            "use_sim_time": True,
            "model": args.model,
            "estimator": args.estimator,
            "profile": args.profile,
            "intervention.means": args.intervention_means,
            # The supervisor acts a tick after a step's status, and the observer a tick after that.
            "step_delay": 0.5,
            "console.port": args.port,
            "console.study": str(args.study or ""),
        }
        self._steps = steps = Lockstep(executor, stop, {**common, **values})
        for signal in RAW:
            steps.add(SamplerNode, signal)
        steps.add(ObserverNode)
        if args.guide:
            steps.add(GuideNode)
        self.recorder: Recorder = steps.add(Recorder, keep=not args.study)
        self._console: Any = None
        if args.console:
            # Imported here because only the console needs aiohttp.
            from trust_observer.ros.nodes.console import ConsoleNode

            self._console = steps.add(ConsoleNode, once=True)

    def run(self) -> None:
        """Run until the mission is over or a signal comes. A study runs until the signal."""
        args, steps = self._args, self._steps
        steps.connect()
        options = {"delay": 0, "bar_format": _BAR, "disable": bool(args.study)}
        if not sys.stderr.isatty():
            options["mininterval"] = 30.0 if args.console else 3.0
        with progress_bar("simulating", args.duration, **options) as bar:
            due = time.monotonic()
            while not steps.stopped and (args.study or not self._is_finished()):
                seconds = self._tick()
                mission_time, status = self._progress()
                bar.set_postfix_str(status, refresh=False)
                if mission_time > bar.n:
                    bar.update(min(mission_time, args.duration) - bar.n)
                due = max(due + (seconds / args.speed if seconds else 0.05), time.monotonic())
                steps.idle(due)

    def show_result(self, lines: Sequence[str], report: Path | None = None) -> None:
        if self._console:
            self._console.conclude(lines, report)

    @abstractmethod
    def summary(self) -> Iterator[str]:
        """How the mission went, in a few lines."""

    @abstractmethod
    def _tick(self) -> float:
        """Simulate one tick, and publish the clock. Returns its seconds, or 0 while paused."""

    @abstractmethod
    def _is_finished(self) -> bool: ...

    @abstractmethod
    def _progress(self) -> tuple[float, str]:
        """The seconds of the mission so far, and a few words for the progress bar."""
