"""Learns the default model's kinds from the six studies, and writes config/general.yaml.

./run bench learn_general
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.studies import CITATIONS, PROXIES, studies
from trust_observer.core.mission import Mission
from trust_observer.estimators.model import Model
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.kinds import Likelihoods, candidates, count_people, largest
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
CANDIDATES = candidates(2048)
PROXY_WEIGHT = 0.15
"""Each study of trust weighs 1, whatever its size, and each proxy weighs this."""
PRIOR_PEOPLE = 30.0
"""So many imagined people are spread evenly over the candidates."""


@cache
def _likelihoods() -> Likelihoods:
    return Likelihoods(CANDIDATES, load_model())


def log_likelihoods(missions: Sequence[Mission]) -> Array:
    """A row for each person, with a column for each candidate."""
    people: dict[str, list[Array]] = {}
    for mission in missions:
        people.setdefault(mission.supervisor, []).append(_likelihoods().of(mission))
    return np.array([np.sum(rows, axis=0) for rows in people.values()])


def learn(by_study: Mapping[str, Array]) -> Model:
    """From each study's `log_likelihoods`."""
    weights = [
        np.full(len(rows), (PROXY_WEIGHT if name in PROXIES else 1.0) / len(rows))
        for name, rows in by_study.items()
    ]
    table, prior = np.concatenate(list(by_study.values())), PRIOR_PEOPLE / len(CANDIDATES)
    people = np.concatenate(weights) * len(table) / sum(map(np.sum, weights))
    counts = count_people(table, people, np.full(len(CANDIDATES), prior))
    return replace(load_model(), general=largest(CANDIDATES, counts))


def main() -> None:
    model = learn({name: log_likelihoods(missions) for name, missions in studies().items()})
    text = dump_model(replace(model, fitted_on={"studies": CITATIONS}))
    FILE.write_text(HEADER + text, encoding="utf-8")
    print(f"Wrote {FILE}")


if __name__ == "__main__":
    main()
