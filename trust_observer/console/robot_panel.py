"""What the observer and the guide have said of one robot, and the rating being given to it."""

import math
from typing import Any

from trust_observer.console.event_log import EventLog
from trust_observer.console.guide_feed import GuideFeed
from trust_observer.console.history import History, rounded
from trust_observer.console.rating import Rating, Report
from trust_observer.core.estimate import Verdict
from trust_observer.core.forecast import Forecast, TaskForecast

REPEATED, DOUBTFUL = 2, 200 / 3
"""A kind of task is failing if so many of its last few failed, and its chance is below this."""


class RobotPanel:
    """A lone robot's name is empty."""

    def __init__(self, name: str, initial_trust: float) -> None:
        self.name, self.rating, self.guide = name, Rating(initial_trust), GuideFeed()
        self.forecast: Forecast | None = None
        self.clear()

    def clear(self) -> None:
        """Forget the past. The forecast stays, as the observer replaces it when it changes."""
        self.history, self.events = History(), EventLog(self.name)
        self.history.add_deserved(-1.0, self.deserved)
        self.guide.clear()

    def set_forecast(self, forecast: Forecast) -> None:
        self.forecast = forecast
        self.history.add_deserved(forecast.time, self.deserved)
        is_rated = not math.isnan(forecast.last_report)
        self.rating.follow(
            Report(forecast.last_report_time, forecast.last_report) if is_rated else None
        )

    @property
    def deserved(self) -> float | None:
        pooled = self.forecast and self.forecast.pooled
        is_known = pooled and pooled.verdict is not Verdict.UNKNOWN
        return pooled.success_chance if pooled and is_known else None

    @property
    def tasks(self) -> tuple[TaskForecast, ...]:
        """The worst first. Tasks that have no names are one kind."""
        if not self.forecast:
            return ()
        return self.forecast.tasks or (self.forecast.pooled,) * bool(self.forecast.pooled.tasks)

    @property
    def failing(self) -> list[TaskForecast]:
        return list(filter(_is_failing, self.tasks))

    def standing(self) -> dict[str, Any]:
        """The estimate, deserved trust and the verdict, as the page gives them."""
        estimate, deserved = self.history.estimate, self.deserved
        is_theirs = estimate and estimate.time >= self.events.shift_began
        trust = estimate.trust if estimate and is_theirs else math.nan
        verdict, tasks = self._verdict(trust)
        return {
            "trust": rounded(trust),
            "deserved": None if deserved is None else rounded(deserved),
            "verdict": verdict.value,
            "verdict_tasks": tasks if len(tasks) < len(self.tasks) else [],
        }

    def chances(self, *, is_shown: bool, most: int | None = None) -> list[dict[str, Any]]:
        """A rating is a chance, so the chances are hidden along with the estimate."""
        # Until a task has ended on this person's watch, the forecast of a takeover is even odds.
        knows_habit = self.forecast and not math.isclose(self.forecast.pooled.takeover_chance, 50)
        return [
            {
                "task": own.task,
                "success": rounded(own.success_chance) if is_shown else None,
                "takeover": rounded(own.takeover_chance) if is_shown and knows_habit else None,
                "failing": _is_failing(own),
                "recent": own.recent_tasks,
                "failures": own.recent_failures,
                "assists": own.recent_assists,
            }
            for own in self.tasks[:most]
        ]

    def _verdict(self, trust: float) -> tuple[Verdict, list[str]]:
        """The verdict on all the tasks could hide a bad one. So over-trust in any kind outranks it,
        and trust is not said to fit while it may be too high for some kind."""
        pooled = self.forecast.pooled.verdict if self.forecast else Verdict.UNKNOWN
        if over := [own.task for own in self.tasks if own.verdict is Verdict.OVER_TRUST]:
            return Verdict.OVER_TRUST, over
        if pooled is Verdict.UNDER_TRUST and not self.rating.counted:
            return Verdict.UNSURE, []  # A newcomer's low estimate is only where everyone starts.
        unsure = [own for own in self.tasks if own.verdict is Verdict.UNSURE]
        doubtful = [own.task for own in unsure if own.success_chance < trust]
        return (
            (Verdict.UNSURE, doubtful)
            if doubtful and pooled is Verdict.CALIBRATED
            else (pooled, [])
        )


def _is_failing(task: TaskForecast) -> bool:
    return task.recent_failures >= REPEATED and task.success_chance < DOUBTFUL
