"""`trust-observer demo`"""

import argparse
import math
import os
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarm_sim.world import CLEAR_SHARE, INTERVENTION_MEANS
from trust_observer.cli import build_msgs
from trust_observer.cli.common import arguments, libraries
from trust_observer.cli.common.arguments import number
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core.errors import InputError
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import SIMULATED
from trust_observer.core.samples import INITIAL_TRUST
from trust_observer.estimators.registry import make_estimator
from trust_observer.formats.estimates import write_estimates
from trust_observer.formats.model_file import model_path
from trust_observer.formats.output import check_outputs
from trust_observer.formats.resources import user_path
from trust_observer.recordings.bags.layout import is_bag, read_layout
from trust_observer.recordings.options import ReadOptions
from trust_observer.ros.isolation import keep_on_this_machine
from trust_observer.ros.process import Stop, require_ros, ros_executor

if TYPE_CHECKING:
    from trust_observer.cli.common.demo_run import Run

DEFAULT_SPEED = 20.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, metavar="DIR", help="gets the results; default: a new folder in runs/")
    add("--duration", type=number(1, 86400), default=600.0, metavar="S", help="of the mission")
    add("--speed", type=number(0.01, 1e6), metavar="X", help="default: 20, or 1 with --console")
    arguments.add_seed(parser)
    arguments.add_estimator(parser)
    add("--guide", action="store_true", help="smoke arrives, and the guide keeps trust calibrated")
    add("--console", action="store_true", help="supervise the swarm yourself, in a browser")
    add("--port", type=number(0, 65535, int), default=8080, metavar="N", help="0 picks a free one")
    add("--study", type=Path, metavar="FILE", help="run this study file's protocol in the console")


def run(args: argparse.Namespace) -> None:
    saving = () if args.study else libraries.TO_SAVE_A_DEMO
    libraries.require(*saving, "tqdm", *["aiohttp"] * bool(args.console or args.study))
    args.intervention_means = INTERVENTION_MEANS
    estimator = make_estimator(arguments.chosen_model(args), args.estimator, args.profile)
    args.console = args.console or bool(args.study)
    args.speed = args.speed or (1.0 if args.console else DEFAULT_SPEED)
    if args.study and args.out:
        raise InputError("a study is saved in the folder that its file names; leave out --out")
    out = args.out or Path("runs", f"demo-{datetime.now():%Y%m%d-%H%M%S}")
    _check_folder(out, args)
    guide = args.guide or bool(args.study and load_protocol(user_path(str(args.study))).needs_guide)
    keep_on_this_machine(os.environ)
    if build_msgs.uses_wheels() and "COLCON_PREFIX_PATH" not in os.environ:
        build_msgs.build()
    stop = Stop()
    require_ros()
    # Imported here because it needs ROS.
    from trust_observer.cli.common.demo_run import Run

    with ros_executor(stop, ["--ros-args", "--log-level", "warn"]) as executor:
        parts = {"console": args.console, "study": bool(args.study), "guide": guide}
        flown = Run(executor, stop, _parameters(args), **parts)
        flown.fly(args.speed)
        if not args.study:
            _conclude(flown, out, args, estimator)


def _check_folder(out: Path, args: argparse.Namespace) -> None:
    """The demo replaces only what a simulated demo can make again."""
    check_outputs([out / "estimates.csv", out / "report.html"], [model_path(args.model)])
    bag = out / "bag"
    ours = bag.is_dir() and is_bag(bag) and read_layout(bag).custom.get("supervisor") == SIMULATED
    if bag.exists() and not ours:
        raise InputError(f"{bag} is not from a simulated demo, so it stays; choose another --out")


def _parameters(args: argparse.Namespace) -> dict[str, Any]:
    return {
        "use_sim_time": True,
        "model": args.model or "",
        "estimator": args.estimator,
        "profile": args.profile,
        "intervention.means": INTERVENTION_MEANS,
        # The supervisor acts a tick after a step's status, and the observer a tick after that.
        "step_delay": 0.5,
        "sim.publish_clock": True,
        "sim.autostart": not args.console,
        "sim.duration": args.duration,
        "sim.smoke_at": CLEAR_SHARE * args.duration if args.guide else -1.0,
        "sim.seed": args.seed,
        "supervisor.seed": args.seed,
        "console.port": args.port,
        "console.study": str(args.study or ""),
    }


def _conclude(flown: "Run", out: Path, args: argparse.Namespace, estimator: Estimator) -> None:
    # Imported here so that the mission starts without waiting for them.
    from trust_observer.cli.common.pages import write_replay_page
    from trust_observer.recordings.bags.reader import read_bag
    from trust_observer.recordings.bags.writer import write_bag

    record = flown.recorder
    if not record.estimates:
        print(nothing := "Stopped before the first estimate, so there is nothing to save.")
        flown.show_result([nothing])
        return
    summary = list(_summary(flown))
    flown.show_result(summary)
    who = {"supervisor": "console" if args.console else SIMULATED, "mission": f"seed-{args.seed}"}
    estimates = record.with_calibration()
    write_estimates(out / "estimates.csv", [(who["supervisor"], who["mission"], estimates)])
    write_bag(out / "bag", record.messages, who | {"intervention_means": INTERVENTION_MEANS})
    page = {"html": out / "report.html", "report_every": 1, "initial_trust": INITIAL_TRUST}
    missions = read_bag(out / "bag", ReadOptions())
    write_replay_page(
        argparse.Namespace(**vars(args), **page), missions, estimator, None, record.truth
    )
    flown.show_result(summary, out / "report.html")
    print(*summary, sep="\n")
    print(f"Wrote estimates.csv, bag/ and report.html to {out}")


def _summary(flown: "Run") -> Iterator[str]:
    world, estimates, truth = flown.simulator.world, flown.recorder.estimates, flown.recorder.truth
    found = f"{len(world.confirmed)} of {world.task.survivors} survivors found"
    early, last = "" if world.over else ", stopped early", estimates[-1]
    yield f"Simulated mission{early}: {found} in {world.time:.0f} s."
    if world.smoky:
        yield f"Smoke arrived at {world.smoke_at:.0f} s."
    if cues := flown.recorder.cues:
        time, text = cues[-1]
        yield f"Cues from the guide: {len(cues)}. The last, at {time:.0f} s: {text}"
    ends = "" if math.isnan(last.lower) else f" (90% interval {last.lower:.0f} to {last.upper:.0f})"
    profile = "" if flown.console else f", profile {last.profile}"
    yield f"Final trust estimate: {last.trust:.0f}{ends}{profile}."
    if errors := [e.trust - truth[e.time] for e in estimates if e.time in truth]:
        rmse = math.sqrt(sum(error**2 for error in errors) / len(errors))
        yield f"Simulated supervisor: {flown.true_profile}. RMSE on hidden trust: {rmse:.1f}."
