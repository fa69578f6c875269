"""`trust-observer fit`"""

import argparse
import logging
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from statistics import fmean
from typing import Any

from trust_observer.cli.common import arguments
from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.terminal import print_table, progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.robots import robot_parts
from trust_observer.estimators.model import Model
from trust_observer.evaluation.comparison import Comparison, compare
from trust_observer.evaluation.fit_result import FitResult
from trust_observer.evaluation.portrait import Portrait, describe
from trust_observer.evaluation.wording import counted
from trust_observer.fitting.learning import Verdict
from trust_observer.fitting.paper.clustering import MAX_CLUSTERS
from trust_observer.fitting.paper.groups import METHODS, FitOptions, Groups
from trust_observer.fitting.paper.profiles import fallbacks
from trust_observer.fitting.paper.series import Data
from trust_observer.fitting.pipeline import fit
from trust_observer.formats.model_file import save_model
from trust_observer.formats.output import is_stdout

log = logging.getLogger(__name__)

_NAMES_SHOWN = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, metavar="FILE", help="the model file to write")
    add(
        "--clusters",
        type=_count,
        metavar="K|auto",
        help="how many of the paper's clusters to find, where 1 means none; default: auto",
    )
    add(
        "--order",
        type=int,
        choices=(1, 2),
        default=1,
        help="how many past steps of trust the paper's dynamics use; default: 1",
    )
    add(
        "--cluster-parameters",
        choices=METHODS,
        default=METHODS[0],
        help="fit a cluster to its members' pooled steps, or average their own fits; "
        "default: %(default)s",
    )
    add("--individuals", action="store_true", help="also write a profile for each person")
    add(
        "--paper-only",
        action="store_true",
        help="use only the paper's method, and learn no kinds of people",
    )
    add(
        "--sample-period",
        type=number(1e-3, 86400),
        default=1.0,
        metavar="S",
        help="seconds in one step of the model; default: 1",
    )
    add("--compare", action="store_true", help="print the paper's comparison of models")
    arguments.add_report(parser)
    arguments.add_seed(parser)
    arguments.add_intervention(parser)
    arguments.add_inputs(parser)


def _count(text: str) -> float | None:
    return None if text == "auto" else number(1, MAX_CLUSTERS, int)(text)


def run(args: argparse.Namespace) -> None:
    outputs = [path for path in (args.out, args.html, args.figures) if path]
    if not (outputs or args.compare):
        raise InputError("nothing to do; pass --out FILE, --compare, --html FILE or --figures DIR")
    result, missions, default = execute(args, with_kinds=bool(outputs) and not args.paper_only)
    stdout_is_data = any(map(is_stdout, outputs))
    if not stdout_is_data:
        _print_result(result)
    elif result.finding:
        log.info("%s", result.finding.replace("\n", " "))
    counting = replace(default, sample_period=args.sample_period)
    print_counts(missions, counting, stdout_is_data=stdout_is_data)


def execute(
    args: argparse.Namespace, *, with_kinds: bool
) -> tuple[FitResult, list[Mission], Model]:
    """Fit the inputs and write the files. It also gives the missions and the default model.

    Without `with_kinds`, only the paper's method runs.
    """
    missions = arguments.load_missions(args, [args.out, args.html])
    default = arguments.chosen_model(argparse.Namespace(**vars(args) | {"model": None}), missions)
    options = FitOptions(args.order, args.clusters, args.cluster_parameters, args.seed)
    with progress_bar("fitting", unit=" parts") as bar:
        model, data, groups, learner = fit(
            missions,
            default if with_kinds else None,
            options,
            period=args.sample_period,
            individuals=args.individuals,
            progress=bar.update,
        )
        verdict = learner.cross_validate() if learner else None
    result = FitResult(
        model=replace(model, fitted_on=_provenance(missions, data, groups, options, verdict)),
        data=data,
        groups=groups,
        comparison=_compare(args, data, options),
        portraits=_portraits(model, default, data) if learner else None,
        verdict=verdict,
    )
    _mention_unused(missions, data)
    # These warnings are about the paper's profiles. Unless those were asked for, they would only
    # bury the finding.
    if args.paper_only or args.individuals or args.compare:
        for reason, names in fallbacks(groups).items():
            log.warning("for %s: %s", _listing(names), reason)
    _write(args, result, missions)
    return result, missions, default


