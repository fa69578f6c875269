"""`replay`, `evaluate` and `fit` as Python calls, for a notebook or a script.

Each call is its command: the keywords become the command's flags, and the same code runs. A
result is a dict of columns, which `pandas.DataFrame` accepts. Warnings, and the counts that a
command ends with, go to the logger `trust_observer`.
"""

import argparse
import logging
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from trust_observer.cli.common.counts import count_lines
from trust_observer.cli.main import command_parser, parse_command
from trust_observer.core.errors import InputError, suggest
from trust_observer.core.estimate import Estimate, Verdict
from trust_observer.core.forecast import TaskForecast
from trust_observer.core.mission import Mission
from trust_observer.estimators.model import Model
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.scores import summaries
from trust_observer.formats.estimates import COLUMNS, estimate_row
from trust_observer.formats.events import COLUMNS as EVENT_COLUMNS
from trust_observer.formats.events import event_row

log = logging.getLogger(__name__)

Columns = dict[str, list[Any]]
_ONLY_FOR_THE_TERMINAL = ("help", "json", "compare")
_ADDED = COLUMNS.index("verdict")
_ESTIMATE_COLUMNS = (*COLUMNS[:_ADDED], "calibration", *COLUMNS[_ADDED:])
"""The columns that 0.2 gave keep their places."""
_TASK_COLUMNS = ("supervisor", "mission", "robot", *TaskForecast._fields)


class FittedColumns(Columns):
    """What `fit` returns. It can be passed as the `model` of `replay` or `evaluate`."""

    def __init__(self, columns: Columns, model: Model, finding: str) -> None:
        super().__init__(columns)
        self.model = model
        self.finding = finding
        """Whether the new model beats the default, in words."""


class ReplayedColumns(Columns):
    """What `replay` returns."""

    def __init__(self, columns: Columns, runs: Sequence[Run], findings: list[str]) -> None:
        super().__init__(columns)
        rows = (event_row(m.supervisor, m.name, e) for m, events, *_ in runs for e in events)
        self.events = _table(EVENT_COLUMNS, rows)
        """The columns of the events file, with the chances that were forecast before each task."""
        self.tasks = _table(_TASK_COLUMNS, _task_rows(runs))
        """A row for each robot's kinds of task, with its forecast at the mission's end."""
        self.findings = findings
        """The sentences with which the report opens."""


class ScoredColumns(Columns):
    """What `evaluate` returns."""

    def __init__(self, columns: Columns, forecasts: Columns) -> None:
        super().__init__(columns)
        self.forecasts = forecasts
        """A row for each `forecast`, of success and of a takeover, with its Brier score."""


def replay(source: Any, *, estimates: bool = True, **options: Any) -> ReplayedColumns:
    """Estimate trust at every step of every mission.

    Args:
        source: the path of a table, bag or folder; a dict of columns; a DataFrame; or a list of
            any of these.
        estimates: with False the columns stay empty, and a week takes seconds in place of minutes.
        options: the flags of `trust-observer replay`, with `_` for `-`, such as `report_every=5`,
            `column={"trust": "Rating"}`, `reports_range=(1, 7)` or `html="report.html"`.

    Returns:
        The columns of the estimates file, and `calibration`, which is `calibrated`, `over_trust`,
        `under_trust` or `unknown`. Its attributes are `events`, `tasks` and `findings`.

    Raises:
        InputError: for an input or a value that cannot be used.
        TypeError: for an option that the command does not have.
    """
    from trust_observer.cli.replay import execute

    columns: Columns = {name: [] for name in _ESTIMATE_COLUMNS}
    filled = [columns[name] for name in (*COLUMNS, "calibration")]

    def add_row(mission: Mission, estimate: Estimate) -> None:
        row = estimate_row(mission.supervisor, mission.name, estimate)
        state = estimate.calibration.state.name.lower()
        for column, value in zip(filled, (*row, state), strict=True):
            column.append(value)

    result, _ = execute(_arguments("replay", source, options), add_row if estimates else None)
    _log_counts(result.missions, result.estimator.model, result.runs)
    findings = [" ".join(finding).strip() for finding in result.findings.sentences()]
    return ReplayedColumns(columns, result.runs, findings)


def evaluate(source: Any, **options: Any) -> ScoredColumns:
    """Score the estimators and the baselines on reports that they did not get.

    `source` and `options` are as for `replay`. The result has a row for each `estimator`, with the
    figures of `evaluate --json`, such as `rmse`, `rmse_low`, `rmse_high` and `minus_hold_last`. A
    figure that does not exist is NaN. The forecasts' scores are in its attribute `forecasts`. With
    no reports to score, they are the result itself.
    """
    from trust_observer.cli.evaluate import execute

    result = execute(_arguments("evaluate", source, options))
    _log_counts(result.missions, result.estimator.model, result.runs)
    rows = [{"estimator": name, **own} for name, own in summaries(result.scores).items()]
    for row in rows:
        del row["mission_mse"]
    briers = result.forecast_scores.items()
    forecasts = _columns([{"forecast": name, **own.summary()} for name, own in briers])
    return ScoredColumns(_columns(rows) if rows[0]["count"] else forecasts, forecasts)


