"""The panel for a lone robot. When that is the simulated swarm, the panel also runs its search."""

from collections import deque
from typing import Any

from trust_observer.console.commands import Command
from trust_observer.console.panel import Panel, Send
from trust_observer.console.swarm import Order, Point, Scene
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal

REPORTING = "robot", "flying", "paused"
"""The phases in which a report can be given."""
PATH_LENGTH = 480


class OperatorPanel(Panel):
    """With `once`, there is no second mission and no second person."""

    def __init__(
        self, send: Send, initial_trust: float, *, once: bool = False, **options: Any
    ) -> None:
        super().__init__(send, initial_trust, **options)
        self._once = once
        self.robot = self.robots[""]
        self.scene: Scene | None = None
        self.smoke = False
        self._path: deque[Point] = deque(maxlen=PATH_LENGTH)
        self._spread: float | None = None
        # What the simulator should be doing, once the console has a wish.
        self.order: Order | None = None
        self.smoke_at: float | None = None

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
        self.robot.rating.begin_anew()
        self.robot.clear()
        self.request = self._spread = None

    def on_scene(self, scene: Scene) -> None:
        if self.scene and scene.mission != self.scene.mission:
            self._path.clear()
        self._path.append(scene.centre)
        self.scene = scene

    def obey(self, command: Command) -> None:
        kind, phase, scene = command.type, self.phase, self.scene
        if kind == "spread" and phase in ("ready", "flying"):
            self._spread = float(command.value)
            if phase == "flying":
                self._steer(self._spread)
        elif kind == "start" and phase == "ready":
            self._launch()
        elif kind == "next" and phase == "over" and scene and not self._once:
            self.order = Order(scene.mission + 1, seed=scene.mission + 1)
            self.new_mission()
        else:
            super().obey(command)

    def view(self, page: str = "") -> dict[str, Any]:
        """A lone robot has one page, whichever is asked for."""
        view, scene = super().view(), self.scene
        spread = self._spread or (scene.radius if scene else None)
        view["desk"] |= {"spread": spread, "smoke": self.smoke}
        return view | {"world": scene._asdict() | {"path": list(self._path)} if scene else None}

    @property
    def _can_report(self) -> bool:
        return self.phase in REPORTING and super()._can_report

    @property
    def _can_hand_over(self) -> bool:
        return not self._once

    def _launch(self) -> None:
        assert self.scene
        self.order = (self.order or Order(self.scene.mission))._replace(running=True)
        # From here on the swarm's radius may hold an adjustment, which the slider must not follow.
        self._spread = self._spread or self.scene.radius
        self._steer(self._spread)

    def _steer(self, spread: float) -> Sample:
        return self._send(Signal.INTERVENTION, spread, "")
