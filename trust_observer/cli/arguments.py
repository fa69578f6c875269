"""Options that several commands share."""

import argparse
import math
from collections.abc import Callable, Iterable
from pathlib import Path

from trust_observer.cli import table_arguments
from trust_observer.cli.terminal import progress_bar
from trust_observer.core.estimate import Estimator
from trust_observer.core.estimators import DEFAULT_ESTIMATOR, ESTIMATORS, make_estimator
from trust_observer.core.mission import Mission
from trust_observer.core.model import INITIAL_TRUST, POPULATION, TAKEOVER_SIGNS, Model
from trust_observer.core.sampler import Trigger
from trust_observer.core.scale import SIGNED
from trust_observer.formats.inputs import find_sources, read_missions, source_files
from trust_observer.formats.model_file import GENERAL, load_model, model_path
from trust_observer.formats.options import WIRED, ReadOptions
from trust_observer.formats.output import check_outputs

MAX_SEED = 2**32 - 1


def number(low: float, high: float, kind: type = float) -> Callable[[str], float]:
    """An argument type for a number within limits."""

    def parse(text: str) -> float:
        try:
            value: float = kind(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            what = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(
                f"'{text}' is not {what} from {low:.10g} to {high:.10g}"
            )
        return value

    return parse


def add_seed(parser: argparse.ArgumentParser) -> None:
    seed = number(0, MAX_SEED, int)
    parser.add_argument("--seed", type=seed, default=0, metavar="N", help="default: 0")


def add_intervention(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--intervention-means",
        choices=TAKEOVER_SIGNS,
        help="what more intervention says; default: the model's, which for general is less_trust",
    )


def add_estimator(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--model", metavar="FILE", help="a model file, published, or by default general")
    add("--estimator", choices=ESTIMATORS, default=DEFAULT_ESTIMATOR, help="default: %(default)s")
    add("--profile", default=POPULATION, help="default: population (for adaptive, all of them)")


def chosen_model(args: argparse.Namespace, missions: Iterable[Mission] = ()) -> Model:
    """The flag says what intervention means, or else a recording may."""
    recorded = next((m.intervention_means for m in missions if m.intervention_means), "")
    model = load_model(getattr(args, "model", None) or GENERAL)
    return model.where_intervention_means(args.intervention_means or recorded)


def add_replay(parser: argparse.ArgumentParser, report_every: int) -> None:
    add_estimator(parser)
    add_intervention(parser)
    add = parser.add_argument
    add(
        "--report-every",
        type=number(0, 10**9, int),
        default=report_every,
        metavar="N",
        help="give the estimator reports 0, N, 2N, ... (0: the first only); default: %(default)s",
    )
    trust = number(0, 100)
    add("--initial-trust", type=trust, default=INITIAL_TRUST, metavar="T", help="default: 50")
    add("--html", type=Path, metavar="FILE", help="also write a report page")


def add_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="+", type=Path, metavar="INPUT", help="a mission table, bag or folder"
    )
    bags = parser.add_argument_group("another robot's bag").add_argument
    ranges = parser.add_argument_group("raw ranges, for bags and tables").add_argument
    for signal, flag in WIRED.items():
        ends = "-1 and 1" if signal in SIGNED else "0 and 100"
        bags(f"--{flag}", metavar="TOPIC:FIELD", help=f"where to read {flag}")
        ranges(
            f"--{flag}-range",
            nargs=2,
            type=float,
            metavar=("LOW", "HIGH"),
            help=f"the raw values that mean {ends}",
        )
    ranges("--clamp", action="store_true", help="count a value beyond its range as the end")
    bags("--msg", action="append", default=[], metavar="PATH", help=".msg files that a bag lacks")
    bags(
        "--min-interval",
        type=number(0, 86400),
        default=Trigger().min_interval,
        metavar="S",
        help="the samplers' least seconds between samples; default: %(default)s",
    )
    table_arguments.add(parser)


def load_missions(args: argparse.Namespace, outputs: Iterable[Path | None]) -> list[Mission]:
    """Read the inputs, once it is clear that no output would replace one."""
    sources = find_sources(args.inputs, args.person_per)
    model = model_path(getattr(args, "model", None) or GENERAL)
    check_outputs(outputs, [*source_files(sources), *map(Path, args.msg), model])
    given = vars(args)
    with progress_bar("reading", unit=" messages") as bar:
        options = ReadOptions(
            topics={signal: given[flag] for signal, flag in WIRED.items() if given[flag]},
            ranges={
                s: tuple(ends) for s, flag in WIRED.items() if (ends := given[f"{flag}_range"])
            },
            clamp=args.clamp,
            trigger=Trigger(min_interval=args.min_interval),
            definitions=tuple(args.msg),
            progress=bar.update,
            **table_arguments.chosen(args),
        )
        return read_missions(sources, options)


def load_work(
    args: argparse.Namespace, outputs: Iterable[Path | None]
) -> tuple[list[Mission], Estimator]:
    """The missions and their estimator. A bad model is refused before the long read."""
    make_estimator(chosen_model(args), args.estimator, args.profile)
    missions = load_missions(args, outputs)
    return missions, make_estimator(chosen_model(args, missions), args.estimator, args.profile)
