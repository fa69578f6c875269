"""Flies simulated people with and without the guide. docs/evidence.md gives the assumptions."""

import argparse
import json
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from benchmarks.measure import report_target
from swarm_sim.people import KINDS
from swarm_sim.policies import POLICIES, Blind, fly_under
from swarm_sim.trial import Result, Trial, trials
from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.terminal import print_table, progress_bar
from trust_observer.formats import load_model
from trust_observer.guidance.limits import GuideRule

PUBLISHED, GENERAL = load_model(), load_model("general")
PEOPLE = 450
LEVELS = (-1.0, -0.5, 0.0, 0.5, 1.0)
MISCALIBRATED, CUES, SURVIVORS, REPORTS = range(len(Result._fields))

Results = NDArray[np.float64]
"""People × policies × the fields of `Result`."""
Choice = str | tuple[float, float] | GuideRule
"""A policy, the references of a blind one, or the guide's rule."""
MORE_CUES = GuideRule(budget=10), GuideRule(budget=22, min_gap=5.0)


def _fly_one(choices: Sequence[Choice], trial: Trial) -> list[Result]:
    def fly(choice: Choice) -> Result:
        if isinstance(choice, GuideRule):
            return fly_under("guide", trial, PUBLISHED, GENERAL, choice)[0]
        policy = choice if isinstance(choice, str) else Blind(choice)
        return fly_under(policy, trial, PUBLISHED, GENERAL)[0]

    return list(map(fly, choices))


def fly_all(people: Sequence[Trial], choices: Sequence[Choice]) -> Results:
    results = []
    with ProcessPoolExecutor() as pool, progress_bar("flying", len(people), unit=" people") as bar:
        for result in pool.map(partial(_fly_one, choices), people, chunksize=5):
            results.append(result)
            bar.update()
    return np.array(results)


def with_interval(values: NDArray[np.float64]) -> str:
    if len(values) < 2:
        return "-"
    return f"{values.mean():.1f} ± {1.96 * values.std(ddof=1) / len(values) ** 0.5:.1f}"


def show(people: Sequence[Trial], results: Results) -> None:
    helped = np.array([trial.person.habits.cue_response > 0 for trial in people])
    groups = {
        "everyone": np.ones(len(people), bool),
        **{kind: np.array([trial.kind == kind for trial in people]) for kind in KINDS},
        "cues help": helped,
        "cues do not help": ~helped,
    }
    rows = [["", "miscalibrated, % of time", "cues", "survivors, %", "reports"]]
    for name, members in groups.items():
        rows.append([f"{name} ({members.sum()})", "", "", "", ""])
        for policy, own in zip(POLICIES, results[members].transpose(1, 2, 0), strict=True):
            rows.append([f"  {policy}", *map(with_interval, own * [[100], [1], [1], [1]])])
    print("Simulated people: means for a mission, with 95% intervals")
    print_table(rows)
    (none, blind, guide, _), others = results.mean(axis=0), results[helped].mean(axis=0)[2]
    left_alone, _, unhelped, _ = results[~helped].mean(axis=0)
    cut, gain = 1 - guide[MISCALIBRATED] / none[MISCALIBRATED], guide[SURVIVORS] - none[SURVIVORS]
    report_target("against none: time miscalibrated cut by", 100 * cut, 25, at_least=True, unit="%")
    report_target("against none: more survivors", gain, 4, at_least=True, unit=" points")
    report_target(
        "against blind: time miscalibrated", guide[MISCALIBRATED] / blind[MISCALIBRATED], 1
    )
    report_target("against blind: cues", guide[CUES] / blind[CUES], 0.4)
    report_target("people not helped: cues, against the rest's", unhelped[CUES] / others[CUES], 1)
    harm = unhelped[MISCALIBRATED] / left_alone[MISCALIBRATED]
    report_target("people not helped: time miscalibrated, against none", harm, 1.05)


def search_blind(people: Sequence[Trial]) -> None:
    found = fly_all(people, list(product(LEVELS, LEVELS)))[..., SURVIVORS].mean(axis=0)
    rows = zip(LEVELS, found.reshape(len(LEVELS), -1), strict=True)
    print("Survivors under blind, %, by its reference in clear air (rows) and in smoke (columns)")
    print_table([["", *map(str, LEVELS)], *([str(a), *(f"{v:.1f}" for v in b)] for a, b in rows)])


def try_more_cues(people: Sequence[Trial]) -> None:
    for rule, own in zip(MORE_CUES, fly_all(people, MORE_CUES).mean(axis=0), strict=True):
        print(
            f"At most {rule.budget} cues, {rule.min_gap:g} s apart: miscalibrated "
            f"{own[MISCALIBRATED]:.1%} of the time, with {own[CUES]:.1f} cues"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=4, metavar="N", help="default: 4")
    add("--people", type=number(30, 10**5, int), default=PEOPLE, help=f"default: {PEOPLE}")
    add("--json", action="store_true", help="print only each policy's means")
    add("--search-blind", action="store_true", help="try other references for the blind policy")
    add("--more-cues", action="store_true", help="try the guide with larger budgets")
    args = parser.parse_args()
    people = list(trials(PUBLISHED, args.people, args.seed))
    if args.search_blind:
        search_blind(people)
    elif args.more_cues:
        try_more_cues(people)
    elif args.json:
        means = zip(POLICIES, fly_all(people, POLICIES).mean(axis=0), strict=True)
        names = Result._fields[:REPORTS]
        print(json.dumps({policy: dict(zip(names, own, strict=False)) for policy, own in means}))
    else:
        show(people, fly_all(people, POLICIES))


if __name__ == "__main__":
    main()
