"""The options that say where a robot's signals are, and on which scales."""

import argparse
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.topics import WIRED

_DETAILS = ("states", "silence", "silence_value", "dead_zone", "repeat_gap")
_ABOUT = (
    "FIELD is a path such as pose.position.x, axes[1] or position[elbow]. Each signal also takes "
    "--SIGNAL-states MANUAL=1,AUTO=0, and --SIGNAL-silence SECONDS with --SIGNAL-silence-value V "
    "(default: 0) for the value that silence means. Repeat a flag to read several topics or "
    "actions. --intervention-dead-zone V is the speed up to which a Twist is at rest, and "
    "--outcome-repeat-gap S the seconds within which an equal outcome is the same task."
)


def add(parser: argparse.ArgumentParser, number: Callable[[float, float], Any]) -> None:
    bags = parser.add_argument_group("another robot's bag", _ABOUT).add_argument
    ranges = parser.add_argument_group("raw ranges, for bags and tables").add_argument
    bags("--params", type=Path, metavar="FILE", help="the nodes' parameter file; flags win over it")
    bags("--actions", action="append", metavar="NAME", help="an action whose goals are outcomes")
    bags(
        "--min-duration",
        type=number(0, 86400),
        metavar="S",
        help="a goal that ends sooner is no task; default: 0.5 for Nav2's navigators, else 0",
    )
    bags(
        "--recoveries",
        action="append",
        metavar="NAME",
        help="an action that shows a task in trouble, or none; default: those of Nav2's navigators",
    )
    bags("--outcome-repeat-gap", type=number(0, 86400), help=argparse.SUPPRESS)
    bags("--intervention-dead-zone", type=number(0, 1e6), help=argparse.SUPPRESS)
    for signal, flag in WIRED.items():
        ends = "-1 and 1" if signal in SIGNED else "0 and 100"
        bags(f"--{flag}", action="append", metavar="TOPIC:FIELD", help=f"where to read {flag}")
        bags(f"--{flag}-states", help=argparse.SUPPRESS)
        bags(f"--{flag}-silence", type=number(0, 86400), help=argparse.SUPPRESS)
        bags(f"--{flag}-silence-value", type=number(-1e12, 1e12), help=argparse.SUPPRESS)
        ranges(
            f"--{flag}-range",
            nargs=2,
            type=float,
            metavar=("LOW", "HIGH"),
            help=f"the raw values that mean {ends}",
        )
    ranges("--clamp", action="store_true", help="count a value beyond its range as the end")
    bags("--msg", action="append", default=[], metavar="PATH", help="definitions that a bag lacks")
    bags(
        "--min-interval",
        type=number(0, 86400),
        metavar="S",
        help=f"the samplers' least seconds between samples; default: {Trigger().min_interval}",
    )


def chosen(args: argparse.Namespace, params: Values) -> dict[str, Any]:
    """Fields of `ReadOptions`."""
    given = vars(args)
    pace = {} if args.min_interval is None else {"min_interval": args.min_interval}
    goals = {} if args.min_duration is None else {"min_duration": args.min_duration}
    if args.recoveries:
        goals["recoveries"] = _names(args.recoveries)
    means = given.get("intervention_means")

    def with_flags(wiring: Wiring) -> Wiring:
        return replace(
            wiring,
            triggers={signal: replace(own, **pace) for signal, own in wiring.triggers.items()},
            goals=replace(wiring.goals, **goals),
            has_takeovers=TAKEOVER_SIGNS[means] > 0 if means else wiring.has_takeovers,
            robots={robot: with_flags(own) for robot, own in wiring.robots.items()},
        )

    return {
        "topics": {s: ",".join(given[flag]) for s, flag in WIRED.items() if given[flag]},
        "ranges": {s: tuple(ends) for s, flag in WIRED.items() if (ends := given[f"{flag}_range"])},
        "details": {
            s: {key: value for key in _DETAILS if (value := given.get(f"{flag}_{key}")) is not None}
            for s, flag in WIRED.items()
        },
        "actions": _names(args.actions or ()),
        "clamp": args.clamp,
        "trigger": Trigger(**pace),
        "definitions": tuple(args.msg),
        "wiring": with_flags(Wiring.of(params) if args.params else Wiring()),
    }


def _names(texts: Iterable[str]) -> tuple[str, ...]:
    """A flag may be repeated, and each may list names with commas between."""
    return tuple(name.strip() for text in texts for name in text.split(",") if name.strip())
