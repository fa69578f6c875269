"""`trust-observer demo`"""

import argparse
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from swarm_sim.world import INTERVENTION_MEANS
from trust_observer.cli import build_msgs
from trust_observer.cli.common import arguments, libraries
from trust_observer.cli.common.arguments import number
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import INITIAL_TRUST, Estimate
from trust_observer.core.estimator import Estimator, make_estimator
from trust_observer.core.mission import SIMULATED, Mission, replay
from trust_observer.formats.estimates import write_estimates
from trust_observer.formats.model_file import GENERAL, PUBLISHED, model_path
from trust_observer.formats.output import check_outputs
from trust_observer.formats.resources import user_path
from trust_observer.recordings.bags.layout import is_bag, read_layout
from trust_observer.recordings.options import ReadOptions
from trust_observer.ros.isolation import keep_on_this_machine
from trust_observer.ros.process import Stop, ros_executor

if TYPE_CHECKING:
    from trust_observer.cli.common.demo_run import DemoRun

DEFAULT_SPEED = 20.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="the folder for the results; default: a new one in runs/",
    )
    add(
        "--duration",
        type=number(1, 86400),
        default=600.0,
        metavar="S",
        help="seconds of simulated mission; default: 600",
    )
    add(
        "--speed",
        type=number(0.01, 1e6),
        metavar="X",
        help="simulated seconds in a real one; default: 20, or 1 with --console",
    )
    arguments.add_seed(parser)
    arguments.add_estimator(parser)
    add("--fleet", action="store_true", help="simulate three robots, one of which starts to fail")
    add(
        "--guide",
        action="store_true",
        help="run the guide too, as --fleet --console does; the swarm then meets smoke",
    )
    add("--console", action="store_true", help="be the supervisor yourself, in a browser")
    add(
        "--port",
        type=number(0, 65535, int),
        default=8080,
        metavar="N",
        help="the console's port, or 0 for a free one; default: 8080",
    )
    add("--study", type=Path, metavar="FILE", help="run this study file's protocol in the console")


def run(args: argparse.Namespace) -> None:
    saving = () if args.study else libraries.TO_SAVE_A_DEMO
    libraries.require(*saving, "tqdm", *["aiohttp"] * bool(args.console or args.study))
    if args.fleet and args.study:
        raise InputError("a study flies one simulated swarm; leave out --fleet or --study")
    # The swarm flies the paper's task, so the paper's clusters suit it best.
    args.model = args.model or (GENERAL if args.fleet else PUBLISHED)
    args.intervention_means = "less_trust" if args.fleet else INTERVENTION_MEANS
    estimator = make_estimator(arguments.chosen_model(args), args.estimator, args.profile)
    args.console = args.console or bool(args.study)
    args.guide |= args.fleet and args.console
    args.speed = args.speed or (1.0 if args.console else DEFAULT_SPEED)
    if args.study and args.out:
        raise InputError("a study is saved in the folder that its file names; leave out --out")
    out = args.out or Path("runs", f"demo-{datetime.now():%Y%m%d-%H%M%S}")
    _check_folder(out, args)
    args.guide |= bool(args.study and load_protocol(user_path(str(args.study))).needs_guide)
    keep_on_this_machine(os.environ)
    if build_msgs.uses_wheels() and "COLCON_PREFIX_PATH" not in os.environ:
        build_msgs.build()
    stop = Stop()
    with ros_executor(stop, ["--ros-args", "--log-level", "warn"]) as executor:
        demo = _demo_class(args)(executor, stop, args)
        demo.run()
        if not args.study:
            _save(demo, out, args, estimator)


def _demo_class(args: argparse.Namespace) -> Callable[..., "DemoRun"]:
    # Imported here because they need ROS.
    if not args.fleet:
        from trust_observer.cli.common.swarm_run import SwarmRun

        return SwarmRun
    from trust_observer.cli.common.fleet_run import FleetRun

    return FleetRun


def _check_folder(out: Path, args: argparse.Namespace) -> None:
    """The demo replaces only what a simulated demo can make again."""
    check_outputs([out / "estimates.csv", out / "report.html"], [model_path(args.model)])
    bag = out / "bag"
    ours = bag.is_dir() and is_bag(bag) and read_layout(bag).custom.get("supervisor") == SIMULATED
    if bag.exists() and not ours:
        raise InputError(f"{bag} is not from a simulated demo, so it stays; choose another --out")


def _save(demo: "DemoRun", out: Path, args: argparse.Namespace, estimator: Estimator) -> None:
    # Imported here so that the mission starts without waiting for them.
    from trust_observer.cli.common.replays import Replays
    from trust_observer.recordings.bags.reader import read_bag
    from trust_observer.recordings.bags.writer import write_bag

    record = demo.recorder
    if not record.estimates:
        print(nothing := "Stopped before the first estimate, so there is nothing to save.")
        demo.show_result([nothing])
        return
    summary = list(demo.summary())
    demo.show_result(summary)
    who = {"supervisor": "console" if args.console else SIMULATED, "mission": f"seed-{args.seed}"}
    out.mkdir(parents=True, exist_ok=True)
    write_bag(out / "bag", record.messages, who | {"intervention_means": args.intervention_means})
    page = {"html": out / "report.html", "report_every": 1, "initial_trust": INITIAL_TRUST}
    missions = read_bag(out / "bag", ReadOptions())
    estimates = _with_verdicts(record.with_calibration(), missions, estimator)
    write_estimates(out / "estimates.csv", [(who["supervisor"], who["mission"], estimates)])
    replays = Replays(argparse.Namespace(**vars(args), **page), missions, estimator)
    replays.write_report({} if args.fleet else record.truth)
    demo.show_result(summary, out / "report.html")
    print(*summary, sep="\n")
    print(f"Wrote estimates.csv, bag/ and report.html to {out}")


def _with_verdicts(
    live: list[Estimate], missions: Sequence[Mission], estimator: Estimator
) -> list[Estimate]:
    """No message of each step has its verdict or its supervisor, so those come from the bag."""
    replayed = {
        (own.robot, own.time): {"verdict": own.verdict, "supervisor": own.supervisor}
        for mission in missions
        for own in replay(replace(mission, end=max(mission.end, live[-1].time)), estimator)
    }
    return [own._replace(**replayed.get((own.robot, own.time), {})) for own in live]
