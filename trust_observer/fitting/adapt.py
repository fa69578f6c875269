"""Moves the general model's kinds toward a study's people, as far as the data supports.

The search is over departures from the default, under a prior that is centred on none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from trust_observer.estimators.terms.model import TERMS, TermsModel
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.bank import Bank
from trust_observer.fitting.descent import Family, Problem
from trust_observer.fitting.lanes import Lanes
from trust_observer.fitting.traces import Trace
from trust_observer.fitting.walk import EVERY

SHARED, OWN = 0.3, 0.02
"""The prior's standard deviations: of what all kinds share, and of each kind's own departure."""
SHARES = 0.7
"""The same, of the logarithm of each kind's share."""
PERSON_WORTH = 25.0
"""One person's reports go together, so all of them count as at most this many separate ones."""
FEW = 8.0
"""People at which a study is believed half as much as its size alone would earn."""
WIDEN = 0.5
"""A few people do not show how others differ, so the interval widens by this over their number."""
STEPS = 5
PIECE = 200
"""Longer missions are cut into pieces of this many reports, which run side by side."""
MOST_REPORTS = 20_000
"""Beyond this many, pieces are left out evenly. The constants have long stopped moving."""
ALSO_CLOSE = 1000
"""Up to this many reports, it also learns from forecasts one and two reports ahead."""

_COLUMNS = 14


def adapt(general: TermsModel, people: Mapping[str, Sequence[Trace]]) -> TermsModel:
    pieces = [
        (person, piece)
        for person, traces in enumerate(people.values())
        for trace in traces
        for piece in trace.pieces(PIECE)
    ]
    if not pieces:
        return general
    pieces = pieces[:: sum(len(piece.reports) for _, piece in pieces) // MOST_REPORTS + 1]
    owners = np.concatenate([np.full(len(piece.reports), person) for person, piece in pieces])
    counts = np.bincount(owners)
    heads = int(np.count_nonzero(counts))
    weights = heads**2 / (heads**2 + FEW**2) / (1 + counts[owners] / PERSON_WORTH)
    spacings = (EVERY, 2) if len(owners) <= ALSO_CLOSE else (EVERY,)
    lanes = [Lanes([piece for _, piece in pieces], every) for every in spacings]
    if not len(lanes[0].targets):
        return general
    family = _family(general)
    problem = Problem(family, lanes, weights, np.zeros_like(owners))
    theta = problem.solve(family.centre, STEPS)
    widen = 1 + min(WIDEN / heads, WIDEN / 4)
    kinds = family.kinds(theta, [kind.name for kind in general.kinds])
    wider = (replace(kind, stretch=min(round(kind.stretch * widen, 3), 100.0)) for kind in kinds)
    return replace(general, kinds=tuple(wider))


def _family(general: TermsModel) -> Family:
    default, kinds = Bank.of(general.kinds), len(general.kinds)

    def bank(theta: Array) -> Bank:
        """The gains for status and takeovers rest on the least data, so they move most freely."""
        settling, recent, lasting, progress, takeovers, assisted, *rest = np.moveaxis(theta, -1, 0)
        level, first, gains, mood, wander, noise, stretch = np.exp(2 * np.array(rest))
        reach = 8 * np.sinh(3 * takeovers.clip(-2, 2))
        outcome_gains = (
            default.terms[:, TERMS.index(name)] * np.expm1(departure) + 5 * departure
            for name, departure in (("recent", recent), ("lasting", lasting))
        )
        moves = (
            15 * settling,
            -15 * settling,
            *outcome_gains,
            30 * progress,
            reach,
            reach,
            15 * assisted,
            0 * mood,
        )
        widths = level, first, *[gains] * 6, mood
        return Bank(
            default.terms + np.stack(moves, -1),
            default.spreads * np.stack(widths, -1),
            default.wander * wander,
            default.report_noise * noise,
            default.stretch * stretch,
        )

    shares = np.array([[k.share for k in general.kinds], [k.progress_share for k in general.kinds]])
    among_kinds = OWN**2 * np.eye(kinds) + SHARED**2
    last = np.diag(np.arange(_COLUMNS) == _COLUMNS - 1)  # It is for the shares.
    precision = np.kron(np.linalg.inv(among_kinds), np.eye(_COLUMNS) - last)
    precision += np.kron(np.eye(kinds) / SHARES**2, last)
    return Family(bank, shares, np.zeros((kinds, _COLUMNS)), precision)
