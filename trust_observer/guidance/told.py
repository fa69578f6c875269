"""What the supervisor on duty has been told, which decides what is worth telling them next."""

import math
from typing import NamedTuple

from trust_observer.core.events import Event
from trust_observer.guidance.attention import CUE_LAPSES, MOST_INTERRUPTIONS, RecentTimes
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.inputs import GuideInputs
from trust_observer.guidance.limits import GuideRule

NEW_FIGURE = 10.0
"""Points by which a figure must differ to be worth stating."""
KEPT_FOR_WARNINGS = 2
"""The last cues of the budget, which reassurance never uses."""
FIRST_RETRY = 600.0
"""Seconds after which a guide that has backed off repeats a warning. Each try doubles that."""
MEMORY = 3600.0
"""Seconds after which a warning that has ceased to hold is forgotten, and so may come again."""


class Given(NamedTuple):
    time: float
    advice: Advice
    is_repeat: bool = False


class Told:
    """One shift's cues and requests, for all the robots. A handover begins a new one."""

    def __init__(self, rule: GuideRule) -> None:
        self._rule = rule
        self.standing: dict[str, Given] = {}
        """Each robot's last cue, until it is out of date."""
        self._warnings: dict[str, dict[str, Given]] = {}
        """The last for each robot and task."""
        self._reassured: tuple[str, float] | None = None
        """The robot of the last reassurance and its rating then, until that rating has changed."""
        self._cues, self.requests = RecentTimes(rule.window), RecentTimes()
        self._last_warning, self._retry = -math.inf, FIRST_RETRY

    def add(self, time: float, advice: Advice, rating: float, *, backing_off: bool = False) -> None:
        self._cues.add(time)
        if advice.direction > 0:
            self._reassured = advice.robot, rating
            self._warnings.pop(advice.robot, None)
        else:
            warnings = self._warnings.setdefault(advice.robot, {})
            is_retry = backing_off and advice.task in warnings and warnings[advice.task].is_repeat
            warnings[advice.task] = Given(time, advice, advice.task in warnings)
            self._last_warning = max(self._last_warning, time)
            self._retry = 2 * self._retry if is_retry else FIRST_RETRY

    def on_report(self, report: Event) -> None:
        robot, rating = self._reassured or (None, math.nan)
        if report.robot == robot and report.value != rating:
            self._reassured = None

    def review(self, now: float, robot: str, inputs: GuideInputs) -> None:
        """Drop this robot's cue if it is out of date, and its warnings that are long past."""
        if robot in self.standing and _is_out_of_date(self.standing[robot], now, inputs):
            del self.standing[robot]
        warnings = self._warnings.get(robot, {})
        for task in [task for task, own in warnings.items() if now - own.time > MEMORY]:
            if not inputs.problem and inputs.direction(inputs.latest.get(task)) >= 0:
                del warnings[task]

    def has_room_to_warn(self, now: float) -> bool:
        return self._cues_left(now) > 0 and now - self._last_warning >= self._rule.min_gap

    def has_room_to_reassure(self, now: float) -> bool:
        is_due = self._reassured is None and now - self._cues.last >= self._rule.min_gap
        return is_due and self._cues_left(now) > KEPT_FOR_WARNINGS

    def is_news(self, now: float, warning: Advice, *, backing_off: bool) -> bool:
        """A warning comes again only with a worse figure or another rating.

        Even someone whom cues do not help is warned twice before the guide backs off.
        Just after a warning, another task's name is no new fact either.
        """
        for task, (time, last, is_repeat) in self._warnings.get(warning.robot, {}).items():
            fall, is_same = last.value - warning.value, task == warning.task
            if is_same and is_repeat and backing_off and now - self._last_warning < self._retry:
                return False
            if is_same or now - time <= self._rule.window:
                has_figure = (fall if is_same else abs(fall)) >= NEW_FIGURE
                has_rating = warning.rating not in (None, last.rating)
                if warning.text == last.text or not (has_figure or has_rating):
                    return False
        return True

    def _cues_left(self, now: float) -> int:
        rule, cues, requests = self._rule, self._cues.count(now), self.requests.count(now)
        # The limit on all interruptions yields to a user who has asked for more of either kind.
        if rule.has_raised_budget or requests >= MOST_INTERRUPTIONS:
            return rule.budget - cues
        return min(rule.budget, MOST_INTERRUPTIONS - requests - rule.ask) - cues


def _is_out_of_date(given: Given, now: float, inputs: GuideInputs) -> bool:
    """A later task or figure contradicts a cue if it points the other way."""
    (time, advice, _), history = given, inputs.history
    latest = inputs.latest.get(advice.task)
    contrary = history.last_trouble() if advice.direction > 0 else history.last_success(advice.task)
    has_moved = latest and advice.direction * (advice.value - latest.deserved) > latest.band
    return now - time >= CUE_LAPSES or contrary > time or bool(has_moved)
