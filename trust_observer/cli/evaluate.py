"""`trust-observer evaluate`"""

import argparse
import json
from typing import Any, NamedTuple

from trust_observer.cli.common import arguments, pages
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission
from trust_observer.estimators.model import Model
from trust_observer.evaluation.conditions import compare_conditions, condition_table
from trust_observer.evaluation.intervals import LEVEL
from trust_observer.evaluation.score_tables import difference_table, interval_note, score_table
from trust_observer.evaluation.scores import Score, summaries
from trust_observer.evaluation.wording import counted, describe_thinning


class Evaluation(NamedTuple):
    missions: list[Mission]
    model: Model
    scores: dict[str, Score]
    conditions: dict[str, Any]
    """The comparison of a study's conditions, which is empty for other missions."""

    @property
    def simulated(self) -> bool:
        return any(mission.simulated for mission in self.missions)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    arguments.add_replay(parser, report_every=DEFAULT_REPORT_EVERY)
    arguments.add_inputs(parser)


def run(args: argparse.Namespace) -> None:
    result = execute(args)
    (_print_json if args.json else _print_tables)(result, args.report_every)
    print_counts(result.missions, result.model, stdout_is_data=args.json)


def execute(args: argparse.Namespace) -> Evaluation:
    """Score the inputs, and write the report if one was asked for."""
    if args.report_every == 1:
        raise InputError("--report-every 1 leaves nothing to score; use 0, or 2 or more")
    missions, estimator = arguments.load_work(args, [args.html])
    scores = pages.score(args, missions, estimator.model)
    if not scores["hold_last"].errors:
        raise InputError(
            "nothing left to score: no mission has two trust reports; if they are there, name "
            "them with --reports TOPIC:FIELD or --column trust=NAME"
        )
    conditions = compare_conditions(missions, estimator)
    table = condition_table(conditions) if conditions else None
    pages.write_replay_page(args, missions, estimator, scores, conditions=table)
    return Evaluation(missions, estimator.model, scores, conditions)


def _print_json(result: Evaluation, report_every: int) -> None:
    document = {
        "missions": len(result.missions),
        "people": len(set(result.scores["hold_last"].people)),
        "report_every": report_every,
        "simulated": result.simulated,
        "mission_names": [[mission.supervisor, mission.name] for mission in result.missions],
        "estimators": summaries(result.scores),
    }
    print(json.dumps(document | result.conditions))


def _print_tables(result: Evaluation, report_every: int) -> None:
    missions = counted(len(result.missions), "simulated mission" if result.simulated else "mission")
    given, scored = describe_thinning(report_every), len(result.scores["hold_last"].errors)
    print(f"{missions}. Given {given}; scored on the other {scored:,}.\n")
    print_table(score_table(result.scores))
    print()
    print_table(difference_table(result.scores))
    print(f"\n{interval_note(result.scores)}")
    print("adaptive is the estimate, and switched the paper's model with no filter. The MSEs are")
    print("the paper's figures, against the last report held, so they favour hold_last.\n")
    if result.conditions:
        print(
            f"Means over people, with {LEVEL:.0%} intervals. Miscalibrated: the last report lay "
            f"more than {BAND:g} points\nfrom deserved trust. A row (A) - (B) is the guide's "
            "effect.\n"
        )
        print_table(condition_table(result.conditions))
        if unfinished := result.conditions["unfinished_missions"]:
            print(f"\nLeft out of this table: {counted(unfinished, 'unfinished mission')}.")
        print()
