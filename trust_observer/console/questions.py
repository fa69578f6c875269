"""The yes-or-no questions that robots have put to the supervisor."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from trust_observer.core.errors import InputError

DEFAULT_TIMEOUT, MAX_TIMEOUT = 60.0, 86400.0
MAX_LENGTH = 500
MAX_OPEN = 8
"""A robot may have so many questions waiting."""


@dataclass
class Question:
    robot: str
    text: str
    deadline: float
    answer: bool | None = None


class Questions:
    """Keeps each question by its id, the oldest first. `clock` is the robots' own."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._open: dict[str, Question] = {}

    def check(self, robot: str, text: str, timeout: float) -> None:
        """Raise `InputError` if this question cannot be shown."""
        if not 0 < len(text.strip()) <= MAX_LENGTH:
            raise InputError(
                f"a question has 1 to {MAX_LENGTH} characters, not {len(text.strip())}"
            )
        if not 0 <= timeout <= MAX_TIMEOUT:
            raise InputError(f"its timeout must be from 0 to {MAX_TIMEOUT:g} s, not {timeout:g}")
        if sum(own.robot == robot for own in self._open.values()) >= MAX_OPEN:
            raise InputError(f"{MAX_OPEN} of this robot's questions are waiting already")

    def add(self, key: str, robot: str, text: str, timeout: float) -> Question:
        deadline = self._clock() + (timeout or DEFAULT_TIMEOUT)
        self._open[key] = Question(robot, text.strip(), deadline)
        return self._open[key]

    def lapse(self) -> None:
        """End them all, as the clock that their time limits were set by no longer holds."""
        for question in self._open.values():
            question.deadline = -math.inf

    def remove(self, key: str) -> None:
        del self._open[key]

    def remaining(self, question: Question) -> float:
        """Seconds for which it can still be answered."""
        return max(question.deadline - self._clock(), 0.0) if question.answer is None else 0.0

    def answer(self, key: str, *, yes: bool) -> None:
        question = self._open.get(key)
        if not (question and self.remaining(question)):
            raise InputError("That question is no longer open, so your answer was not passed on.")
        question.answer = yes

    def view(self) -> dict[str, Any] | None:
        """The oldest open question. The page shows one at a time."""
        waiting = [(key, own) for key, own in self._open.items() if self.remaining(own)]
        if not waiting:
            return None
        key, first = waiting[0]
        shown = {"id": key, "robot": first.robot, "text": first.text}
        return shown | {"remaining": math.ceil(self.remaining(first)), "more": len(waiting) - 1}
