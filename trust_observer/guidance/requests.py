"""When to ask the supervisor for a report."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.steps import slack
from trust_observer.guidance.attention import MOST_INTERRUPTIONS, QUIET_AFTER_REPORT, RecentTimes

AUTOMATIC = -1.0
CLUSTERS_WIDTH = 20.0
"""What `AUTOMATIC` means for an estimator that cannot say what a report would teach."""
PERIOD = 120.0
"""Seconds that earn the automatic rule one request, until it knows the person."""
MOST_SAVED = 2.0
WORTH = 6.0
"""Trust points of news that are worth the last request in hand. Half that is worth a spare one."""
LEAST_SHARE = 0.4
"""News under this share of the estimate's spread would be lost in the report's own noise."""
BRISK = 4
"""So many reports agree with the estimate before each further one doubles the period."""
MOST_DOUBLINGS = 6
"""The longest period is about two hours."""
ROUNDING = 2.5
"""Points by which a report may miss the interval and still agree, as people round to 5."""
SURPRISE = 2
"""The doublings that a surprise undoes."""


@dataclass(frozen=True)
class RequestRule:
    """Ask when the 90% interval is wider than `width` points, or by default when it helps most.

    Gaps are in seconds since the last request or report: never ask within `min_gap`, and always
    ask after `max_gap` unless that is 0.
    """

    width: float = AUTOMATIC
    min_gap: float = 15.0
    max_gap: float = 0.0
    thin_out: bool = True

    def __post_init__(self) -> None:
        if self.width < 0 and self.width != AUTOMATIC:
            raise InputError(f"request.width must be -1 or from 0 to 100, not {self.width:g}")
        if 0 < self.max_gap < self.min_gap:
            raise InputError(
                f"request.max_gap ({self.max_gap:g}) must be 0 or at least "
                f"request.min_gap ({self.min_gap:g})"
            )


@dataclass
class Pace:
    """How often one person is worth asking."""

    saved: float = 1.0
    """Requests in hand."""
    agreed: int = 0
    """Reports that lay within the estimate's interval, less `SURPRISE` for each surprise."""
    unanswered: int = 0
    """Requests since their last report."""
    floors: dict[str, float] = field(default_factory=dict)
    """For each robot, the most that it has clearly deserved since they were last in contact."""

    def period(self, *, thin_out: bool) -> float:
        ignored = max(self.unanswered - 1, 0)
        doublings = ignored + max(self.agreed - BRISK, 0) if thin_out else min(ignored, 3)
        return PERIOD * 2.0 ** min(doublings, MOST_DOUBLINGS)

    def on_surprise(self) -> None:
        self.agreed = max(self.agreed - SURPRISE, 0)


