"""One mission as a picture: trust, mode, performance, and the sampled signals."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from trust_observer.core.estimate import Estimate
from trust_observer.core.mission import Mission, is_given
from trust_observer.core.samples import Signal
from trust_observer.fitting.arrays import Array
from trust_observer.reports.page import BLUE, GREEN, GREY, ORANGE, PINK, RED, picture

MAX_POINTS = 2000
"""A longer series is thinned evenly to about this many points."""


def plot_mission(
    mission: Mission,
    estimates: Iterable[Estimate],
    period: float,
    report_every: int,
    truth: Mapping[float, float],
) -> str:
    stride = len(mission.steps(period)) // MAX_POINTS + 1
    rows = [
        (e.time, e.trust, e.lower, e.upper, e.mode, e.performance)
        for e in islice(estimates, None, None, stride)
    ]
    time, trust, lower, upper, mode, performance = np.array(rows).T
    origin = time[0] if abs(time[0]) > 1000 else 0.0
    time, events = time - origin, _events(mission, origin)
    sampled = [
        (signal, label, colour)
        for signal, label, colour in (
            (Signal.STATUS, "Status (%)", GREEN),
            (Signal.INTERVENTION, "Intervention", PINK),
        )
        if len(events[signal])
    ]
    heights = [3.0, 0.9, 1.1, *[1.1] * len(sampled)]
    figure = Figure(figsize=(10, height := sum(heights) + 0.9))
    grid = {"height_ratios": heights, "hspace": 0.16, "left": 0.085, "right": 0.985}
    axes = figure.subplots(
        len(heights),
        sharex=True,
        gridspec_kw=grid | {"top": 1 - 0.35 / height, "bottom": 0.5 / height},
    )
    axes[0].plot(time, trust, color=BLUE, label="estimate")
    if not np.isnan(lower).all():
        axes[0].fill_between(time, lower, upper, color=BLUE, alpha=0.16, lw=0, label="90% interval")
    if truth:
        when = np.array(list(truth)) - origin
        axes[0].plot(when, list(truth.values()), "--", color=GREY, lw=1, label="simulated truth")
    _plot_reports(axes[0], events[Signal.REPORT], report_every)
    axes[0].set(ylabel="Trust", ylim=(-3, 103))
    axes[0].legend(loc="lower left", bbox_to_anchor=(0, 0.99), ncol=5, frameon=False)
    axes[1].step(time, mode, where="post", color=GREY, lw=1)
    axes[1].set(ylabel="Mode", ylim=(0.5, 6.5), yticks=[2, 5])
    axes[2].step(time, performance, where="post", color=ORANGE, lw=1.2)
    axes[2].set(ylabel="Performance")
    for panel, (signal, label, colour) in zip(axes[3:], sampled, strict=True):
        _plot_samples(panel, events[signal], time[-1], colour)
        panel.set(ylabel=label)
    axes[-1].set(xlabel=f"Seconds since {origin:.15g}" if origin else "Time (s)")
    figure.align_ylabels(axes)
    return picture(figure)


def sample_counts(mission: Mission) -> Counter[Signal]:
    return Counter(sample.signal for sample in mission.samples)


def _events(mission: Mission, origin: float) -> dict[Signal, Array]:
    """Rows of time, value and the sample's number among its signal's."""
    counts, seen = sample_counts(mission), Counter[Signal]()
    rows: dict[Signal, list[Sequence[float]]] = {signal: [] for signal in Signal}
    for time, signal, value in mission.samples:
        if not seen[signal] % (counts[signal] // MAX_POINTS + 1):
            rows[signal].append((time - origin, value, seen[signal]))
        seen[signal] += 1
    return {signal: np.array(kept).reshape(-1, 3) for signal, kept in rows.items()}


def _plot_reports(panel: Axes, reports: Array, report_every: int) -> None:
    given = np.array([is_given(int(number), report_every) for number in reports[:, 2]], bool)
    for chosen, fill, label in ((given, RED, "report"), (~given, "white", "report held out")):
        if chosen.any():
            panel.plot(*reports[chosen, :2].T, "o", color=RED, mfc=fill, ms=5, label=label)


def _plot_samples(panel: Axes, samples: Array, end: float, colour: str) -> None:
    times, values = samples[:, 0], samples[:, 1]
    held = np.append(times, max(end, times[-1])), np.append(values, values[-1])
    panel.step(*held, where="post", color=colour, lw=1)
    panel.plot(times, values, ".", color=colour, ms=5)
