"""The report on a fit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from trust_observer.core.mission import Mission
from trust_observer.evaluation.comparison import KINDS
from trust_observer.evaluation.conditions import condition_names
from trust_observer.evaluation.fit_result import FitResult
from trust_observer.evaluation.portrait import describe
from trust_observer.evaluation.reports import fit_plots
from trust_observer.evaluation.reports.figures import as_data_url, as_svg
from trust_observer.evaluation.reports.page import write_figures, write_page
from trust_observer.fitting.paper.profiles import fallbacks


@dataclass(frozen=True)
class FitReport:
    result: FitResult
    missions: Sequence[Mission]

    def write_page(self, path: Path) -> None:
        result = self.result
        trials = result.comparison.trials if result.comparison else []
        write_page(
            path,
            "fit.html",
            about=result.model.fitted_on,
            simulated=result.model.fitted_on["simulated"],
            conditions=sorted(Counter(filter(None, condition_names(self.missions))).items()),
            finding=result.finding,
            learned=describe(*result.portraits) if result.portraits else [],
            profiles=result.profile_table(),
            placed=len(result.groups.placed),
            comparison=result.comparison,
            examples=[trials[index].series.supervisor for index in self._examples()],
            fallbacks=fallbacks(result.groups),
            pictures={name: as_data_url(figure) for name, figure in self._figures.items()},
        )

    def write_figures(self, folder: Path, *, with_titles: bool) -> None:
        """The page must be written first, as it shares the figures and needs their titles."""
        files = {name: as_svg(own, with_titles) for name, own in self._figures.items()}
        write_figures(folder, files, "fit")

    @cached_property
    def _figures(self) -> dict[str, Figure]:
        result = self.result
        figures = {"clusters": fit_plots.plot_poles(result.groups)}
        if result.portraits:
            figures["learned"] = fit_plots.plot_portraits(*result.portraits)
        if len(result.data.memories) > 1:
            figures["memory"] = fit_plots.plot_memories(result.groups, result.data)
        if comparison := result.comparison:
            method = result.model.fitted_on["cluster_parameters"]
            figures["comparison"] = fit_plots.plot_mse(comparison)
            figures["predictions"] = fit_plots.plot_predictions(
                comparison, self._examples(), method, result.data.period
            )
        if result.model.fitted_on["simulated"]:
            for figure in figures.values():
                figure.suptitle("Simulated data", x=1, ha="right", fontsize=9)
        return figures

    def _examples(self) -> list[int]:
        """The trials on which the population's model did best, middling and worst."""
        if not self.result.comparison:
            return []
        ranked = np.argsort(self.result.comparison.mse(KINDS[-1])).tolist()
        return list(dict.fromkeys(ranked[round(q * (len(ranked) - 1))] for q in (0, 0.5, 1)))
