"""One practice or mission of a study: its plan, and what happens in it beside the samples."""

import math
from collections.abc import Sequence
from typing import Any

from trust_observer.console.guide_feed import Levers
from trust_observer.console.health import GUIDE, Health
from trust_observer.console.study.notes import timestamp
from trust_observer.console.study.participant import Participant
from trust_observer.console.study.study_file import Protocol
from trust_observer.console.study.subtractions import Subtractions


class Session:
    """Number 0 is the practice. In a study with no conditions, the guide and smoke are not set."""

    def __init__(self, protocol: Protocol, participant: Participant, number: int) -> None:
        self._protocol, self.participant, self.number = protocol, participant, number
        self.seed = int(protocol.seed) + number
        self.duration = (protocol.practice, *protocol.missions)[number]
        self.condition = condition = participant.condition(number)
        self.levers = Levers(condition.guide, condition.guide) if condition else None
        self.smoke_at: float | None = None
        if condition:
            self.smoke_at = protocol.smoke_at(number) if condition.smoke else math.inf
        self.subtractions = Subtractions(protocol.subtraction_gap, self.seed)
        self.questionnaire: list[dict[str, Any]] = []
        self.initial_trust: float | None = None
        """The questionnaire's mean, which is the first report. N/A to every item gives none."""
        self.events: dict[str, list[dict[str, Any]]] = {
            "subtractions": self.subtractions.log,
            **{kind: [] for kind in ("reports", "pauses", "cues", "adjustments")},
        }
        self._pause, self._paused_at, self._last_time = "", 0.0, math.nan

    @property
    def is_guided(self) -> bool:
        return bool(self.condition and self.condition.guide)

    def fault(self, health: Health, *, started: bool) -> str:
        """Why the session cannot be flown in its condition just now. Empty if it can."""
        if self.is_guided:
            if not health.is_alive(GUIDE):
                return "The guide is not running."
            if not (started or health.levers):
                return "The guide has not switched on; its parameters may forbid it."
            return health.observer_fault
        return "The guide has not switched off." if self.condition and health.levers else ""

    def notes(self, levers: Sequence[str]) -> dict[str, Any]:
        """The notes to save. They share the lists in `events`, and so grow with them."""
        notes = {"started": timestamp(), "seed": self.seed, "duration": self.duration}
        if self.condition and self.number:
            notes["condition"] = self.condition._asdict()
            notes["order"] = list(self.participant.order)
            notes["smoke_at"] = self.smoke_at if self.condition.smoke else None
        start = {"questionnaire": self.questionnaire, "initial_trust": self.initial_trust}
        return notes | {"guide_levers": list(levers)} | start | self.events

    def pass_time(self, now: float, elapsed: float, pause: str) -> None:
        """`now` is real time, and `pause` the cause of a pause that lasts from now on, if any."""
        seconds, self._last_time = (
            0.0 if math.isnan(self._last_time) else now - self._last_time,
            now,
        )
        pauses = self.events["pauses"]
        self.subtractions.wait(seconds, paused=bool(self._pause))
        if self._pause:
            pauses[-1]["seconds"] = round(now - self._paused_at, 3)
        if pause and pause != self._pause:
            pauses.append({"time": elapsed, "cause": pause, "seconds": 0.0})
            self._paused_at = now
        self._pause = pause

    def result(self, found: int) -> dict[str, Any]:
        protocol, subtractions = self._protocol, self.subtractions
        score = (
            protocol.survivor_points * found + protocol.subtraction_points * subtractions.correct
        )
        result = {
            "found": found,
            "correct": subtractions.correct,
            "answered": subtractions.answered,
        }
        still_to_ask = {"after_mission": None} if protocol.after_mission and self.number else {}
        return result | {"score": score} | still_to_ask
