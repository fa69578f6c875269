"""The study's secondary task: two-digit subtractions."""

import random
from typing import Any

from trust_observer.core.errors import InputError


class Subtractions:
    """The next subtraction comes `gap` mission seconds after the last answer."""

    def __init__(self, gap: float, seed: int) -> None:
        self._gap, self._due, self._random = gap, gap, random.Random(seed)
        self._waited = 0.0
        self.question: tuple[int, int] | None = None
        self.was_right: bool | None = None
        self.answered = self.correct = 0
        self.log: list[dict[str, Any]] = []
        """Each subtraction that was shown. Until it is answered, its answer is None."""

    def advance(self, time: float) -> None:
        if self.question is None and time >= self._due:
            small, large = sorted(self._random.sample(range(10, 100), 2))
            self.question, self.was_right, self._waited = (large, small), None, 0.0
            blank = dict.fromkeys(("answer", "right", "response_time"))
            self.log.append({"time": time, "question": [large, small], **blank, "paused": False})

    def wait(self, seconds: float, *, paused: bool) -> None:
        """Count real seconds toward the response time. A pause hides the question."""
        if self.question and paused:
            self.log[-1]["paused"] = True
        else:
            self._waited += seconds

    def answer(self, time: float, difference: int) -> None:
        if self.question is None:
            raise InputError("There is no subtraction to answer yet.")
        self.was_right = difference == self.question[0] - self.question[1]
        self.log[-1].update(
            answer=difference, right=self.was_right, response_time=round(self._waited, 3)
        )
        self.answered, self.correct = self.answered + 1, self.correct + self.was_right
        self.question, self._due = None, time + self._gap