def fit(source: Any, **options: Any) -> FittedColumns:
    """Learn a model from missions. `out="model.yaml"` saves it.

    `source` and `options` are as for `replay`. The result has a row for the `fitted` model and one
    for the `default`, with the cross-validated `rmse` and how the model's people behave. With
    `paper_only=True` it has a row for each of the paper's profiles instead.
    """
    from trust_observer.cli.fit import execute

    args = _arguments("fit", source, options)
    result, missions, default = execute(args, with_kinds=not args.paper_only)
    _log_counts(missions, replace(default, sample_period=args.sample_period))
    rows: Iterable[dict[str, Any]] = _profile_rows(result.model)
    if result.portraits:
        verdict = result.verdict
        errors = (verdict.fitted, verdict.default) if verdict else (None, None)
        models = zip(("fitted", "default"), errors, result.portraits, strict=True)
        rows = ({"model": name, "rmse": rmse, **own.figures()} for name, rmse, own in models)
    return FittedColumns(_columns(list(rows)), result.model, result.finding)


def _arguments(command: str, source: Any, options: dict[str, Any]) -> argparse.Namespace:
    """The command's own parser checks the options, and gives the defaults of the others."""
    parser = command_parser(command)
    flags = {
        action.option_strings[-1].lstrip("-").replace("-", "_"): action
        for action in parser._actions
        if action.option_strings and action.dest not in _ONLY_FOR_THE_TERMINAL
    }
    for name in options:
        if name not in flags:
            raise TypeError(f"{command}() has no option '{name}'; {suggest(name, flags)}")
    model = options.get("model")
    model = model.model if isinstance(model, FittedColumns) else model
    if isinstance(model, Model):
        options = options | {"model": None}
    inputs = _inputs(source)
    paths = [os.fspath(item) for item in inputs if _is_path(item)]
    words = [word for name, value in options.items() for word in _words(flags[name], value)]
    args = parse_command(parser, [*words, "--", *(paths or ["no path"])])
    parsed_paths = iter(args.inputs)
    args.inputs = [next(parsed_paths) if _is_path(item) else item for item in inputs]
    if isinstance(model, Model):
        args.loaded_model = model
        vars(args).setdefault("given", set()).add("model")
    return args


def _inputs(source: Any) -> list[Any]:
    """A list of dicts whose values are single cells is one table, given row by row."""
    if isinstance(source, Iterator):
        source = list(source)
    if not isinstance(source, list | tuple):
        return [source]
    if not source:
        raise InputError("the list of inputs is empty; pass a path or a table")
    first = source[0]
    is_row = isinstance(first, Mapping) and not any(map(_is_many, first.values()))
    return [source] if is_row else list(source)


def _words(flag: argparse.Action, value: Any) -> list[str]:
    """One keyword as it would be typed."""
    name = flag.option_strings[-1]
    if value is None:
        return []
    if flag.nargs == 0:
        if value not in (True, False):
            raise InputError(f"{name} is True or False, not {value!r}")
        return [name] if value else []
    if isinstance(flag.nargs, int):
        # The space keeps a number such as -1e-05 from being taken for a flag.
        values = [f" {item}" for item in _each(value)]
        if len(values) != flag.nargs:
            raise InputError(f"{name} takes {flag.nargs} values, not {value!r}")
        return [name, *values]
    if isinstance(value, Mapping):
        value = [f"{key}={item}" for key, own in value.items() for item in _each(own)]
        if name.endswith("-states"):
            value = ",".join(value)
    if _is_many(value) and not isinstance(flag, argparse._AppendAction):
        raise InputError(f"{name} takes one value, not {value!r}")
    return [f"{name}={item}" for item in _each(value)]


def _is_path(item: Any) -> bool:
    return isinstance(item, str | os.PathLike)


def _is_many(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Path)


def _each(value: Any) -> list[Any]:
    return list(value) if _is_many(value) else [value]


def _profile_rows(model: Model) -> Iterator[dict[str, Any]]:
    for name, profile in model.profiles.items():
        row = {"profile": name, "share": profile.share, "memory": profile.memory}
        for side, dynamics in (("below", profile.below), ("above", profile.above)):
            row |= {f"a{lag}_{side}": a for lag, a in enumerate(dynamics.a, 1)}
            row |= {f"b_{side}": dynamics.b, f"g_{side}": dynamics.g}
        yield row


def _task_rows(runs: Iterable[Run]) -> Iterator[tuple[Any, ...]]:
    for run in runs:
        for forecast in run.forecasts:
            who = forecast.supervisor or run.mission.supervisor, run.mission.name, forecast.robot
            for task in forecast.tasks or [forecast.pooled]:
                yield *who, *(own.value if isinstance(own, Verdict) else own for own in task)


def _columns(rows: Sequence[Mapping[str, Any]]) -> Columns:
    keys = rows[0] if rows else ()
    return {key: [math.nan if row[key] is None else row[key] for row in rows] for key in keys}


def _table(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Columns:
    columns = list(zip(*rows, strict=True)) or [()] * len(names)
    return {name: list(column) for name, column in zip(names, columns, strict=True)}


def _log_counts(missions: Sequence[Mission], model: Model, runs: Sequence[Run] = ()) -> None:
    if log.isEnabledFor(logging.INFO):
        for line in count_lines(missions, model, runs):
            log.info("%s", line)