class Requester:
    """Applies a `RequestRule` to whoever is on duty, however many robots there are.

    The automatic rule saves up requests as time passes, and spends them on news. It saves more
    slowly while reports agree with the estimate or do not come, but a robot that breaks down is
    asked about at once. It keeps within the limits on the supervisor's attention, which a user's
    own `width` or `max_gap` overrides.
    """

    def __init__(self, rule: RequestRule) -> None:
        self.rule = rule
        self._supervisor, self._paces = "", {"": Pace()}
        self._begin_shift()

    def _begin_shift(self) -> None:
        self._last_report = self._last_contact = -math.inf
        self._contact_by_robot: dict[str, float] = {}
        self._latest: dict[str, Estimate] = {}
        self._has_worked: set[str] = set()
        """The robots whose record has changed since the supervisor was in contact about them."""
        self._interruptions = RecentTimes()
        self._saved_at = math.inf

    @property
    def _pace(self) -> Pace:
        return self._paces[self._supervisor]

    def dump(self) -> dict[str, Any]:
        """What the state file keeps, as JSON data."""
        return {
            "supervisor": self._supervisor,
            "paces": {name: asdict(pace) for name, pace in self._paces.items()},
            "last_report": self._last_report if math.isfinite(self._last_report) else None,
            "contacts": dict(self._contact_by_robot),
            "interruptions": list(self._interruptions),
        }

    def restore(self, saved: Mapping[str, Any], *, same_clock: bool = True) -> None:
        """A state from before people had paces leaves it as new."""
        if "paces" not in saved:
            return
        paces = {name: Pace(**pace) for name, pace in saved["paces"].items()}
        self._supervisor, self._paces = saved["supervisor"], paces
        if same_clock:
            if saved["last_report"] is not None:
                self._last_report = saved["last_report"]
            self._contact_by_robot = dict(saved["contacts"])
            self._last_contact = max(self._contact_by_robot.values(), default=-math.inf)
            for time in saved["interruptions"]:
                self._interruptions.add(time)

    def hand_over(self, supervisor: str, *, anew: bool = False) -> None:
        """Someone who returns is soon asked once. Nobody in particular is not remembered."""
        known = None if anew or not supervisor else self._paces.get(supervisor)
        self._supervisor = supervisor
        self._paces[supervisor] = replace(known, saved=MOST_SAVED) if known else Pace()
        self._begin_shift()

    def keep_only(self, people: Collection[str]) -> None:
        """Forget whoever the observer has forgotten."""
        kept = {*people, self._supervisor}
        self._paces = {name: pace for name, pace in self._paces.items() if name in kept}

    def on_report(self, time: float, value: float, robot: str = "") -> None:
        """With no robot's name, it is a report on them all."""
        pace = self._pace
        if self._last_contact == -math.inf:  # The request in hand was for the first report.
            pace.saved = max(pace.saved - 1, 0.0)
        about = [own for name, own in self._latest.items() if robot in ("", name)]
        if any(value < own.lower - ROUNDING or value > own.upper + ROUNDING for own in about):
            pace.on_surprise()
        else:
            pace.agreed = min(pace.agreed + 1, BRISK + MOST_DOUBLINGS)
        self._last_report, pace.unanswered = max(self._last_report, time), 0
        for name in {robot, *(own.robot for own in about)}:
            self._on_contact(time, name)

    def on_cue(self, time: float) -> None:
        self._interruptions.add(time)

    def choose(self, estimates: Sequence[Estimate]) -> Estimate | None:
        """Of one step's estimates, the one whose robot to ask about now, if any."""
        if not estimates or estimates[0].supervisor != self._supervisor:
            return None
        rule, pace, time = self.rule, self._pace, estimates[0].time
        earned = max(time - self._saved_at, 0.0) / pace.period(thin_out=rule.thin_out)
        pace.saved, self._saved_at = min(pace.saved + earned, MOST_SAVED), time
        broken = [estimate for estimate in estimates if self._follow(estimate)]
        gap = time + slack(time) - self._last_contact
        if gap < rule.min_gap:
            return None
        if 0 < rule.max_gap <= gap:
            candidates = estimates
        elif rule.width != AUTOMATIC:
            candidates = [e for e in estimates if e.upper - e.lower > rule.width]
        elif not self._may_interrupt(time):
            return None
        elif broken and rule.thin_out and gap >= PERIOD:
            candidates = broken
            pace.on_surprise()
        else:
            candidates = list(filter(self._has_news, estimates))
        if not candidates:
            return None
        chosen = max(candidates, key=self._priority)
        pace.saved, pace.unanswered = max(pace.saved - 1, 0.0), pace.unanswered + 1
        self._interruptions.add(time)
        self._on_contact(time, chosen.robot)
        return chosen

    def _follow(self, estimate: Estimate) -> bool:
        """Returns whether its robot now deserves a band less than it clearly did."""
        floors, now = self._pace.floors, estimate.calibration
        last, self._latest[estimate.robot] = self._latest.get(estimate.robot, estimate), estimate
        if abs(now.deserved - last.calibration.deserved) > 0:
            self._has_worked.add(estimate.robot)
        floor = floors[estimate.robot] = max(
            floors.get(estimate.robot, 0.0), now.deserved - 2 * now.deserved_stddev
        )
        return now.deserved < floor - now.band

    def _on_contact(self, time: float, robot: str) -> None:
        self._last_contact = self._contact_by_robot[robot] = max(self._last_contact, time)
        self._pace.floors.pop(robot, None)
        self._has_worked.discard(robot)

    def _may_interrupt(self, time: float) -> bool:
        # The last interruption is left to the guide, which may give a cue at this very step.
        is_spent = self._interruptions.count(time) >= MOST_INTERRUPTIONS - 1
        return not is_spent and time - self._last_report > QUIET_AFTER_REPORT

    def _has_news(self, estimate: Estimate) -> bool:
        if math.isnan(estimate.stddev_since_report):
            return estimate.upper - estimate.lower > CLUSTERS_WIDTH
        is_clear = estimate.stddev_since_report >= LEAST_SHARE * estimate.stddev
        saved = self._pace.saved
        if saved == MOST_SAVED and estimate.robot in self._has_worked:
            return True  # Even settled trust is checked, with a request that would go to waste.
        return saved >= 1 and is_clear and estimate.stddev_since_report * saved >= WORTH

    def _priority(self, estimate: Estimate) -> tuple[float, float]:
        """What a report would teach. Among equals, the robot that has waited longest is first."""
        known = (x for x in (estimate.stddev_since_report, estimate.stddev) if not math.isnan(x))
        return next(known, 0.0), -self._contact_by_robot.get(estimate.robot, -math.inf)
