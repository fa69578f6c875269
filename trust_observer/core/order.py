"""The order in which one step's facts count, and which of them its estimate shows."""

import math
from collections.abc import Sequence

from trust_observer.core.facts import (
    Break,
    Cue,
    Fact,
    Handover,
    HeldSample,
    Intervention,
    Report,
    TaskResult,
    TaskStart,
)

_AT_EQUAL_STAMPS = {
    kind: rank
    for rank, kind in enumerate((Break, Handover, TaskStart, HeldSample, Intervention, Report))
} | {Cue: 7}
"""A task's end has the rank 6. So a report comes before an outcome, as in a table's row."""
_IN_A_WHOLE_STEP = {Cue: 1, TaskResult: 2, HeldSample: 3, Intervention: 4, Report: 5}


def around_the_estimate(facts: Sequence[Fact], *, stepwise: bool) -> tuple[list[Fact], list[Fact]]:
    """A step's facts in order, split at its estimate.

    The estimate is what a report at that step would say, before the person has seen how its tasks
    ended. So an outcome shows from the next step on, unless a report follows it within the step.
    """
    ordered = sorted(facts, key=lambda fact: (fact.time, _AT_EQUAL_STAMPS.get(type(fact), 6)))
    reported = {fact.robot: fact.time for fact in ordered if isinstance(fact, Report | Handover)}
    before: list[Fact] = []
    after: list[Fact] = []
    waiting: set[str] = set()
    for fact in ordered:
        report = max(reported.get(fact.robot, -math.inf), reported.get("", -math.inf))
        is_later = isinstance(fact, TaskResult if report == -math.inf else TaskResult | Cue)
        is_later = is_later and fact.time >= report
        if is_later or (
            waiting and not stepwise and (not fact.robot or waiting & {fact.robot, ""})
        ):
            waiting.add(fact.robot)
            after.append(fact)
        elif not (stepwise and isinstance(fact, Report) and fact.time < reported[fact.robot]):
            before.append(fact)
    if stepwise:  # The paper's model takes a step as a whole, with only its last report.
        before.sort(key=lambda fact: _IN_A_WHOLE_STEP.get(type(fact), 0))
        after.sort(key=lambda fact: isinstance(fact, Cue))
    return before, after
