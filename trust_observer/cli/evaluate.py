"""`trust-observer evaluate`"""

import argparse
import json

from trust_observer.cli.common import arguments
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.replays import Replays
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND
from trust_observer.core.facts import TaskResult
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, marked_samples
from trust_observer.evaluation.conditions import condition_table
from trust_observer.evaluation.intervals import LEVEL
from trust_observer.evaluation.score_tables import (
    difference_table,
    forecast_table,
    interval_note,
    score_table,
)
from trust_observer.evaluation.scores import summaries
from trust_observer.evaluation.wording import counted, describe_thinning


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    arguments.add_replay(parser, report_every=DEFAULT_REPORT_EVERY)
    arguments.add_inputs(parser)


def run(args: argparse.Namespace) -> None:
    result = execute(args)
    (_print_json if args.json else _print_tables)(result, args.report_every)
    print_counts(result.missions, result.estimator.model, result.runs, stdout_is_data=args.json)


def execute(args: argparse.Namespace) -> Replays:
    """Read the inputs for scoring, and write the report if one was asked for."""
    if args.report_every == 1:
        raise InputError("--report-every 1 leaves nothing to score; use 0, or 2 or more")
    missions, estimator = arguments.load_work(args, [args.html])
    facts = (own for mission in missions for own in marked_samples(mission, args.report_every))
    if not any(isinstance(fact, TaskResult) or not is_given for fact, is_given in facts):
        raise InputError(
            "nothing left to score: no mission has a task, or two trust reports; if they are "
            "there, name them with --reports TOPIC:FIELD or --column trust=NAME"
        )
    replays = Replays(args, missions, estimator, is_scored=True)
    replays.write_report()
    return replays


def _print_json(result: Replays, report_every: int) -> None:
    forecasts = result.forecast_scores
    people = result.scores["hold_last"].people or [p for s in forecasts.values() for p in s.people]
    document = {
        "missions": len(result.missions),
        "people": len(set(people)),
        "report_every": report_every,
        "simulated": any(mission.simulated for mission in result.missions),
        "mission_names": [[mission.supervisor, mission.name] for mission in result.missions],
        "estimators": summaries(result.scores),
        "forecasts": {name: score.summary() for name, score in forecasts.items()},
    }
    print(json.dumps(document | result.conditions))


def _print_tables(result: Replays, report_every: int) -> None:
    is_simulated = any(mission.simulated for mission in result.missions)
    missions = counted(len(result.missions), "simulated mission" if is_simulated else "mission")
    if scored := len(result.scores["hold_last"].errors):
        given = describe_thinning(report_every)
        print(f"{missions}. Given {given}; scored on the other {scored:,}.\n")
        print_table(score_table(result.scores))
        print()
        print_table(difference_table(result.scores))
        print(f"\n{interval_note(result.scores)}")
        print("adaptive is the estimate, and switched the paper's model with no filter. The MSEs")
        print("are the paper's figures, against the last report held, so they favour hold_last.\n")
    else:
        print(f"{missions}. Trust is not scored, as nobody rated a robot twice. If they did, name")
        print("the ratings with --reports TOPIC:FIELD or --column trust=NAME.\n")
    if result.forecast_scores:
        print_table(forecast_table(result.forecast_scores))
        print("\nA Brier score is the mean squared error of the chance that was forecast before")
        print("each task, so lower is better. The running rate ignores the kind of task.\n")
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
