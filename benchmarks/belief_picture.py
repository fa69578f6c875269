"""Draws the model page's two pictures: a short story's belief, and a long simulated history."""

import random
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.estimators.histogram.levels import LEVELS, SPACING
from trust_observer.formats import load_model

IMAGES = Path(__file__).parents[1] / "docs" / "images"
STORY = [
    ("start", Signal.RELIABILITY, 50),
    ("reports 70", Signal.REPORT, 70),
    ("success", Signal.OUTCOME, 1),
    ("success", Signal.OUTCOME, 1),
    ("failure", Signal.OUTCOME, -1),
    ("failure", Signal.OUTCOME, -1),
    ("reports 35", Signal.REPORT, 35),
    ("success", Signal.OUTCOME, 1),
]
GAP = 30.0
DARK, LIGHT = "#123a63", "#7aa6d2"


def short_story() -> Figure:
    observer = Observer(make_estimator(load_model("general")))
    figure = Figure(figsize=(9, 3.4), dpi=110, layout="constrained")
    axes, means = figure.subplots(), []
    for column, (_, signal, value) in enumerate(STORY):
        observer.add(Sample(GAP * column, signal, value))
        means.append(observer.advance(GAP * column + 1)[-1].trust)
        traits, level = observer.state.belief("")
        chances = level.histogram.levels(traits)
        axes.barh(LEVELS, 1.8 * chances, 0.85 * SPACING, left=column, color=LIGHT)
        axes.annotate(f"{means[-1]:.0f}", (column - 0.07, means[-1]), ha="right", va="center")
    axes.plot(np.arange(len(STORY)), means, "o", color=DARK, label="the estimate")
    axes.barh(0, 0, color=LIGHT, label="the probability of each level")
    axes.set_xticks(range(len(STORY)), [label for label, *_ in STORY])
    axes.set(ylabel="trust", xlim=(-0.45, len(STORY) - 0.4), ylim=(-4, 104))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, ncol=2, loc="lower center", bbox_to_anchor=(0.5, 1.0))
    return figure


def long_history() -> Figure:
    """A task a minute. The robot succeeds at 95% of them, but at 40% while it is broken."""
    draw, tasks, broken = random.Random(1), np.arange(1, 1001), range(600, 660)
    ratings = dict(zip(range(100, 1000, 100), (45, 40, 40, 45, 40, 40, 25, 35, 40), strict=True))
    results = [1 if draw.random() < (0.4 if n in broken else 0.95) else -1 for n in tasks]
    figure = Figure(figsize=(9, 4.8), dpi=110, layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    for name, colour, label in (("general-0.2", "#bbbbbb", "no settling"), ("general", DARK, "")):
        model, rows = load_model(name), []
        observer = Observer(make_estimator(model))
        for task, result in zip(tasks.tolist(), results, strict=True):
            observer.add(Sample(60 * task, Signal.OUTCOME, result))
            if task in ratings:
                observer.add(Sample(60 * task + 1, Signal.REPORT, ratings[task]))
            observer.skip_to(60 * task + 2)
            (estimate,), level = observer.sample([""]), observer.state.belief("").level
            size = level.familiarity.usual_size(model.filter_constants)
            rows.append((estimate.trust, estimate.lower, estimate.upper, size))
        trust, lower, upper, sizes = np.array(rows).T
        above.plot(
            tasks, trust, color=colour, lw=0.8 if label else 1.6, label=label or "the estimate"
        )
    above.fill_between(tasks, lower, upper, color=LIGHT, alpha=0.4, lw=0, label="its 90% interval")
    above.plot(list(ratings), list(ratings.values()), "o", color="#d9822b", label="a rating")
    failures = tasks[np.array(results) < 0]
    above.plot(failures, np.full(len(failures), -4), "|", color="#b3261e", label="a failure")
    above.set(ylabel="trust", xlim=(0, 1000), ylim=(-9, 102))
    above.legend(frameon=False, ncol=5, loc="lower center", bbox_to_anchor=(0.5, 1.0))
    below.semilogy(tasks, sizes, color=DARK)
    below.set(xlabel="task", ylabel="usual size", ylim=(0.02, 1))
    below.set_yticks((0.03, 0.1, 0.3, 1), ("0.03", "0.1", "0.3", "1"))
    for axes in (above, below):
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def main() -> None:
    for name, figure in (("belief", short_story()), ("settling", long_history())):
        figure.savefig(IMAGES / f"{name}.png")
        print(f"wrote {IMAGES / name}.png")


if __name__ == "__main__":
    main()
