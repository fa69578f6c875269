"""What the console does outside a study. It knows nothing of ROS or of browsers."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from trust_observer.console.commands import REPORT_STEP, Command
from trust_observer.console.history import History
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.samples import Sample, Signal

Point = tuple[float, float]


class Scene(NamedTuple):
    """The simulator's `swarm/state`, which leaves undiscovered survivors out."""

    mission: int
    elapsed: float
    fuel: float
    side: float
    radius: float
    survivors: int
    centre: Point
    agents: list[Point]
    suspected: list[Point]
    confirmed: list[Point]


class Order(NamedTuple):
    """The simulator's `swarm/command`. A duration of 0 means the simulator's own."""

    mission: int
    seed: int = 0
    duration: float = 0.0
    running: bool = False


class OperatorPanel:
    """`send` publishes a report or an intervention at the present time, and returns the sample.

    With `once`, there is no second mission.
    """

    def __init__(
        self, send: Callable[[Signal, float], Sample], initial_trust: float, *, once: bool = False
    ) -> None:
        self._once = once
        self._send, self._initial_trust = send, initial_trust
        self._path: deque[Point] = deque(maxlen=480)
        self.scene: Scene | None = None
        self.order: Order | None = None
        """What the simulator should be doing, once the console has a wish."""
        self.history, self.problem = History(), ""
        self.new_mission()

    @property
    def phase(self) -> str:
        if self.scene is None:
            return "robot"
        if self.order and self.order.mission != self.scene.mission:
            return "loading"
        if not self.scene.fuel:
            return "over"
        return "flying" if self.scene.elapsed or (self.order and self.order.running) else "ready"

    def new_mission(self) -> None:
        self.history.clear()
        self.asked = False
        self._trust, self._reports = self._initial_trust, 0
        self._spread: float | None = None

    def see(self, scene: Scene) -> None:
        if self.scene and scene.mission != self.scene.mission:
            self._path.clear()
        self._path.append(scene.centre)
        self.scene = scene

    def hear(self, sample: Sample) -> None:
        """Take a sampled status or intervention."""

    def hear_estimate(self, estimate: Estimate) -> None:
        # On a robot the console may have restarted: "higher" must not fall back to the start.
        if self.phase == "robot" and not self._reports and math.isfinite(estimate.trust):
            self._trust = float(REPORT_STEP * round(estimate.trust / REPORT_STEP))
        self.history.add_estimate(estimate)

    def obey(self, command: Command) -> None:
        phase, scene = self.phase, self.scene
        if command.type == "report" and phase in ("robot", "flying", "paused"):
            self._report(min(max(self._trust + REPORT_STEP * command.value, 0.0), 100.0))
        elif command.type == "spread" and phase in ("ready", "flying"):
            self._spread = float(command.value)
            if phase == "flying":
                self._send(Signal.INTERVENTION, self._spread)
        elif command.type == "start" and phase == "ready":
            self._launch()
        elif command.type == "next" and phase == "over" and scene and not self._once:
            self.order = Order(scene.mission + 1, seed=scene.mission + 1)
            self.new_mission()
        else:
            raise InputError("That is not possible just now.")

    def tick(self, attended: bool) -> None:
        """Called several times a second. `attended` says whether any browser is connected."""

    def close(self) -> None:
        """Called when the console stops."""

    def view(self) -> dict[str, Any]:
        scene, phase = self.scene, self.phase
        return {
            "desk": {
                "phase": phase,
                "trust": self._trust,
                "reports": self._reports,
                "spread": self._spread or (scene.radius if scene else None),
                "again": not self._once,
                "asked": self.asked and phase in ("robot", "flying"),
            },
            "world": scene._asdict() | {"path": list(self._path)} if scene else None,
            "estimate": self.history.view(),
            "study": None,
        }

    def _launch(self) -> None:
        assert self.scene
        self.order = (self.order or Order(self.scene.mission))._replace(running=True)
        self._send(Signal.INTERVENTION, self._spread or self.scene.radius)

    def _report(self, trust: float) -> Sample:
        sample = self._send(Signal.REPORT, trust)
        self._trust, self._reports, self.asked = trust, self._reports + 1, False
        self.history.add_report(sample.time, trust)
        return sample
