"""Draws docs/images/belief.png: the default estimator's belief through one short story."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.estimators.histogram.levels import LEVELS, SPACING
from trust_observer.formats import load_model

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "belief.png"
STORY = [
    ("start", Signal.RELIABILITY, 50),
    ("reports 70", Signal.REPORT, 70),
    ("success", Signal.OUTCOME, 1),
    ("success", Signal.OUTCOME, 1),
    ("failure", Signal.OUTCOME, -1),
    ("takeover", Signal.INTERVENTION, 1),
    ("failure", Signal.OUTCOME, -1),
    ("reports 35", Signal.REPORT, 35),
    ("success", Signal.OUTCOME, 1),
]
GAP = 30.0


def main() -> None:
    observer = Observer(make_estimator(load_model("general")))
    figure = Figure(figsize=(9, 3.4), dpi=110, layout="constrained")
    axes, means = figure.subplots(), []
    for column, (_, signal, value) in enumerate(STORY):
        observer.add(Sample(GAP * column, signal, value))
        means.append(observer.advance(GAP * column + 1)[-1].trust)
        traits, level = observer.state.belief("")
        chances = level.histogram.levels(traits)
        axes.barh(LEVELS, 1.8 * chances, 0.85 * SPACING, left=column, color="#7aa6d2")
        axes.annotate(f"{means[-1]:.0f}", (column - 0.07, means[-1]), ha="right", va="center")
    axes.plot(np.arange(len(STORY)), means, "o", color="#123a63", label="the estimate")
    axes.barh(0, 0, color="#7aa6d2", label="the probability of each level")
    axes.set_xticks(range(len(STORY)), [label for label, *_ in STORY])
    axes.set(ylabel="trust", xlim=(-0.45, len(STORY) - 0.4), ylim=(-4, 104))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, ncol=2, loc="lower center", bbox_to_anchor=(0.5, 1.0))
    figure.savefig(PICTURE)
    print(f"wrote {PICTURE}")


if __name__ == "__main__":
    main()
