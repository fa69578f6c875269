"""The report on replayed missions."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from trust_observer.core.estimate import BAND, TrustState
from trust_observer.core.estimator import Estimator
from trust_observer.core.idle import taken_steps
from trust_observer.core.mission import Mission, replay
from trust_observer.core.samples import INITIAL_TRUST, Signal
from trust_observer.estimators.registry import follows_the_paper
from trust_observer.evaluation.reports.course import Course, samples_by_signal
from trust_observer.evaluation.reports.mission_plot import at_reports, plot_means, plot_mission
from trust_observer.evaluation.reports.page import write_page
from trust_observer.evaluation.scores import Score, describe_thinning, score_table
from trust_observer.fitting.arrays import Array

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
    band: float = BAND,
    truth: Mapping[float, float] | None = None,
    conditions: list[list[str]] | None = None,
    progress: Callable[[], object] = lambda: None,
) -> None:
    """The plots show `estimator` on every `plotted_every`th report; `scores` may have had fewer."""
    entries, reports, with_modes = [], [], follows_the_paper(estimator)
    for index, mission in enumerate(missions):
        runs, samples = (
            taken_steps(mission, estimator.period),
            samples_by_signal(mission),
        )
        course = Course.of(
            replay(
                mission,
                estimator,
                report_every=plotted_every,
                initial_trust=initial_trust,
                band=band,
                only=runs,
            )
        )
        entry = _facts(mission, course, samples)
        entry["mse"] = [score.mission_mse[index] for score in scores.values()]
        entry["plot"] = index < MAX_PLOTS and plot_mission(
            course, samples, plotted_every, truth or {}, with_modes=with_modes
        )
        entries.append(entry)
        reports.append(at_reports(course, samples[Signal.REPORT]))
        progress()
    write_page(
        path,
        "report.html",
        entries=entries,
        people=len({mission.supervisor for mission in missions}),
        estimator=estimator,
        with_modes=with_modes,
        band=band,
        simulated=any(mission.simulated for mission in missions),
        plotted=describe_thinning(plotted_every),
        scored=describe_thinning(scored_every),
        count=len(scores["hold_last"].errors),
        figures={name: score.summary() for name, score in scores.items()},
        scores=score_table(scores),
        means=plot_means(reports) if len(missions) > 1 else None,
        conditions=conditions,
    )


def _facts(mission: Mission, course: Course, samples: Mapping[Signal, Array]) -> dict[str, Any]:
    return {
        "supervisor": mission.supervisor,
        "name": mission.name,
        "seconds": mission.end - mission.start,
        "reports": len(samples[Signal.REPORT]),
        "tasks": len(samples[Signal.OUTCOME]),
        "failures": int((samples[Signal.OUTCOME][:, 1] < 0).sum()),
        "over": course.share(TrustState.OVER_TRUST),
        "under": course.share(TrustState.UNDER_TRUST),
        "samplers": [
            (signal.value, offered, len(samples[signal]))
            for signal in (Signal.STATUS, Signal.INTERVENTION)
            if (offered := mission.raw_counts.get(signal)) and len(samples[signal])
        ],
    }
