"""The study's secondary task: two-digit subtractions."""

import random

from trust_observer.core.errors import InputError


class Subtractions:
    """The next one comes `gap` mission seconds after the last answer."""

    def __init__(self, gap: float, seed: int) -> None:
        self._gap, self._due, self._random = gap, gap, random.Random(seed)
        self.question: tuple[int, int] | None = None
        self.was_right: bool | None = None
        self.answered = self.correct = 0

    def advance(self, time: float) -> None:
        if self.question is None and time >= self._due:
            small, large = sorted(self._random.sample(range(10, 100), 2))
            self.question, self.was_right = (large, small), None

    def answer(self, time: float, difference: int) -> None:
        if self.question is None:
            raise InputError("There is no subtraction to answer yet.")
        self.was_right = difference == self.question[0] - self.question[1]
        self.answered, self.correct = self.answered + 1, self.correct + self.was_right
        self.question, self._due = None, time + self._gap
