"""The options that several commands share, and the missions and model that those name."""

import argparse
import logging
import math
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from trust_observer.cli.common import bag_arguments, table_arguments
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.estimate import BAND, INITIAL_TRUST
from trust_observer.core.estimator import DEFAULT_ESTIMATOR, Estimator, make_estimator
from trust_observer.core.mission import Mission
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.registry import ESTIMATORS
from trust_observer.formats.model_file import (
    GENERAL,
    SHIPPED,
    load_model,
    model_path,
    parse_model,
)
from trust_observer.formats.output import check_folder, check_outputs
from trust_observer.formats.run_settings import MODEL_TEXT
from trust_observer.recordings.inputs import find_sources, read_missions, source_files
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.parameters import Values, describe
from trust_observer.wiring.settings_file import ESTIMATING, read_params, recorded_settings

log = logging.getLogger(__name__)

MAX_SEED = 2**32 - 1
_FLAGS = {name: name.removeprefix("calibration.").replace(".", "_") for name in ESTIMATING}
"""For each of the observer's parameters that bears on its estimates, the flag that sets it."""


class _Given(argparse.Action):
    """Notes that the flag was given, so that it wins over a file."""

    def __call__(self, parser: Any, args: Any, value: Any, option: Any = None) -> None:
        setattr(args, self.dest, value)
        vars(args).setdefault("given", set()).add(self.dest)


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
    parser.add_argument(
        "--seed", type=seed, default=0, metavar="N", help="seeds the random draws; default: 0"
    )


def add_intervention(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--intervention-means",
        action=_Given,
        choices=TAKEOVER_SIGNS,
        help="what more intervention says; default: the model's, which for general is less_trust",
    )


def add_estimator(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, action=_Given)
    add(
        "--model",
        metavar="FILE",
        help="a model file, or the name of a shipped one: general, general-0.2 or published; "
        "default: general, but published for the swarm's demo",
    )
    add(
        "--estimator",
        choices=ESTIMATORS,
        default=DEFAULT_ESTIMATOR,
        help="a filter that learns the person, or the paper's dynamics; default: %(default)s",
    )
    add(
        "--profile",
        default=POPULATION,
        help="run one profile of the model; default: population, where adaptive weighs them all",
    )


def chosen_model(args: argparse.Namespace, missions: Iterable[Mission] = ()) -> Model:
    """The model to run. The flag says what intervention means, or else a recording may."""
    recorded = next((m.intervention_means for m in missions if m.intervention_means), "")
    if loaded := getattr(args, "loaded_model", None):
        model: Model = loaded
    elif text := getattr(args, "model_text", ""):
        model = parse_model(text, f"the recorded copy of {args.model}")
    else:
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
    points = partial(add, action=_Given, metavar="T")
    points(
        "--initial-trust",
        type=number(0, 100),
        default=INITIAL_TRUST,
        help="trust until the first report; default: 50",
    )
    points(
        "--band",
        type=number(1, 100),
        default=BAND,
        help="points that trust may lie from deserved trust and still be calibrated; default: 15",
    )
    add_report(parser)


def add_report(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--html", type=Path, metavar="FILE", help="write a report page")
    add("--figures", type=Path, metavar="DIR", help="save each of the report's plots as SVG")
    add("--no-titles", action="store_true", help="leave the titles out of those, as for a paper")


def add_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="+", type=Path, metavar="INPUT", help="a mission table, bag or folder"
    )
    bag_arguments.add(parser, number)
    table_arguments.add(parser)


def load_missions(
    args: argparse.Namespace,
    outputs: Iterable[Path | None],
    check: Callable[[], object] = lambda: None,
) -> list[Mission]:
    """Read the inputs, but first run `check` and make sure that no output would replace an input.

    A setting in `args` that no flag gave is taken from `--params`, or else from the recording.
    """
    params = read_params(args.params) if args.params else {}
    _set_missing(args, params)
    check()
    sources = find_sources(args.inputs, args.person_per)
    others = *map(Path, args.msg), model_path(getattr(args, "model", None) or GENERAL), args.params
    check_outputs(outputs, [*source_files(sources), *filter(None, others)])
    if figures := getattr(args, "figures", None):
        check_folder(figures)
    with progress_bar("reading", unit=" messages") as bar:
        given = bag_arguments.chosen(args, params) | table_arguments.chosen(args)
        missions = read_missions(sources, ReadOptions(progress=bar.update, **given))
    if hasattr(args, "estimator"):
        _take_recorded(args, recorded_settings(missions))
    elif not args.intervention_means:
        meanings = (mission.settings.get("intervention.means") for mission in missions)
        args.intervention_means = next((m for m in meanings if m in list(TAKEOVER_SIGNS)), None)
    return missions


def load_work(
    args: argparse.Namespace, outputs: Iterable[Path | None]
) -> tuple[list[Mission], Estimator]:
    """The missions and their estimator. A bad model is refused before the long read."""

    def estimator(missions: Iterable[Mission] = ()) -> Estimator:
        return make_estimator(chosen_model(args, missions), args.estimator, args.profile)

    def check() -> None:
        if args.model:  # Otherwise the profile may be one of a recorded model's.
            estimator()

    missions = load_missions(args, outputs, check)
    return missions, estimator(missions)


def _set_missing(args: argparse.Namespace, values: Values) -> dict[str, Any]:
    """Copy parameters to the flags that were not given, and return those that made a change."""
    given, changed = vars(args).setdefault("given", set()), {}
    for name, flag in _FLAGS.items():
        if values.get(name, "") != "" and flag not in given:
            if values[name] != getattr(args, flag, None):
                changed[name] = values[name]
            setattr(args, flag, values[name])
            given.add(flag)
    vars(args).setdefault("intervention_means", None)
    return changed


def _take_recorded(args: argparse.Namespace, recorded: dict[str, Any]) -> None:
    """Use the settings of the observer that made the recording, where no flag says otherwise."""
    if "model" in args.given:  # The recorded profile was another model's.
        recorded.pop("profile", None)
    elif MODEL_TEXT in recorded:
        args.model_text = recorded[MODEL_TEXT]
    elif recorded.get("model") not in SHIPPED:
        recorded.pop("model", None)
    if changed := _set_missing(args, recorded):
        log.info("using the recorded observer's %s", describe(changed))
