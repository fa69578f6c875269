"""Compares the conditions of a study, with each person as one observation."""

import logging
import math
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from trust_observer.console.study.notes import notes_path, read_notes
from trust_observer.console.study.study_file import Condition
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.evaluation.intervals import student_quantile
from trust_observer.evaluation.runs import run_for_trust
from trust_observer.evaluation.thinning import scored_steps, targets_of

log = logging.getLogger(__name__)

MEASURES = {"miscalibrated": (0.0, 1.0), "cues": (0.0, math.inf), "score": (0.0, math.inf)}
"""The measures that are compared, each with the range that it can have."""

People = Mapping[str, float]


class Run(NamedTuple):
    """One finished mission of a study."""

    person: str
    condition: Condition
    figures: Mapping[str, float]


def miscalibrated(mission: Mission, estimator: Estimator) -> float:
    """The share of steps at which the last report lay more than `BAND` from deserved trust.

    It goes by reports because the estimate assumes that cues work, and so would favour the guide.
    In a fleet, the steps of all robots count. It is NaN if no step has both figures.
    """
    targets = targets_of(mission, estimator.period, 1)
    run, wrong, known = run_for_trust(mission, estimator, scored_steps(targets)), 0, 0
    for own in targets:
        gaps = abs(own.last_report(own.spread) - run.at(own.robot, own.spread)["deserved"])
        wrong, known = wrong + int((gaps > BAND).sum()), known + int((~np.isnan(gaps)).sum())
    return wrong / known if known else math.nan


def condition_names(missions: Sequence[Mission]) -> list[str]:
    """Each mission's condition in its study, or '' if it has none.

    Where no notes say so, missions' names are conditions if there are several, each is a word and
    not a number, and several people share each.
    """
    noted = [_condition_and_score(Path(mission.source))[0] for mission in missions]
    if any(noted):
        return [condition.name if condition else "" for condition in noted]
    people = Counter(name for name, _ in {(m.name, m.supervisor) for m in missions})
    are_words = not any(re.search(r"(^|mission|session|run)\W?_?\d+$", name) for name in people)
    are_conditions = len(people) > 1 and min(people.values()) > 1 and are_words
    return [mission.name if are_conditions else "" for mission in missions]


def compare_conditions(missions: Sequence[Mission], estimator: Estimator) -> dict[str, Any]:
    """What `evaluate --json` adds for a study with conditions. Empty for other missions."""
    runs, unfinished = [], 0
    for mission in missions:
        condition, score = _condition_and_score(Path(mission.source))
        if condition and math.isnan(score):
            unfinished += 1
        elif condition:
            cues = sum(sample.signal is Signal.CUE for sample in mission.samples)
            figures = miscalibrated(mission, estimator), cues, score
            runs.append(
                Run(mission.supervisor, condition, dict(zip(MEASURES, figures, strict=True)))
            )
    if not runs:
        return {}
    conditions = sorted({run.condition for run in runs}, key=lambda c: (c.smoke, c.guide, c.name))
    own = {
        condition: [run for run in runs if run.condition == condition] for condition in conditions
    }
    return {
        "conditions": [_summary(condition, own[condition]) for condition in conditions],
        "guide_effects": [
            {"condition": on.name, "baseline": off.name} | _effect(own[on], own[off])
            for on, off in product(conditions, repeat=2)
            if on.guide and not off.guide and on.smoke == off.smoke
        ],
        "unfinished_missions": unfinished,
    }


def _condition_and_score(table: Path) -> tuple[Condition | None, float]:
    """The mission's condition, and its score if it was run to its end."""
    if not table.is_file():
        return None, math.nan
    path = notes_path(table)
    try:
        notes = read_notes(path)
        if "condition" not in notes:
            return None, math.nan
        name, guide, smoke = (notes["condition"][key] for key in Condition._fields)
        return Condition(str(name), bool(guide), bool(smoke)), float(notes.get("score", math.nan))
    except InputError as error:
        reason = str(error)
    except (KeyError, TypeError, ValueError):
        reason = f"{path}: its condition or score is not as the console wrote it"
    if path.name.startswith("mission_"):  # Any other JSON file beside a table is not ours.
        log.warning("%s; that mission counts for no condition", reason)
    return None, math.nan


def _by_person(runs: Sequence[Run], measure: str) -> People:
    values: dict[str, list[float]] = {}
    for person, _, figures in runs:
        if not math.isnan(figures[measure]):
            values.setdefault(person, []).append(figures[measure])
    return {person: fmean(own) for person, own in values.items()}


def _summary(condition: Condition, runs: Sequence[Run]) -> dict[str, Any]:
    counts = {"people": len({run.person for run in runs}), "missions": len(runs)}
    figures = {
        measure: _interval([list(_by_person(runs, measure).values())], *limits)
        for measure, limits in MEASURES.items()
    }
    return condition._asdict() | counts | figures


def _effect(on: Sequence[Run], off: Sequence[Run]) -> dict[str, Any]:
    """Within those who had both conditions, or between the two groups if nobody did."""
    people = [{run.person for run in runs} for runs in (on, off)]
    paired = people[0] & people[1]
    effect: dict[str, Any] = {"paired": bool(paired), "people": len(paired or set().union(*people))}
    for measure, (_, top) in MEASURES.items():
        a, b = _by_person(on, measure), _by_person(off, measure)
        within = [[a[person] - b[person] for person in a if person in b]]
        between = [list(a.values()), [-value for value in b.values()]]
        effect[measure] = _interval(within if paired else between, -top, top)
    return effect


def _interval(groups: Sequence[Sequence[float]], low: float, high: float) -> dict[str, Any]:
    """The sum of the groups' means, with Student's interval for one group and Welch's for two."""
    if min(map(len, groups)) < 2:
        return {"mean": sum(map(fmean, groups)) if all(groups) else None, "low": None, "high": None}
    mean, half = sum(map(fmean, groups)), 0.0
    variances = [float(np.var(group, ddof=1)) / len(group) for group in groups]
    if total := sum(variances):
        freedom = 1 / sum(
            (v / total) ** 2 / (len(g) - 1) for v, g in zip(variances, groups, strict=True)
        )
        half = student_quantile(freedom) * math.sqrt(total)
    return {"mean": mean, "low": max(mean - half, low), "high": min(mean + half, high)}


def condition_table(comparison: Mapping[str, Any]) -> list[list[str]]:
    """The conditions and then the guide's effects as text, under a header row."""

    def cells(entry: Mapping[str, Any], sign: str) -> list[str]:
        formats = f"{{:{sign}.0%}}", f"{{:{sign}.1f}}", f"{{:{sign}.0f}}"
        figures = (_cell(entry[m], f.format) for m, f in zip(MEASURES, formats, strict=True))
        return [str(entry["people"]), *figures]

    return [
        ["condition", "people", "time miscalibrated", "cues a mission", "score"],
        *([entry["name"], *cells(entry, "")] for entry in comparison["conditions"]),
        *(
            [f"({entry['condition']}) - ({entry['baseline']})", *cells(entry, "+")]
            for entry in comparison["guide_effects"]
        ),
    ]


def _cell(figure: Mapping[str, float | None], show: Callable[[float | None], str]) -> str:
    if figure["mean"] is None:
        return "-"
    ends = "" if figure["low"] is None else f" [{show(figure['low'])}, {show(figure['high'])}]"
    return show(figure["mean"]) + ends
