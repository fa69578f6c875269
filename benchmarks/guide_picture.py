"""Draws one simulated mission with and without the guide."""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swarm_sim.cohort import Person
from swarm_sim.flight import Flight
from swarm_sim.policies import fly_under
from swarm_sim.supervisor import Habits
from swarm_sim.trial import Trial
from swarm_sim.world import World
from trust_observer.core.estimate import BAND
from trust_observer.core.signals import Signal
from trust_observer.evaluation.reports.styles import BLUE, GREEN, GREY, ORANGE, RED
from trust_observer.formats import load_model

PUBLISHED, GENERAL = load_model(), load_model("general")
SMOKE_AT = 240.0
HABITS = Habits(initial_trust=57.5, report_change=0, cue_response=0.3)
"""Each is the middle of the benchmark's range, for a person whom cues help."""


def draw_trust(axes: Axes, world: World, flight: Flight) -> None:
    time, trust = np.array(list(flight.truth.items())).T
    deserved = np.array([world.deserved(when) for when in time])
    edges = deserved - BAND, deserved + BAND
    axes.fill_between(time, *edges, color=GREEN, alpha=0.2, lw=0, label="deserved ± 15")
    outside = np.clip(trust, *edges)
    axes.fill_between(time, outside, trust, color=RED, alpha=0.35, lw=0, label="miscalibrated")
    axes.plot(time, trust, color="black", lw=1.4, label="hidden trust")
    if flight.estimates:
        axes.plot(time, [e.trust for e in flight.estimates], color=BLUE, lw=1, label="estimate")
        cues = [sample.time for sample in flight.samples if sample.signal is Signal.CUE]
        axes.plot(cues, [5] * len(cues), "|", color=ORANGE, ms=11, mew=1.6, label="cue")
    axes.text(SMOKE_AT + 6, 16, "smoke arrives", color=GREY)
    axes.set(ylim=(0, 101), xlim=(0, world.task.duration))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="FILE", help="such as docs/images/guide.png")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    args = parser.parse_args()
    person = Person("", PUBLISHED.profile("ambivalent"), HABITS, args.seed)
    trial = Trial("the model's", person, SMOKE_AT)
    figure = Figure(figsize=(10, 4.6), constrained_layout=True)
    grid = figure.subplots(2, 2, sharex=True, sharey="row", gridspec_kw={"height_ratios": [4, 1]})
    for (top, bottom), policy in zip(grid.T, ("none", "guide"), strict=True):
        result, flight = fly_under(policy, trial, PUBLISHED, GENERAL)
        draw_trust(top, trial.begin(PUBLISHED)[0], flight)
        top.set_title(
            f"{'With' if flight.references else 'Without'} the guide\nmiscalibrated "
            f"{result.miscalibrated:.0%} of the time, {result.survivors:.0f}% of survivors found",
            fontsize=11,
        )
        bottom.plot(list(flight.truth), flight.references or [0] * len(flight.truth), color=BLUE)
        bottom.set(xlabel="Seconds into one simulated mission", ylim=(-1.15, 1.15))
    for axes in grid.flat:
        axes.axvline(SMOKE_AT, color=GREY, lw=0.8, ls=":")
        for side in ("top", "right"):
            axes.spines[side].set_visible(False)
    grid[0, 0].set_ylabel("Trust")
    grid[1, 0].set(ylabel="Reference", yticks=[-1, 0, 1], yticklabels=["cautious", "0", "bold"])
    legend = grid[0, 1].get_legend_handles_labels()
    grid[0, 0].legend(*legend, loc="lower left", frameon=False, fontsize=9, labelspacing=0.3)
    figure.savefig(args.out, dpi=110, metadata={"Software": None})
    print(f"Wrote {args.out}")


if __name__ == "__main__":
    main()
