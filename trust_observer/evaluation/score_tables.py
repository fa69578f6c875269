"""The scores as rows of text, for the terminal and for the report."""

from collections.abc import Mapping

from trust_observer.evaluation.forecasts import BrierScore
from trust_observer.evaluation.intervals import LEVEL, MIN_PEOPLE
from trust_observer.evaluation.scores import BASELINES, ESTIMATORS, Score

_INTERVAL = f"{LEVEL:.0%} interval"
_FIGURES = {
    "MAE": ("mae", ".3f"),
    "90% coverage": ("coverage90", ".1%"),
    "mean MSE": ("mean_mse", ".1f"),
    "max MSE": ("max_mse", ".1f"),
}


def score_table(scores: Mapping[str, Score]) -> list[list[str]]:
    rows = [["estimator", "RMSE", _INTERVAL, *_FIGURES]]
    for name, score in scores.items():
        rmse, figures = score.rmse(), score.summary()
        cells = (
            "-" if figures[key] is None else format(figures[key], form)
            for key, form in _FIGURES.values()
        )
        rows.append([name, f"{rmse.value:.3f}", rmse.ends(".2f"), *cells])
    return rows


def difference_table(scores: Mapping[str, Score]) -> list[list[str]]:
    """Each RMSE less each baseline's, with the lower one named where the interval settles it."""
    pairs = [(name, baseline) for name in ESTIMATORS for baseline in BASELINES]
    rows = [["comparison", "RMSE difference", _INTERVAL, "clearly better"]]
    for name, baseline in [*pairs, ("beta", "hold_last")]:
        interval = difference, low, high = scores[name].against(scores[baseline])
        better = "-"
        if low is not None and high is not None:
            better = name if high < 0 else baseline if low > 0 else "neither"
        rows.append([f"{name} - {baseline}", f"{difference:+.2f}", interval.ends("+.2f"), better])
    return rows


def interval_note(scores: Mapping[str, Score]) -> str:
    """What the intervals are over, or why there are none."""
    people = len(set(scores["hold_last"].people))
    if people < MIN_PEOPLE:
        return f"Too few people for intervals: {people} scored, and they need {MIN_PEOPLE}."
    return f"The intervals are over the {people:,} people who were scored, by the jackknife."


def forecast_table(forecasts: Mapping[str, BrierScore]) -> list[list[str]]:
    rows = [["chance of", "tasks", "Brier score", "running rate's", "difference", _INTERVAL]]
    for name, score in forecasts.items():
        figures, difference = score.summary(), score.against_running_rate()
        briers = (f"{figures[key]:.3f}" for key in ("brier", "running_rate"))
        gap = f"{difference.value:+.3f}", difference.ends("+.3f")
        rows.append([name, f"{figures['count']:,}", *briers, *gap])
    return rows
