"""Learns the general model's constants from the four studies, and writes config/general.yaml.

./run bench learn_general
"""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.studies import CITATIONS, studies
from trust_observer.core.mission import Mission
from trust_observer.core.samples import INITIAL_TRUST
from trust_observer.estimators.model import Model
from trust_observer.estimators.terms.filter import TermsFilter
from trust_observer.estimators.terms.model import Kind, Rates, Term, TermsModel
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.bank import Bank
from trust_observer.fitting.descent import Family, Problem
from trust_observer.fitting.lanes import Lanes
from trust_observer.fitting.traces import Trace
from trust_observer.fitting.walk import walk
from trust_observer.formats import load_model
from trust_observer.formats.model_file import dump_model

FILE = Path(__file__).parents[1] / "config" / "general.yaml"
HEADER = """\
# The default model. `./run bench learn_general` writes this file: do not edit it by hand.
# docs/model.md explains it, and docs/files.md lists every key.
#
# `profiles` and `adaptive` are those of trust_models.yaml. The kind `steady`, `cluster_share` and
# each kind's `progress` and `dial` are assumptions. The rest was learned from the studies that
# the end of this file names.
"""

RATES = Rates(recent=1.0, lasting=0.25, first_impression=0.8)
CLUSTER_SHARE = 0.46
STUDY_WEIGHT = 1200.0
"""Each study counts as this many reports, whatever its size."""
WIDTH = 0.7
"""Of the prior, in logarithms: for what all kinds share, and for each kind's own departure."""
STEPS = 30
WIDEN = 1.06
"""The interval is this much wider than learned, as a new task will surprise more than these did."""

# Where the search starts and the prior is centred: mild, moderate and strong reactions, each in a
# careful and an erratic reporter.
GAINS, NOISES = (4.0, 10.0, 20.0), (2.0, 4.0)

# In the studies, people rate after every task. Someone who watches a long job and adjusts a rating
# now and then is assumed to change it less, and to mean it more exactly.
STEADY = Kind(
    "steady",
    share=0.0,
    progress_share=0.995,
    terms=(
        *(Term(INITIAL_TRUST, 25.0), Term(0.0, 10.0)),
        *(Term(3.0, 3.0), Term(10.0, 8.0), Term(13.0, 5.0)),
        *(Term(-12.0, 6.0), Term(-4.0, 110.0), Term(0.0, 0.0), Term(0.0, 1.0)),
    ),
    wander=3.0,
    report_noise=4.5,
    stretch=1.0,
)


def bank(theta: Array) -> Bank:
    """Good work never lowers trust, even with help, and takeovers never raise it.

    A first impression is at most half of what outcomes can do, so the first failures cannot raise
    trust as it wears off.
    """
    recent, lasting, takeovers, _, odds, *rest = np.moveaxis(np.exp(theta), -1, 0)
    level, first, of_recent, of_lasting, of_takeovers, mood, wander, noise, stretch = np.square(
        rest
    )
    settling = (recent + lasting) / 2 * np.tanh(theta[..., 3])
    means = [INITIAL_TRUST + settling, -settling, recent, lasting, recent + lasting]
    spreads = [level, first, of_recent, of_lasting, of_recent + of_lasting]
    means += [-takeovers, -takeovers, -(recent + lasting) * odds / (1 + odds), 0 * mood]
    spreads += [of_takeovers, of_takeovers, of_lasting, mood]
    return Bank(np.stack(means, -1), np.stack(spreads, -1), wander, noise, 1 + stretch)


def family() -> Family:
    rows = [
        (gain, gain, 8, 1.5, 0.5, 4, 30, 2, 3, 4, 2, 1, noise, 2, 1)
        for gain in GAINS
        for noise in NOISES
    ]
    centre = np.log(rows)
    kinds, columns = centre.shape
    precision = np.kron(np.linalg.inv(WIDTH**2 * (np.eye(kinds) + 1)), np.eye(columns))
    return Family(bank, np.ones((2, kinds)), centre, precision)


def learn(groups: Iterable[list[Mission]]) -> Model:
    published, models = load_model(), family()
    general = TermsModel((replace(STEADY, share=1.0),), RATES, published, CLUSTER_SHARE)
    walker = TermsFilter(replace(published, general=general))
    by_study = [[Trace.of(walk(mission, walker), general) for mission in group] for group in groups]
    sizes = np.array([sum(len(trace.reports) for trace in traces) for traces in by_study])
    study = np.repeat(np.arange(len(sizes)), sizes)
    lanes = [Lanes([trace for traces in by_study for trace in traces], n) for n in (5, 2)]
    theta = Problem(models, lanes, (STUDY_WEIGHT / sizes)[study], study).solve(models.centre, STEPS)
    ranked = sorted(models.kinds(theta, [""] * len(theta)), key=lambda kind: -kind.share)
    kinds = [
        replace(
            kind,
            name=f"learned_{rank}",
            progress_share=round(kind.share * (1 - STEADY.progress_share), 6),
            stretch=round(kind.stretch * WIDEN, 3),
        )
        for rank, kind in enumerate(ranked, 1)
    ]
    return replace(published, general=replace(general, kinds=(STEADY, *kinds)))


def main() -> None:
    model = replace(learn(studies().values()), fitted_on={"studies": CITATIONS})
    FILE.write_text(HEADER + dump_model(model), encoding="utf-8")
    print(f"Wrote {FILE}")


if __name__ == "__main__":
    main()
