"""The words with which robots and people say how a task ended. Tables and bags share them."""

import re
from typing import Any

from trust_observer.core.errors import printable
from trust_observer.wiring.members import is_number

LONGEST_TEXT = 200
"""Characters that are kept of a name, an id or a note."""
CANCELLED_WORDS = ("canceled", "cancelled", "preempted", "recalled", "rejected", "skipped")
_SCORES = {
    **dict.fromkeys(("success", "succeeded", "successful", "pass", "passed", "correct"), 1),
    **dict.fromkeys(("failure", "failed", "fail", "aborted", "unsuccessful", "incorrect"), -1),
    **dict.fromkeys(CANCELLED_WORDS, 0),
    **dict.fromkeys(("accepted", "pending", "active", "executing", "running", "canceling"), 0),
}
_CONSTANT_PREFIX = re.compile(r"^(\w+(\.|::))*(status_)?")


def score_of_word(word: str) -> int | None:
    """1 for a success, -1 for a failure, 0 for a task that was neither, or None for another word.

    The word may be a constant's name, as in `GoalStatus.STATUS_ABORTED`.
    """
    return _SCORES.get(_CONSTANT_PREFIX.sub("", word.strip().casefold()[:100]))


def short_text(value: Any) -> str:
    """A text or a number, as one short line that any message can carry. All else is empty."""
    text = str(value).strip()[:LONGEST_TEXT] if isinstance(value, str) or is_number(value) else ""
    return text if text.isprintable() else printable(text)
