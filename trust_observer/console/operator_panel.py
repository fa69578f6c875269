"""What the console does outside a study. It knows nothing of ROS or of browsers."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from trust_observer.console.commands import REPORT_STEP, Command
from trust_observer.console.draft import Draft
from trust_observer.console.guide_feed import Adjustment, Cue, GuideFeed, Levers
from trust_observer.console.health import GUIDE, OBSERVER, Health
from trust_observer.console.history import History
from trust_observer.console.swarm import Order, Point, Scene
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.samples import Sample, Signal

REPORTING = "robot", "flying", "paused"
"""The phases in which a report can be given."""


class OperatorPanel:
    """`send` publishes a report or an intervention at the present time, and returns the sample.

    With `once`, there is no second mission and no second person. `show_estimate` is the parameter
    `console.estimate`. `clock` gives the seconds that a person lives through.
    """

    def __init__(
        self,
        send: Callable[[Signal, float], Sample],
        initial_trust: float,
        *,
        once: bool = False,
        show_estimate: str = "between_reports",
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._once, self._show_estimate, self._clock = once, show_estimate, clock
        self._send, self._initial_trust = send, initial_trust
        self._path: deque[Point] = deque(maxlen=480)
        self._draft: Draft | None = None
        self._ending: dict[str, Any] | None = None
        self.history, self.health, self.guide = History(), Health(), GuideFeed()
        self.scene: Scene | None = None
        self.time, self.smoke, self.problem = 0.0, False, ""
        # What the other nodes should be doing, once the console has a wish.
        self.order: Order | None = None
        self.levers: Levers | None = None
        self.smoke_at: float | None = None
        self.handing_over = False
        """True until the observer has forgotten the last person."""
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

    @property
    def asking(self) -> bool:
        return self.asked and self._can_report and not self.health.observer_fault

    @property
    def alert(self) -> str:
        """What has gone wrong, and what that means for the supervisor."""
        if fault := self.health.observer_fault:
            if self.handing_over:
                return f"{fault} The handover will finish when it is back."
            return f"{fault} Trust is not being estimated."
        if self.guide.adjustment and self.health.is_silent(GUIDE):
            return "The guide has stopped. The robot may still hold its last adjustment."
        return ""

    def new_mission(self) -> None:
        self._forget_person()
        self._spread: float | None = None

    def see(self, scene: Scene) -> None:
        if self.scene and scene.mission != self.scene.mission:
            self._path.clear()
        self._path.append(scene.centre)
        self.scene = scene

    def hear(self, sample: Sample) -> None:
        """Take one of the observer's inputs. A report may be from elsewhere, or this page's."""
        if sample.signal is not Signal.REPORT:
            self.history.add(sample)
        elif not self.handing_over and self.history.is_new_report(sample):
            self._count_report(sample)

    def hear_estimate(self, estimate: Estimate) -> None:
        self.health.hear(OBSERVER)
        if not self.handing_over:
            self.history.add_estimate(estimate)

    def hear_cue(self, cue: Cue) -> None:
        self.guide.add_cue(cue)
        self.hear(Sample(cue.time, Signal.CUE, cue.value))

    def hear_adjustment(self, adjustment: Adjustment) -> None:
        self.guide.add_adjustment(adjustment)

    def handed_over(self) -> None:
        """The observer has just forgotten the last person."""
        # `asked` stays: its first request to the next person can overtake its answer.
        self.guide.clear()
        self.history.clear(since=self.time)
        self.handing_over, self.problem = False, ""

    def conclude(self, lines: Sequence[str], report: Path | None) -> None:
        self._ending = {"lines": list(lines), "report": report and str(report.absolute())}

    def obey(self, command: Command) -> None:
        (kind, value), phase, scene = command, self.phase, self.scene
        if kind in ("report", "trust", "hold") and self._can_report:
            self._draft = self._draft or Draft(asked=self.asking)
            trust = self._shown_trust + REPORT_STEP * value if kind == "report" else value
            self._draft.touch(self._clock(), trust)
        elif kind == "skip":
            self.asked = False
        elif kind == "adjustments" and self.guide.adjustment:
            self.levers = Levers(self._cues_are_on, adjustments=value)
        elif kind == "handover" and not self._once:
            self._forget_person()
            self.handing_over = True
        elif kind == "spread" and phase in ("ready", "flying"):
            self._spread = float(value)
            if phase == "flying":
                self._send(Signal.INTERVENTION, self._spread)
        elif kind == "start" and phase == "ready":
            self._launch()
        elif kind == "next" and phase == "over" and scene and not self._once:
            self.order = Order(scene.mission + 1, seed=scene.mission + 1)
            self.new_mission()
        elif kind != "hold":
            raise InputError("That is not possible just now.")

    def tick(self, attended: bool) -> None:
        """Called several times a second. `attended` says whether any browser is connected."""
        self.health.tick(self._clock())
        if self._draft and (self._clock() >= self._draft.due or not self._can_report):
            self._end_draft()

    def close(self) -> None:
        """Called when the console stops."""
        self._end_draft()

    def view(self) -> dict[str, Any]:
        scene, phase, mode = self.scene, self.phase, self._show_estimate
        veiled = mode == "never" or (mode != "always" and bool(self.asking or self._draft))
        guide = self.guide.view()
        return {
            "desk": {
                "phase": phase,
                "trust": self._shown_trust,
                "reports": self._reports,
                "drafting": bool(self._draft),
                "can_report": self._can_report,
                "asked": self.asking,
                "spread": self._spread or (scene.radius if scene else None),
                "again": not self._once,
                "handing_over": self.handing_over,
                "show_estimate": mode,
                "smoke": self.smoke,
                "alert": self.alert,
                "problem": self.problem,
                "stale": bool(self.health.observer_fault),
            },
            "time": math.floor(self.time),
            "world": scene._asdict() | {"path": list(self._path)} if scene else None,
            "estimate": None if veiled else self.history.view(),
            "marks": self.history.marks(),
            "health": self.health.lines(may_wait=bool(scene)),
            "guide": guide and guide | {"stopped": self.health.is_silent(GUIDE)},
            "study": None,
            "ending": self._ending,
        }

    @property
    def _can_report(self) -> bool:
        # A report given now would be forgotten with the last person's.
        return self.phase in REPORTING and not self.handing_over

    @property
    def _cues_are_on(self) -> bool:
        return "cues" in self.health.levers or not self.health.is_alive(GUIDE)

    @property
    def _shown_trust(self) -> float:
        return self._draft.value if self._draft and self._draft.value is not None else self._trust

    def _forget_person(self) -> None:
        self.history.clear()
        self.guide.clear()
        self.asked = False
        self._draft = None
        self._trust, self._reports = self._initial_trust, 0

    def _launch(self) -> None:
        assert self.scene
        self.order = (self.order or Order(self.scene.mission))._replace(running=True)
        # From here on the swarm's radius may hold an adjustment, which the slider must not follow.
        self._spread = self._spread or self.scene.radius
        self._send(Signal.INTERVENTION, self._spread)

    def _end_draft(self) -> None:
        draft, self._draft = self._draft, None
        if draft and draft.value is not None:
            self._report(draft.value, asked=draft.asked)

    def _report(self, trust: float, *, asked: bool) -> Sample:
        sample = self._send(Signal.REPORT, trust)
        self._count_report(sample)
        return sample

    def _count_report(self, sample: Sample) -> None:
        self._trust, self._reports, self.asked = sample.value, self._reports + 1, False
        self.history.add(sample)
