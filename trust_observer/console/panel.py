"""The console's state and rules, for one robot or many. It knows nothing of ROS or of browsers."""

import math
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from trust_observer.console.commands import REPORT_STEP, Command
from trust_observer.console.duty import Duty
from trust_observer.console.guide_feed import Adjustment, Cue, Levers
from trust_observer.console.health import GUIDE, LONGEST_TICK, OBSERVER, Health
from trust_observer.console.questions import Questions
from trust_observer.console.rating import Report
from trust_observer.console.record import Record
from trust_observer.console.robot_panel import RobotPanel
from trust_observer.console.switches import Switches
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.events import Event
from trust_observer.core.forecast import Forecast
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.guidance.attention import REQUEST_LAPSES

Send = Callable[[Signal, float, str], Sample]
"""Publishes a report or an intervention for a robot at the present time, and returns the sample."""


class Panel:
    """What it shows of the robots and of the person comes from the observer, and is dropped when
    the observer begins another record.

    `show_estimate` is the parameter `console.estimate`. `clock` gives the seconds that a person
    lives through.
    """

    def __init__(
        self,
        send: Send,
        initial_trust: float,
        robots: Sequence[str] = ("",),
        *,
        show_estimate: str = "between_reports",
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._send, self._show_estimate, self._clock = send, show_estimate, clock
        self._ending: dict[str, Any] | None = None
        self.robots = {name: RobotPanel(name, initial_trust) for name in robots}
        self.health, self.questions = Health(), Questions(lambda: self.time)
        self.record, self.duty, self.switches = Record(), Duty(), Switches()
        self.time, self.problem = 0.0, ""
        self._ticked_at = 0.0
        self.request: str | None = None
        """The robot that a report is wanted for. A new request replaces an unanswered one."""
        self._requested_at = 0.0
        self.levers: Levers | None = None
        """What the guide should be doing, once the console has a wish."""

    @property
    def phase(self) -> str:
        return "robot"

    @property
    def alert(self) -> str:
        """What has gone wrong, and what that means for the supervisor."""
        if fault := self.health.observer_fault:
            if self.duty.is_pending:
                return f"{fault} The handover will finish when it is back."
            return f"{fault} Trust is not being estimated."
        if self.health.is_silent(GUIDE) and any(r.guide.adjustment for r in self.robots.values()):
            return "The guide has stopped. Its last adjustment may still hold."
        return ""

    def is_asking(self, robot: RobotPanel) -> bool:
        return self.request == robot.name and self._can_report and not self.health.observer_fault

    def shows_estimate(self, robot: RobotPanel) -> bool:
        """People who see an estimate report something near it, so it is hidden while they rate."""
        if self._show_estimate == "between_reports":
            return not (self.is_asking(robot) or robot.rating.draft)
        return self._show_estimate == "always"

    def on_settings(self, text: str) -> bool:
        """Returns whether the observer has dropped its record, and so the page's past."""
        old, self.record = self.record, self.record.after(text)
        if is_new := old.began not in (None, self.record.began):
            self._begin_anew()
        return is_new

    def on_estimate(self, estimate: Estimate, robot: str = "") -> None:
        self.health.on_alive(OBSERVER)
        self.robots[robot].history.add_estimate(estimate)

    def on_forecast(self, forecast: Forecast, robot: str = "") -> None:
        own = self.robots[robot]
        rated = own.rating.counted
        own.set_forecast(forecast)
        # Every robot's forecast tells of a handover, so one robot's word is taken for them all.
        if robot == next(iter(self.robots)) and self.duty.follow(forecast):
            self.problem = ""
            for each in self.robots.values():
                each.rating.begin_anew()
                each.guide.clear()
        last = own.rating.counted
        if last and last != rated and last.time >= self._requested_at:
            self._end_request(own)

    def on_event(self, event: Event, robot: str = "") -> None:
        self.robots[robot].events.add(event)

    def on_request(self, robot: str = "") -> None:
        self.request, self._requested_at = robot, self.time

    def on_switches(self, state: Levers) -> None:
        """A lever that is off stays off: the console latches that for a guide that restarts."""
        self.switches.follow(state)
        if self.levers or not all(state):
            self.levers = Levers(*map(min, self.levers or state, state))

    def on_cue(self, cue: Cue, robot: str = "") -> None:
        self.robots[robot].guide.add_cue(cue)

    def on_adjustment(self, adjustment: Adjustment, robot: str = "") -> None:
        self.robots[robot].guide.add_adjustment(adjustment)

    def clear(self) -> None:
        """The clock that every time on the page was read from no longer holds."""
        self.request = None
        self.questions.lapse()
        self._begin_anew()

    def conclude(self, lines: Sequence[str], report: Path | None) -> None:
        self._ending = {"lines": list(lines), "report": report and str(report.absolute())}

    def obey(self, command: Command) -> None:
        kind, value = command.type, command.value
        if kind in ("report", "trust", "hold") and self._can_report:
            robot = self._robot_of(command)
            trust = robot.rating.on_slider + REPORT_STEP * value if kind == "report" else value
            robot.rating.press(self._clock(), trust, asked=self.is_asking(robot))
        elif kind == "skip":
            self._end_request(self._robot_of(command))
        elif kind in ("yes", "no"):
            self.questions.answer(value, yes=kind == "yes")
        elif kind in Levers._fields and self.switches.state:
            self.levers = self.switches.press(kind, on=value)
        elif kind == "handover" and self._can_hand_over:
            self._send_drafts()
            is_sending = any(robot.rating.sent for robot in self.robots.values())
            self.duty.propose((value or "").strip(), after_report=is_sending)
            self.problem = ""
        elif kind != "hold":
            raise InputError("That is not possible just now.")

    def tick(self, attended: bool) -> None:
        """Called several times a second. `attended` says whether any browser is connected."""
        now = self._clock()
        self.health.tick(now)
        seconds, self._ticked_at = min(max(self.time - self._ticked_at, 0), LONGEST_TICK), self.time
        if not self.health.observer_fault and self.duty.wait(seconds):
            self.problem = "The observer did not take the handover. Try again."
        if self.time - self._requested_at > REQUEST_LAPSES:
            self.request = None
        if self.health.is_silent(GUIDE):
            self.switches.forbidden.clear()  # It may come back with other parameters.
        for robot in self.robots.values():
            if robot.rating.draft and (now >= robot.rating.draft.due or not self._can_report):
                self._send_draft(robot)

    def close(self) -> None:
        """Called when the console stops. A report that was being given is sent."""
        self._send_drafts()

    def view(self, page: str = "") -> dict[str, Any]:
        """What a browser is sent for one robot's page. What is hidden is left out."""
        robot, view = self.robots[page], self._common_view()
        is_shown, guide = self.shows_estimate(robot), robot.guide.view(self.time)
        since, standing = robot.events.shift_began, robot.standing()
        view["desk"] |= robot.rating.view() | {"robot": page, "asked": self.is_asking(robot)}
        return view | {
            "estimate": robot.history.view(since) | {"verdict": standing["verdict"]}
            if is_shown
            else None,
            "standing": standing if is_shown else None,
            "chances": robot.chances(is_shown=is_shown),
            "tasks": list(robot.events.recent_scores.items()),
            "marks": robot.events.marks(),
            "events": robot.events.view(with_trust=is_shown),
            "health": self.health.lines(page, may_wait=self.phase != "robot"),
            "guide": guide and guide | {"stopped": self.health.is_silent(GUIDE)},
        }

    def _common_view(self) -> dict[str, Any]:
        """The parts that every page has."""
        desk = {
            "phase": self.phase,
            "can_report": self._can_report,
            "again": self._can_hand_over,
            "handing_over": self.duty.is_pending,
            "show_estimate": self._show_estimate,
            "alert": self.alert,
            "problem": self.problem,
            "stale": bool(self.health.observer_fault),
        }
        return {
            "desk": desk,
            "time": math.floor(self.time),
            "duty": self.duty.view(),
            "record": self.record.view(is_saved=self.health.has_state_file),
            "switch": self.switches.view(is_stopped=self.health.is_silent(GUIDE)),
            "question": self.questions.view(),
            "ending": self._ending,
        }

    @property
    def _can_report(self) -> bool:
        # A report given during a handover could count as the last person's.
        return not self.duty.is_pending

    @property
    def _can_hand_over(self) -> bool:
        return True

    def _robot_of(self, command: Command) -> RobotPanel:
        if command.robot not in self.robots:
            name = command.robot
            raise InputError(f"There is no robot '{name}'." if name else "Choose a robot first.")
        return self.robots[command.robot]

    def _begin_anew(self) -> None:
        for robot in self.robots.values():
            robot.clear()
            robot.rating.sent = None

    def _end_request(self, robot: RobotPanel) -> None:
        if self.request == robot.name:
            self.request = None

    def _send_drafts(self) -> None:
        for robot in self.robots.values():
            self._send_draft(robot)

    def _send_draft(self, robot: RobotPanel) -> None:
        draft, robot.rating.draft = robot.rating.draft, None
        if draft and draft.value is not None:
            self._report(robot, draft.value, asked=draft.asked)

    def _report(self, robot: RobotPanel, trust: float, *, asked: bool) -> Sample:
        sample = self._send(Signal.REPORT, trust, robot.name)
        robot.rating.sent = Report(sample.time, trust)
        robot.rating.reports += 1
        self._end_request(robot)
        return sample
