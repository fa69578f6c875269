"""`trust-observer evaluate`"""

import argparse
import json
from typing import Any

from trust_observer.cli.common import arguments, pages
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.terminal import counted, print_table
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND
from trust_observer.core.mission import DEFAULT_REPORT_EVERY
from trust_observer.evaluation.conditions import LEVEL, compare_conditions, condition_table
from trust_observer.evaluation.scores import describe_thinning, score_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in place of the table")
    arguments.add_replay(parser, report_every=DEFAULT_REPORT_EVERY)
    arguments.add_inputs(parser)


def run(args: argparse.Namespace) -> None:
    if args.report_every == 1:
        raise InputError("--report-every 1 leaves nothing to score; use 0, or 2 or more")
    missions, estimator = arguments.load_work(args, [args.html])
    scores = pages.score(args, missions, estimator.model)
    count = len(scores["hold_last"].errors)
    if not count:
        raise InputError(
            "nothing left to score: no mission has two trust reports; if they are there, name "
            "them with --reports TOPIC:FIELD or --column trust=NAME"
        )
    simulated = any(mission.simulated for mission in missions)
    comparison = compare_conditions(missions, estimator)
    if args.html:
        conditions = condition_table(comparison) if comparison else None
        pages.write_replay_page(args, missions, estimator, scores, conditions=conditions)
    if args.json:
        result = {
            "missions": len(missions),
            "report_every": args.report_every,
            "simulated": simulated,
            "mission_names": [[mission.supervisor, mission.name] for mission in missions],
            "estimators": {name: score.summary() for name, score in scores.items()},
        }
        print(json.dumps(result | comparison))
        print_counts(missions, estimator.model, stdout_is_data=True)
        return
    print(
        f"{counted(len(missions), 'simulated mission' if simulated else 'mission')}. Given "
        f"{describe_thinning(args.report_every)}; scored on the other {count:,}.\n"
    )
    print_table(score_table(scores))
    if comparison:
        _print_conditions(comparison)
    print()
    print_counts(missions, estimator.model, stdout_is_data=False)


def _print_conditions(comparison: dict[str, Any]) -> None:
    print(
        f"\nMeans over people, with {LEVEL:.0%} intervals. Miscalibrated: the last report lay more "
        f"than {BAND:g} points\nfrom deserved trust. A row (A) - (B) is the guide's effect.\n"
    )
    print_table(condition_table(comparison))
    if unfinished := comparison["unfinished_missions"]:
        print(f"\nLeft out of this table: {counted(unfinished, 'unfinished mission')}.")
