"""How a model's people behave, found by putting short histories through the real observer."""

from typing import NamedTuple

import numpy as np

from trust_observer.core.estimate import INITIAL_TRUST
from trust_observer.core.estimator import Estimator, make_estimator
from trust_observer.core.events import OUTCOME, Event
from trust_observer.core.mission import Mission, events_of
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.estimators.histogram.kinds import GROUPS
from trust_observer.estimators.model import Model
from trust_observer.evaluation.wording import counted

RUN = 20
"""After this many like outcomes in a row, trust is said to have settled."""
REPORTS = tuple(range(10, 100, 10))
MIDDLE = 50
"""The report from which the words give the effect of one outcome."""
_ALIKE = 3.0
"""Figures that differ by fewer points than this are called about the same."""


class Portrait(NamedTuple):
    """All trust is the estimate, so it is the mean over the model's kinds of people."""

    successes: list[float]
    """The first report, and then trust after each of a run of successes."""
    failures: list[float]
    gains: list[float]
    """The change that one success makes, after each of `REPORTS` as the first report."""
    losses: list[float]
    groups: dict[str, float]
    """The share of people in each of `GROUPS`."""

    @classmethod
    def of(cls, model: Model, first_report: float) -> "Portrait":
        kinds = model.general
        assert isinstance(kinds, tuple)
        estimator, shares = make_estimator(model), np.array([kind.share for kind in kinds])
        shares /= shares.sum()

        def run(outcome: float) -> list[float]:
            events = _outcome_events(estimator, first_report, [outcome] * RUN)
            return [first_report, *(event.trust_after for event in events)]

        def changes(outcome: float) -> list[float]:
            events = (_outcome_events(estimator, r, [outcome])[0] for r in REPORTS)
            return [event.trust_after - event.trust_before for event in events]

        groups = {name: float(shares @ [kind.group == name for kind in kinds]) for name in GROUPS}
        return cls(run(1), run(-1), changes(1), changes(-1), groups)

    def figures(self) -> dict[str, float]:
        middle = REPORTS.index(MIDDLE)
        return {
            "first_report": self.successes[0],
            "one_success": self.gains[middle],
            "one_failure": self.losses[middle],
            "after_successes": self.successes[-1],
            "after_failures": self.failures[-1],
            **self.groups,
        }


def describe(fitted: Portrait, default: Portrait) -> list[str]:
    """Sentences on how the fitted people differ from the default's."""
    ours, theirs = fitted.figures(), default.figures()

    def compared(key: str, more: str, less: str) -> str:
        own, usual = abs(ours[key]), abs(theirs[key])
        word = "about the same as" if abs(own - usual) < _ALIKE else more if own > usual else less
        return f"{word} the default's {usual:.0f}"

    def level(key: str) -> str:
        return f"{ours[key]:.0f}, {compared(key, 'above', 'below')}"

    def move(key: str) -> str:
        return (
            f"{counted(round(abs(ours[key])), 'point')}, {compared(key, 'more than', 'less than')}"
        )

    def groups(portrait: Portrait) -> list[str]:
        return [f"{portrait.groups[name]:.0%}" for name in GROUPS]

    return [
        f"Their first reports average {ours['first_report']:.0f}. With no report, the observer "
        f"starts at {INITIAL_TRUST:.0f}.",
        f"From a report of {MIDDLE}, one success lifts them {move('one_success')}.",
        f"From a report of {MIDDLE}, one failure costs {move('one_failure')}.",
        f"After {RUN} successes in a row they settle at {level('after_successes')}.",
        f"After {RUN} failures in a row they settle at {level('after_failures')}.",
        "{} are quick to lose trust, {} even and {} quick to gain it (default: {}, {}, {}).".format(
            *groups(fitted), *groups(default)
        ),
    ]


def _outcome_events(estimator: Estimator, report: float, outcomes: list[float]) -> list[Event]:
    """The outcomes follow the report, one step apart."""
    samples = [Sample(0.0, Signal.REPORT, report)]
    for step, outcome in enumerate(outcomes, 1):
        samples.append(Sample(step * estimator.period, Signal.OUTCOME, outcome))
    events = events_of(Mission.of("", "", samples), estimator)
    return [event for event in events if event.event == OUTCOME]
