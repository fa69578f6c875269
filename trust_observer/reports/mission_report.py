"""The report on replayed missions."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from trust_observer.core.estimate import Estimator
from trust_observer.core.mission import Mission, replay
from trust_observer.core.model import INITIAL_TRUST
from trust_observer.core.samples import Signal
from trust_observer.reports.mission_plot import plot_mission, sample_counts
from trust_observer.reports.page import write_page
from trust_observer.scoring.scores import Score, describe_thinning, score_table

MAX_PLOTS = 100


def write_report(
    path: Path,
    missions: Sequence[Mission],
    estimator: Estimator,
    scores: dict[str, Score],
    *,
    plotted_every: int,
    scored_every: int,
    initial_trust: float = INITIAL_TRUST,
    truth: Mapping[float, float] | None = None,
    progress: Callable[[], object] = lambda: None,
) -> None:
    """The plots show `estimator` on every `plotted_every`th report; `scores` may have had fewer."""
    period, entries = estimator.model.sample_period, []
    for index, mission in enumerate(missions):
        entry = _facts(mission) | {"plot": None}
        entry["mse"] = [score.mission_mse[index] for score in scores.values()]
        if index < MAX_PLOTS:
            estimates = replay(
                mission, estimator, report_every=plotted_every, initial_trust=initial_trust
            )
            entry["plot"] = plot_mission(mission, estimates, period, plotted_every, truth or {})
        entries.append(entry)
        progress()
    write_page(
        path,
        "report.html",
        entries=entries,
        estimator=estimator,
        simulated=any(mission.simulated for mission in missions),
        plotted=describe_thinning(plotted_every),
        scored=describe_thinning(scored_every),
        count=len(scores["hold_last"].errors),
        names=list(scores),
        scores=score_table(scores),
    )


def _facts(mission: Mission) -> dict[str, Any]:
    counts = sample_counts(mission)
    return {
        "supervisor": mission.supervisor,
        "name": mission.name,
        "seconds": mission.end - mission.start,
        "reports": counts[Signal.REPORT],
        "samplers": [
            (signal.value, mission.raw_counts.get(signal), counts[signal])
            for signal in (Signal.STATUS, Signal.INTERVENTION)
            if counts[signal]
        ],
    }
