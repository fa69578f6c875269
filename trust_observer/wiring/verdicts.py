"""The words with which robots and people say how a task ended. Tables and bags share them."""

import re

_VERDICTS = {
    **dict.fromkeys(("success", "succeeded", "successful", "pass", "passed", "correct"), 1),
    **dict.fromkeys(("failure", "failed", "fail", "aborted", "unsuccessful", "incorrect"), -1),
    **dict.fromkeys(("canceled", "cancelled", "preempted", "recalled", "rejected", "skipped"), 0),
    **dict.fromkeys(("accepted", "pending", "active", "executing", "running", "canceling"), 0),
}
_CONSTANT_PREFIX = re.compile(r"^(\w+(\.|::))*(status_)?")


def verdict(word: str) -> int | None:
    """1 for a success, -1 for a failure, 0 for a task that was neither, or None for another word.

    The word may be a constant's name, as in `GoalStatus.STATUS_ABORTED`.
    """
    return _VERDICTS.get(_CONSTANT_PREFIX.sub("", word.strip().casefold()[:100]))
