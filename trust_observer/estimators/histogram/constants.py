"""The histogram filter's constants, which are the same for every kind of person.

A model file of format 4 gives them all. The defaults here are those of format 3, whose files have
none, so they must never change. docs/reference/model-file.md explains each.
"""

from typing import NamedTuple

_MANY = 1e9


class FilterConstants(NamedTuple):
    """Trust and its noises are in points, and times are in seconds."""

    initial_spread: float = 25.0
    """The standard deviation of trust about a kind's `initial`, before the first report."""
    settling: float = 0.0
    """How fast people settle: after n tasks with no surprise, a task's size is 1/(1 + this·n)."""
    hazard: float = 0.0
    """The chance that people expect, at each task, of the robot's having changed."""
    first_impression: float = 0.5
    """The first task adds this to the log-odds of both rates, and each later task half as much."""
    kind_change: float = 0.02
    """The chance, at each task, that the person's kind is drawn anew."""
    kind_fade: float = 0.0
    """The share of the evidence on the person's kind that each report forgets."""

    slip: float = 0.005
    """The chance that a report is a slip of the hand, which says nothing."""
    end_noise: float = 1.0
    """A report's noise at either end of the scale, as a share of its noise in the middle."""
    jump: float = 0.03
    """The chance that something unseen has put trust at any level by the time of a report."""
    unseen_stddev: float = 16.0
    """How far trust may have moved between two reports that have no outcome between them."""
    unseen_tasks: float = 0.0
    """Until the first outcome, it may also have wandered as far as in this many tasks."""

    assisted_outcome: float = 1.0
    """The most that an assisted task counts as."""
    assisted_credit: float = 0.3
    """The share of its rise that an assisted task earns."""
    takeover_slope: float = 1.5
    """With no tasks to assist, a takeover is exp(this) times as likely at no trust as at full."""
    task_takeover_slope: float = 1.5
    """The same where there are tasks."""
    takeover_memory: float = 0.7
    """Takeovers say less once they are a habit. This share of their count outlasts one task."""
    dial_gain: float = 8.0
    dial_gain_stddev: float = 100.0
    """A newcomer's trust points for a turn of a dial by its whole size, and the doubt of that."""

    idle_task: float = 1800.0
    """The time in which trust wanders as far, with nothing happening, as it does in one task."""
    longest_idle: float = _MANY
    """The time with nothing happening after which trust wanders no further."""
    idle_tick: float = 60.0
    """That wandering is added once in so long."""
    break_tasks: float = 5.0
    """Trust wanders between two missions or shifts as far as in this many tasks."""

    status_tick: float = 5.0
    """The status is looked at once in so long."""
    job_tasks: float = 5.0
    """A whole job of steady progress is worth this many successes."""
    stalled_task: float = 0.3
    """Where there are outcomes, a stall counts as this part of one failure, however long it lasts.
    The task may have been called off, and if it was not, its outcome will say so."""
    smallest_part: float = 0.15
    """Work waits until it adds up to this part of a task, so most steps leave the table alone."""


CONSTANT_RANGES = dict.fromkeys(FilterConstants._fields, (0.0, 1.0)) | {
    "initial_spread": (1.0, 1000.0),
    "settling": (0.0, 100.0),
    "first_impression": (-10.0, 10.0),
    "slip": (1e-9, 1.0),
    "end_noise": (0.01, 10.0),
    "unseen_stddev": (0.0, 100.0),
    "unseen_tasks": (0.0, 1000.0),
    "assisted_outcome": (-1.0, 1.0),
    "takeover_slope": (0.0, 20.0),
    "task_takeover_slope": (0.0, 20.0),
    "dial_gain": (-1000.0, 1000.0),
    "dial_gain_stddev": (0.0, 1000.0),
    "idle_task": (1e-3, _MANY),
    "longest_idle": (0.0, _MANY),
    "idle_tick": (1e-3, _MANY),
    "break_tasks": (0.0, 1000.0),
    "status_tick": (1e-3, _MANY),
    "job_tasks": (0.0, 1000.0),
    "smallest_part": (1e-3, 1.0),
}
