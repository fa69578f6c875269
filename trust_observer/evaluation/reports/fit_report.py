"""The report on a fit."""

from pathlib import Path

import numpy as np

from trust_observer.estimators.model import Model
from trust_observer.evaluation.comparison import KINDS, Comparison
from trust_observer.evaluation.reports import fit_plots
from trust_observer.evaluation.reports.page import write_page
from trust_observer.fitting.paper.groups import Groups
from trust_observer.fitting.paper.profiles import fallbacks
from trust_observer.fitting.paper.series import Data


def write_fit_report(
    path: Path,
    model: Model,
    groups: Groups,
    data: Data,
    comparison: Comparison | None,
    profiles: list[list[str]],
    finding: str,
) -> None:
    compared = None
    if comparison:
        ranked = np.argsort(comparison.mse(KINDS[-1])).tolist()
        chosen = list(dict.fromkeys(ranked[round(q * (len(ranked) - 1))] for q in (0, 0.5, 1)))
        method = model.fitted_on["cluster_parameters"]
        compared = {
            "method": comparison.method,
            "table": comparison.table(),
            "mse": fit_plots.plot_mse(comparison),
            "predictions": fit_plots.plot_predictions(comparison, chosen, method, data.period),
            "people": [comparison.trials[index].series.supervisor for index in chosen],
        }
    write_page(
        path,
        "fit.html",
        about=model.fitted_on,
        simulated=model.fitted_on["simulated"],
        profiles=profiles,
        finding=finding,
        placed=len(groups.placed),
        poles=fit_plots.plot_poles(groups),
        memories=fit_plots.plot_memories(groups, data) if len(data.memories) > 1 else None,
        compared=compared,
        fallbacks=fallbacks(groups),
    )
