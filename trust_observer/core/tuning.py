"""The constants of the model that every estimator shares. A model file of format 4 holds them."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """None of these is fitted to data. The defaults are those of formats 1 to 3, and must stay."""

    slow_change: float = 1 / 250
    medium_change: float = 1 / 50
    fast_change: float = 1 / 10
    """Three rates, for each task, at which a chance may be drawn anew. The filter weighs them."""
    rate_switch: float = 0.002
    """The chance, at each task, that the robot becomes more or less changeable."""
    scatter_tasks: float = 50.0
    """About how many tasks tell how widely graded outcomes scatter."""
    most_tosses: float = 10.0
    """The most successes or failures that one graded outcome counts as."""
    own_weight: float = 0.5
    """The weight with which a task's own record starts, against that of all the robot's tasks."""
    weight_return: float = 0.02
    """The share of the way back to `own_weight` that this weight moves after each task."""
    cue_share: float = 0.25
    cue_share_stddev: float = 0.25
    """The share of the way to its figure that a cue moves a newcomer's trust, and its doubt."""
    cue_noise: float = 0.05
    """The standard deviation of one cue's share around the person's own."""
    cue_fade: float = 0.001
    """People change, so each report hands this share of what was learned back to the prior."""
    cue_surprise: float = 3.0
    """The most, in standard deviations, that one report says of that share. It may be a slip."""
    takeover_pause: float = 10.0
    """Seconds at rest after which the supervisor has let go. Shorter pauses are in one takeover."""
    longest_task: float = 600.0
    """Seconds before its end at which a task with no start began, at the earliest."""


TUNING_RANGES = dict.fromkeys(Tuning._fields, (0.0, 1.0)) | {
    "scatter_tasks": (2.0, 1e6),
    "most_tosses": (1.0, 100.0),
    "cue_share": (-1.0, 1.0),
    "cue_surprise": (0.0, 100.0),
    "takeover_pause": (0.0, 86400.0),
    "longest_task": (0.0, 86400.0),
}
