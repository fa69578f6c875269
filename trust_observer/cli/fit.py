"""`trust-observer fit`"""

import argparse
import logging
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from trust_observer.cli.common import arguments
from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.terminal import counted, print_table, progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.estimators.model import Model
from trust_observer.evaluation.comparison import Comparison, compare
from trust_observer.fitting.learning import NO_VERDICT, Verdict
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
    add("--clusters", type=_count, metavar="K|auto", help="1 means none; default: auto")
    add("--order", type=int, choices=(1, 2), default=1, help="default: 1")
    add("--cluster-parameters", choices=METHODS, default=METHODS[0], help="default: %(default)s")
    add("--individuals", action="store_true", help="also write a profile for each person")
    add("--paper-only", action="store_true", help="only the paper's method, with no general model")
    add("--sample-period", type=number(1e-3, 86400), default=1.0, metavar="S", help="default: 1")
    add("--compare", action="store_true", help="print the paper's comparison of models")
    add("--html", type=Path, metavar="FILE", help="draw the paper's figures for this data")
    arguments.add_seed(parser)
    arguments.add_intervention(parser)
    arguments.add_inputs(parser)


def _count(text: str) -> float | None:
    return None if text == "auto" else number(1, MAX_CLUSTERS, int)(text)


def run(args: argparse.Namespace) -> None:
    if not (args.out or args.compare or args.html):
        raise InputError("nothing to do; pass --out FILE, --compare or --html FILE")
    missions = arguments.load_missions(args, [args.out, args.html])
    default = arguments.chosen_model(argparse.Namespace(**vars(args) | {"model": None}), missions)
    options = FitOptions(args.order, args.clusters, args.cluster_parameters, args.seed)
    is_used = (args.out or args.html) and not args.paper_only
    with progress_bar("fitting", unit=" parts") as bar:
        model, data, groups, learner = fit(
            missions,
            default if is_used else None,
            options,
            period=args.sample_period,
            individuals=args.individuals,
            progress=bar.update,
        )
        verdict = learner.cross_validate() if learner else None
    comparison = _compare(args, data, options)
    model = replace(model, fitted_on=_record(missions, data, groups, options, verdict))
    finding = verdict.text() if verdict else NO_VERDICT if learner else ""
    _mention_unused(missions, data)
    if (
        args.paper_only or args.individuals or args.compare
    ):  # Otherwise they would bury the finding.
        for reason, names in fallbacks(groups).items():
            log.warning("for %s: %s", _listing(names), reason)
    profiles = _profile_table(model)
    counting = replace(default, sample_period=args.sample_period)
    if args.out:
        save_model(args.out, model)
    if args.html:
        # Imported here because matplotlib is slow to load.
        from trust_observer.evaluation.reports.fit_report import write_fit_report

        write_fit_report(args.html, model, groups, data, comparison, profiles, finding)
    if args.out and is_stdout(args.out):
        if finding:
            log.info("%s", finding.replace("\n", " "))
        print_counts(missions, counting, stdout_is_data=True)
        return
    who = "simulated supervisor" if model.fitted_on["simulated"] else "supervisor"
    found = counted(len(groups.clusters), "cluster") if groups.clusters else "no clusters"
    used = counted(model.fitted_on["missions"], "mission")
    print(f"Fitted {used} of {counted(len(data.people), who)}: {found}.\n")
    if learner:
        print("The paper's profiles, which the switched estimator uses:\n")
    print_table(profiles)
    if comparison:
        print(f"\n{comparison.method}\n")
        print_table(comparison.table())
    if finding:
        print(f"\n{finding}")
    print()
    print_counts(missions, counting, stdout_is_data=False)


def _compare(args: argparse.Namespace, data: Data, options: FitOptions) -> Comparison | None:
    if not (args.compare or args.html):
        return None
    try:
        with progress_bar("comparing", len(data.people), unit=" people") as bar:
            return compare(data, options, bar.update)
    except InputError as error:
        if args.compare:
            raise
        log.warning("%s", error)
        return None


def _record(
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
    if verdict:
        figures = {
            "rmse": verdict.fitted,
            "default_rmse": verdict.default,
            "coverage90": verdict.coverage,
        }
        record["cross_validated"] = {key: round(value, 3) for key, value in figures.items()}
    return record


def _mention_unused(missions: Sequence[Mission], data: Data) -> None:
    if unused := len(missions) - len(data.missions()):
        absent = sorted({mission.supervisor for mission in missions} - data.people.keys())
        whose = f", and with them {_listing(absent)}" if absent else ""
        log.warning("left out %s with fewer than two reports%s", counted(unused, "mission"), whose)


def _listing(names: Sequence[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    more = f" and {rest} more (--html lists all)" if rest > 0 else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def _profile_table(model: Model) -> list[list[str]]:
    rows = [["profile", "share", "memory", "a below", "b", "g", "a above", "b", "g"]]
    for profile in (model.profile(), *model.clusters):
        row = [profile.name, f"{profile.share or 1:.0%}", f"{profile.memory:g} s"]
        for side in (profile.below, profile.above):
            row += [", ".join(f"{a:.4f}" for a in side.a), f"{side.b:.3g}", f"{side.g:.3g}"]
        rows.append(row)
    return rows
