"""The Brier scores of the chances of success and of a takeover, on real people's tasks.

Where tasks are alike, each is given one of a few names at random, to see what going by task costs.
"""

import random
from collections.abc import Sequence
from dataclasses import replace

from benchmarks.measure import report_target
from benchmarks.studies import read
from trust_observer.core import make_estimator
from trust_observer.core.facts import TaskResult
from trust_observer.core.mission import Mission
from trust_observer.evaluation.forecasts import score_forecasts
from trust_observer.evaluation.runs import run
from trust_observer.formats import load_model

ALIKE = ("advisers.csv", "studies/chess.csv", "studies/atc.csv")
NAMES = "abcd"
# In these studies the outcome is the aid's own, whatever the person did.
ESTIMATOR = make_estimator(load_model("general").where_intervention_means("nothing"))


def scores(missions: Sequence[Mission]) -> dict[str, dict[str, float]]:
    briers = score_forecasts([run(mission, ESTIMATOR) for mission in missions])
    return {name: score.summary() for name, score in briers.items()}


def renamed(missions: Sequence[Mission], names: Sequence[str]) -> list[Mission]:
    draw = random.Random(0)
    return [
        replace(
            mission,
            samples=[
                fact._replace(task=draw.choice(names)) if isinstance(fact, TaskResult) else fact
                for fact in mission.samples
            ],
        )
        for mission in missions
    ]


def main() -> None:
    for table in ("captcha.csv", *ALIKE):
        missions = read(table)
        pooled = scores(renamed(missions, [""]))
        by_task = scores(renamed(missions, NAMES) if table in ALIKE else missions)
        for name, own in by_task.items():
            label, brier = f"{table}, {name}", own["brier"]
            print(
                f"{label}: running rate {own['running_rate']:.3f}, "
                f"all tasks as one {pooled[name]['brier']:.3f}, by task {brier:.3f}"
            )
            if table in ALIKE:
                cost = 100 * (brier / pooled[name]["brier"] - 1)
                report_target("  going by task costs", cost, 3, unit="%")
            else:
                report_target("  by task", brier, 0.17, unit="")


if __name__ == "__main__":
    main()
