"""The plots of a fit: what it learned of the people, and the paper's figures for their data."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from trust_observer.evaluation.comparison import KINDS, Comparison
from trust_observer.evaluation.portrait import REPORTS, RUN, Portrait
from trust_observer.evaluation.reports.styles import BLUE, COLOURS, GREEN, GREY, ORANGE, RED
from trust_observer.fitting.paper.groups import Groups
from trust_observer.fitting.paper.series import Data

_MARKERS = "os^vDP*<>h"


def plot_portraits(fitted: Portrait, default: Portrait) -> Figure:
    figure = Figure(figsize=(10, 4), constrained_layout=True)
    runs, moves = figure.subplots(1, 2)
    for who, portrait, dashes, width in (
        ("these people", fitted, "-", 2.4),
        ("the default's", default, "--", 1.3),
    ):
        for outcome, colour, marker, run, changes in (
            ("success", GREEN, "^", portrait.successes, portrait.gains),
            ("failure", RED, "v", portrait.failures, portrait.losses),
        ):
            style = {
                "color": colour,
                "ls": dashes,
                "lw": width,
                "marker": marker,
                "ms": 2.5 * width,
            }
            runs.plot(run, **style)
            moves.plot(REPORTS, changes, label=f"{outcome}: {who}", **style)
    runs.set(title="Where they start and settle", xlabel="Successes or failures in a row")
    runs.set(ylabel="Trust", ylim=(0, 100), xticks=range(0, RUN + 1, 5))
    moves.axhline(0, color=GREY, lw=0.8)
    moves.set(title="How far one task moves them", xlabel="Their report before it")
    moves.set(ylabel="Change of trust (points)")
    moves.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handlelength=3)
    return figure


def plot_poles(groups: Groups) -> Figure:
    figure = Figure(figsize=(10, 4.6), constrained_layout=True)
    plane, elbow = figure.subplots(1, 2)
    sets = {name: cluster.members for name, cluster in groups.clusters.items()}
    styles = zip(cycle(COLOURS), _MARKERS, strict=False)
    for (name, members), (colour, marker) in zip(
        (sets or {"people": groups.placed}).items(), styles, strict=False
    ):
        poles = [groups.individuals[person].poles for person in members if person in groups.placed]
        style = {"color": colour, "marker": marker, "linestyle": ""}
        plane.plot(*np.reshape(poles, (-1, 2)).T, ms=5, alpha=0.7, label=name, **style)
        fit = groups.clusters[name].fit if sets else groups.population
        plane.plot(*fit.poles, ms=13, mec="black", **style)
    ends = min(plane.get_xlim()[0], plane.get_ylim()[0]), 1.0
    plane.plot(ends, ends, "--", color=GREY, lw=1, label="equal poles")
    plane.set(xlabel="Pole while performance is below P*", ylabel="Pole while it is at or above P*")
    plane.legend()
    inertia = {k: partition.inertia for k, partition in groups.partitions.items()}
    elbow.plot(list(inertia), list(inertia.values()), "o-", color=BLUE)
    elbow.axvline(len(sets) or 1, color=GREY, ls=":", label="chosen")
    elbow.set(xlabel="Clusters, k", ylabel="Within-cluster squared distance", xticks=range(1, 11))
    elbow.set_ylim(bottom=0)
    elbow.legend()
    return figure


def plot_memories(groups: Groups, data: Data) -> Figure:
    figure = Figure(figsize=(10, 3.4), constrained_layout=True)
    axes = figure.subplots()
    fits = {name: cluster.fit for name, cluster in groups.clusters.items()}
    colours = [colour for colour, _ in zip(cycle(COLOURS), fits, strict=False)] + [GREY]
    fits["population"] = groups.population
    for (name, fit), colour, marker in zip(fits.items(), colours, cycle(_MARKERS), strict=False):
        excess = 100 * (fit.errors - fit.errors.min()) / (fit.errors.max() or 1.0)
        axes.plot(data.memories, excess, color=colour, marker=marker, ms=4, label=name)
    axes.set(xlabel="Memory (s)", ylabel="Error above the best (% of the worst)")
    axes.set(xticks=data.memories)
    axes.legend()
    return figure


def plot_predictions(
    comparison: Comparison, chosen: list[int], method: str, period: float
) -> Figure:
    figure = Figure(figsize=(10, 3.6), constrained_layout=True)
    panels = figure.subplots(1, len(chosen), sharey=True, squeeze=False)[0]
    lines = {KINDS[0]: (BLUE, "-"), f"clusters, {method}": (GREEN, "--"), KINDS[-1]: (ORANGE, ":")}
    for panel, index in zip(panels, chosen, strict=True):
        series, predictions = comparison.trials[index]
        time = period * (series.steps - series.steps[0])
        panel.step(time, series.trust, where="post", color="black", lw=1, label="reports, held")
        for kind, (colour, style) in lines.items():
            panel.plot(time, predictions[kind], style, color=colour, lw=1.8, label=kind)
        panel.set(xlabel="Time (s)", ylim=(-3, 103))
    panels[0].set(ylabel="Trust")
    panels[0].legend(fontsize=9)
    return figure


def plot_mse(comparison: Comparison) -> Figure:
    figure = Figure(figsize=(10, 3.2), constrained_layout=True)
    axes = figure.subplots()
    for row, kind in enumerate(KINDS):
        mse = comparison.mse(kind)
        axes.plot(mse, row + np.linspace(-0.25, 0.25, len(mse)), ".", color=BLUE, alpha=0.5)
        axes.plot(mse.mean(), row, "|", color=RED, ms=24, mew=2.5, label="" if row else "mean")
    axes.set_xscale("symlog")
    axes.set(yticks=range(len(KINDS)), yticklabels=KINDS, xlabel="MSE on unseen data")
    axes.invert_yaxis()
    axes.legend(markerscale=0.5)
    return figure
