"""Learns the default model's kinds from the eight studies, and writes config/general.yaml.

./run bench learn_general
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.studies import CITATIONS, PROXIES, studies
from trust_observer.core.mission import Mission
from trust_observer.estimators.histogram.constants import FilterConstants
from trust_observer.estimators.model import Model
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.kinds import (
    KEPT,
    Likelihoods,
    by_person,
    candidates,
    count_people,
    largest,
)
from trust_observer.formats import load_model
from trust_observer.formats.model_file import dump_model

FILE = Path(__file__).parents[1] / "config" / "general.yaml"
HEADER = """\
# The default model. `./run bench learn_general` writes this file: do not edit it by hand.
# docs/model.md explains it, and docs/reference/model-file.md lists every key.
#
# `profiles` and `adaptive` are those of trust_models.yaml. Each row of `general.kinds` is a kind of
# person, and its share was learned from the studies that the end of this file names.
"""
CONSTANTS = FilterConstants(
    initial_spread=20.0,
    settling=0.333,
    hazard=0.0005,
    first_impression=0.0,
    kind_change=0.0,
    kind_fade=0.01,
    end_noise=0.4,
    jump=0.02,
    unseen_stddev=0.0,
    unseen_tasks=3.0,
    assisted_outcome=0.333,
    assisted_credit=1.0,
    task_takeover_slope=0.0,
    longest_idle=9000.0,
)
BASE = replace(load_model(), filter_constants=CONSTANTS)
CANDIDATES = candidates(512)
WEIGHTS = dict.fromkeys(CITATIONS, 1.0) | {"atc": 0.5} | dict.fromkeys(PROXIES, 0.25)
"""How much each study weighs, whatever its size."""
PRIOR_PEOPLE = 30.0
"""So many imagined people are spread evenly over the candidates."""
EVEN_SHARE = 0.5
"""This share of people is spread evenly over the kinds that are kept. EM alone puts nearly everyone
in a dozen kinds, which predicts a new study worse."""


@cache
def _likelihoods() -> Likelihoods:
    return Likelihoods(CANDIDATES, BASE.where_intervention_means("nothing"))


def log_likelihoods(missions: Sequence[Mission]) -> Array:
    """A row for each person, with a column for each candidate."""
    return by_person(map(_likelihoods().of, missions))


def learn(by_study: Mapping[str, Array]) -> Model:
    """From each study's `log_likelihoods`."""
    weights = [np.full(len(rows), WEIGHTS[name] / len(rows)) for name, rows in by_study.items()]
    table, prior = np.concatenate(list(by_study.values())), PRIOR_PEOPLE / len(CANDIDATES)
    people = np.concatenate(weights) * len(table) / sum(map(np.sum, weights))
    counts = count_people(table, people, np.full(len(CANDIDATES), prior))
    even = counts.sum() * EVEN_SHARE / (1 - EVEN_SHARE) / KEPT
    return replace(BASE, general=largest(CANDIDATES, counts + even))


def main() -> None:
    model = learn({name: log_likelihoods(missions) for name, missions in studies().items()})
    text = dump_model(replace(model, fitted_on={"studies": CITATIONS}))
    FILE.write_text(HEADER + text, encoding="utf-8")
    print(f"Wrote {FILE}")


if __name__ == "__main__":
    main()