def _portraits(fitted: Model, default: Model, data: Data) -> tuple[Portrait, Portrait]:
    first_report = fmean(series.trust[0] for series in data.missions())
    return Portrait.of(fitted, first_report), Portrait.of(default, first_report)


def _write(args: argparse.Namespace, result: FitResult, missions: Sequence[Mission]) -> None:
    if args.out:
        save_model(args.out, result.model)
    if not (args.html or args.figures):
        return
    # Imported here because matplotlib is slow to load.
    from trust_observer.evaluation.reports.fit_report import FitReport

    report = FitReport(result, missions)
    if args.html:
        report.write_page(args.html)
    if args.figures:
        report.write_figures(args.figures, with_titles=not args.no_titles)


def _print_result(result: FitResult) -> None:
    about, clusters = result.model.fitted_on, result.groups.clusters
    who = "simulated supervisor" if about["simulated"] else "supervisor"
    amount = f"{counted(about['missions'], 'mission')} of {counted(about['supervisors'], who)}"
    apart = ", with each robot of a fleet counted apart" if "robots" in about else ""
    print(f"Fitted {amount}{apart}.")
    found = counted(len(clusters), "cluster") if clusters else "no clusters"
    print(f"\nThe paper's profiles, which the switched estimator uses, have {found}:\n")
    print_table(result.profile_table())
    if result.comparison:
        print(f"\n{result.comparison.method}\n")
        print_table(result.comparison.table())
    if result.portraits:
        print("\nWhat the adaptive estimator learned of these people:\n")
        print(*describe(*result.portraits), sep="\n")
        print(f"\n{result.finding}")
    print()


def _compare(args: argparse.Namespace, data: Data, options: FitOptions) -> Comparison | None:
    if not (args.compare or args.html or args.figures):
        return None
    try:
        with progress_bar("comparing", len(data.people), unit=" people") as bar:
            return compare(data, options, bar.update)
    except InputError as error:
        if args.compare:
            raise
        log.warning("%s", error)
        return None


def _provenance(
    missions: Sequence[Mission],
    data: Data,
    groups: Groups,
    options: FitOptions,
    verdict: Verdict | None,
) -> dict[str, Any]:
    """What the model was fitted on. Fallbacks are only counted, as the file is often shared."""
    used = data.missions()
    record: dict[str, Any] = {
        "tool": f"trust_observer {version('trust_observer')}",
        "sources": sorted({Path(mission.source).name for mission in missions})[:100],
        "simulated": any(mission.simulated for mission in missions),
        "supervisors": len(data.people),
        "missions": len(used),
        "reports": data.reports,
        "steps": sum(int(series.weights.sum()) for series in used),
        "order": options.order,
        "clusters": options.clusters or "auto",
        "cluster_parameters": options.method,
        "seed": options.seed,
        "fallbacks": {reason: len(names) for reason, names in fallbacks(groups).items()},
    }
    if robots := {robot for mission in missions for robot in mission.robots}:
        record["robots"] = len(robots)
    if verdict:
        figures = {
            "rmse": verdict.fitted,
            "default_rmse": verdict.default,
            "coverage90": verdict.coverage,
        }
        record["cross_validated"] = {key: round(value, 3) for key, value in figures.items()}
    return record


def _mention_unused(missions: Sequence[Mission], data: Data) -> None:
    if unused := len(robot_parts(missions)) - len(data.missions()):
        absent = sorted({mission.supervisor for mission in missions} - data.people.keys())
        whose = f", and with them {_listing(absent)}" if absent else ""
        noun = "robot's mission" if any(mission.robots for mission in missions) else "mission"
        log.warning("left out %s with fewer than two reports%s", counted(unused, noun), whose)


def _listing(names: Sequence[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    more = f" and {rest} more (--html lists all)" if rest > 0 else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
