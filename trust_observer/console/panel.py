"""The console's state and rules, for one robot or many. It knows nothing of ROS or of browsers."""

import math
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from trust_observer.console.commands import REPORT_STEP, Command
from trust_observer.console.guide_feed import Adjustment, Cue, Levers
from trust_observer.console.health import GUIDE, OBSERVER, Health
from trust_observer.console.questions import Questions
from trust_observer.console.robot_panel import RobotPanel
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.events import Event
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal

Send = Callable[[Signal, float, str], Sample]
"""Publishes a report or an intervention for a robot at the present time, and returns the sample."""


class Panel:
    """With `once`, there is no second mission and no second person. `show_estimate` is the
    parameter `console.estimate`. `clock` gives the seconds that a person lives through."""

    def __init__(
        self,
        send: Send,
        initial_trust: float,
        robots: Sequence[str] = ("",),
        *,
        once: bool = False,
        show_estimate: str = "between_reports",
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._send, self._once, self._show_estimate, self._clock = send, once, show_estimate, clock
        self._ending: dict[str, Any] | None = None
        self.robots = {name: RobotPanel(name, initial_trust) for name in robots}
        self.health, self.questions = Health(), Questions(lambda: self.time)
        self.time, self.problem = 0.0, ""
        self.request: str | None = None
        """The robot that a report is wanted for. A new request replaces an unanswered one."""
        self.levers: Levers | None = None
        """What the guide should be doing, once the console has a wish."""
        self.handing_over = False
        """True until the observer has forgotten the last person."""

    @property
    def phase(self) -> str:
        return "robot"

    @property
    def alert(self) -> str:
        """What has gone wrong, and what that means for the supervisor."""
        if fault := self.health.observer_fault:
            if self.handing_over:
                return f"{fault} The handover will finish when it is back."
            return f"{fault} Trust is not being estimated."
        if self._adjustment and self.health.is_silent(GUIDE):
            return "The guide has stopped. Its last adjustment may still hold."
        return ""

    def is_asking(self, robot: RobotPanel) -> bool:
        return self.request == robot.name and self._can_report and not self.health.observer_fault

    def shows_estimate(self, robot: RobotPanel) -> bool:
        """People who see an estimate report something near it, so it is hidden while they rate."""
        if self._show_estimate == "between_reports":
            return not (self.is_asking(robot) or robot.rating.draft)
        return self._show_estimate == "always"

    def on_estimate(self, estimate: Estimate, robot: str = "") -> None:
        self.health.on_alive(OBSERVER)
        if not self.handing_over:
            self.robots[robot].add_estimate(estimate)

    def on_calibration(self, time: float, calibration: Calibration, robot: str = "") -> None:
        if not self.handing_over:
            own = self.robots[robot]
            own.add_calibration(time, calibration, is_shown=self.shows_estimate(own))

    def on_event(self, event: Event, robot: str = "") -> None:
        if not self.handing_over:
            own = self.robots[robot]
            reports = own.rating.reports
            own.add_event(event)
            if own.rating.reports > reports:
                self._end_request(own)

    def on_request(self, robot: str = "") -> None:
        self.request = robot

    def on_cue(self, cue: Cue, robot: str = "") -> None:
        self.robots[robot].add_cue(cue)

    def on_adjustment(self, adjustment: Adjustment, robot: str = "") -> None:
        self.robots[robot].guide.add_adjustment(adjustment)

    def clear(self, since: float = -math.inf) -> None:
        """Forget every robot's past."""
        self.questions.lapse()
        for robot in self.robots.values():
            robot.clear(since)

    def handed_over(self) -> None:
        """The observer has just forgotten the last person."""
        # The request stays, as the first one to the next person can overtake the observer's reply.
        self.clear(since=self.time)
        self.handing_over, self.problem = False, ""

    def conclude(self, lines: Sequence[str], report: Path | None) -> None:
        self._ending = {"lines": list(lines), "report": report and str(report.absolute())}

    def obey(self, command: Command) -> None:
        kind, value, _ = command
        if kind in ("report", "trust", "hold") and self._can_report:
            robot = self._robot_of(command)
            trust = robot.rating.on_slider + REPORT_STEP * value if kind == "report" else value
            robot.rating.press(self._clock(), trust, asked=self.is_asking(robot))
        elif kind == "skip":
            self._end_request(self._robot_of(command))
        elif kind in ("yes", "no"):
            self.questions.answer(value, yes=kind == "yes")
        elif kind == "adjustments" and self._adjustment:
            self.levers = Levers(self._cues_are_on, adjustments=value)
        elif kind == "handover" and not self._once:
            self._forget_person()
            self.handing_over = True
        elif kind != "hold":
            raise InputError("That is not possible just now.")

    def tick(self, attended: bool) -> None:
        """Called several times a second. `attended` says whether any browser is connected."""
        now = self._clock()
        self.health.tick(now)
        for robot in self.robots.values():
            if robot.rating.draft and (now >= robot.rating.draft.due or not self._can_report):
                self._send_draft(robot)

    def close(self) -> None:
        """Called when the console stops. A report that was being given is sent."""
        for robot in self.robots.values():
            self._send_draft(robot)

    def view(self, page: str = "") -> dict[str, Any]:
        """What a browser is sent for one robot's page. What is hidden is left out."""
        robot, view = self.robots[page], self._common_view()
        is_shown, guide = self.shows_estimate(robot), robot.guide.view()
        view["desk"] |= robot.rating.view() | {"robot": page, "asked": self.is_asking(robot)}
        return view | {
            "estimate": robot.history.view() if is_shown else None,
            "marks": robot.history.marks(),
            "events": robot.events.view(with_trust=is_shown),
            "health": self.health.lines(page, may_wait=self.phase != "robot"),
            "guide": guide and guide | {"stopped": self.health.is_silent(GUIDE)},
        }

    def _common_view(self) -> dict[str, Any]:
        """The parts that every page has."""
        desk = {
            "phase": self.phase,
            "can_report": self._can_report,
            "again": not self._once,
            "handing_over": self.handing_over,
            "show_estimate": self._show_estimate,
            "alert": self.alert,
            "problem": self.problem,
            "stale": bool(self.health.observer_fault),
        }
        return {
            "desk": desk,
            "time": math.floor(self.time),
            "question": self.questions.view(),
            "ending": self._ending,
        }

    @property
    def _can_report(self) -> bool:
        # A report given during a handover would be forgotten with the last person's.
        return not self.handing_over

    @property
    def _cues_are_on(self) -> bool:
        return "cues" in self.health.levers or not self.health.is_alive(GUIDE)

    @property
    def _adjustment(self) -> Adjustment | None:
        """The guide's newest message for any robot. One switch holds for them all."""
        known = filter(None, (robot.guide.adjustment for robot in self.robots.values()))
        return max(known, key=lambda adjustment: adjustment.time, default=None)

    def _robot_of(self, command: Command) -> RobotPanel:
        if command.robot not in self.robots:
            name = command.robot
            raise InputError(f"There is no robot '{name}'." if name else "Choose a robot first.")
        return self.robots[command.robot]

    def _forget_person(self) -> None:
        self.request = None
        for robot in self.robots.values():
            robot.forget_person()

    def _end_request(self, robot: RobotPanel) -> None:
        if self.request == robot.name:
            self.request = None

    def _send_draft(self, robot: RobotPanel) -> None:
        draft, robot.rating.draft = robot.rating.draft, None
        if draft and draft.value is not None:
            self._report(robot, draft.value, asked=draft.asked)

    def _report(self, robot: RobotPanel, trust: float, *, asked: bool) -> Sample:
        sample = self._send(Signal.REPORT, trust, robot.name)
        robot.add_report(sample)
        self._end_request(robot)
        return sample
