"""The parameters that say where each signal comes from, and how it is sampled."""

from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import Signal
from trust_observer.wiring.clock import TOLERANCE
from trust_observer.wiring.fleet import ROBOTS
from trust_observer.wiring.input_settings import AUTOMATIC
from trust_observer.wiring.members import DEAD_ZONE
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.tasks.settings import GoalSettings
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED

DAY = 86400.0
CLOCK_TOLERANCE = Param(
    "clock_tolerance",
    TOLERANCE,
    "Seconds from the node's time beyond which a stamp is taken to be from another clock.",
    *(0.0, 1e10),
)


class TopicsParam(Param):
    """One topic, or a list of them."""

    def check(self, value: Any) -> Any:
        if not isinstance(value, list):
            return super().check(value)
        names = Param(self.name, [], self.description).check(value)
        if not isinstance(names, list) or not names:
            raise InputError(f"parameter {self.name} must name at least one topic")
        return names if len(names) > 1 else names[0]


def input_params(signal: Signal) -> list[Param]:
    """Where one signal comes from."""
    name, topic = FLAGS[signal], RAW.get(signal, SAMPLED[signal])
    bottom, top = ("-1", "1") if signal in SIGNED else ("0", "100")
    return [
        TopicsParam(f"{name}.topic", topic, "Topic to read, or a list of them."),
        Param(f"{name}.type", "", "Message type, as pkg/msg/Name. Empty means the publisher's."),
        Param(f"{name}.field", "", "Path of a field. Empty means value, trust, data or a Twist."),
        Param(f"{name}.low", 0.0, f"Raw value that means {bottom}. With high also 0: no scaling."),
        Param(f"{name}.high", 0.0, f"Raw value that means {top}. It may be below low."),
        Param(f"{name}.clamp", False, "Count a value beyond the range as its end, not as invalid."),
        Param(f"{name}.states", "", "Numbers for states, as in MANUAL=1,AUTO=0,*=0."),
        Param(
            f"{name}.silence",
            AUTOMATIC,
            "Seconds of silence that mean silence_value. 0: never. -1: 0.5 for a driver's Twist.",
            *(AUTOMATIC, DAY),
        ),
        Param(f"{name}.silence_value", 0.0, "Raw value that silence means.", -1e12, 1e12),
        Param(f"{name}.dead_zone", DEAD_ZONE, "Speed up to which a Twist is at rest.", 0, 1e6),
        Param(f"{name}.timeout", 0.0, "Seconds of silence that draw a warning. 0: never.", 0, DAY),
    ]


def sampler_params(signal: Signal) -> list[Param]:
    name, paper = FLAGS[signal], Trigger()
    return [
        *input_params(signal),
        Param(f"{name}.min_interval", paper.min_interval, "Least seconds between samples.", 0, DAY),
        Param(f"{name}.v_signal", paper.v_signal, "Weight of the signal's square in V.", 0),
        Param(f"{name}.v_error", paper.v_error, "Weight of the error's square in V.", 0),
        Param(f"{name}.w_error", paper.w_error, "Weight of the error's square in W.", 1e-12),
        CLOCK_TOLERANCE,
        ROBOTS,
    ]


_GOALS = GoalSettings()
GOAL_PARAMS = [
    Param("outcome.actions", [], "Actions whose goals are outcomes, as in [navigate_to_pose]."),
    Param(
        "outcome.min_duration",
        _GOALS.min_duration,
        "Seconds within which a goal that ends is no task. -1: its stack's figure, or else 0.",
        *(AUTOMATIC, DAY),
    ),
    Param("outcome.recoveries", [], "Actions that show a task in trouble, beside its stack's."),
    Param("outcome.callers", [], "Actions that hold others' goals as parts. '*' means any."),
    Param("outcome.result", "", "Field of a result that says if it worked. Empty: the usual ones."),
    Param(
        "outcome.motions", [], "Actions that show that a task moved the robot. Empty: its stack's."
    ),
    Param(
        "outcome.recovery_cost",
        _GOALS.recovery_cost,
        "What each recovery takes off a success.",
        0,
        1,
    ),
    Param(
        "outcome.recovery_limit",
        _GOALS.recovery_limit,
        "The recovery at which a task has failed. 0: none.",
        *(0, 1000),
    ),
    Param(
        "outcome.rescue_window",
        _GOALS.rescue_window,
        "Seconds after a cancelled goal in which a takeover makes it a failure.",
        *(0, 3600),
    ),
]
OBSERVER_INPUTS = [
    *input_params(Signal.PERFORMANCE),
    *input_params(Signal.REPORT),
    *input_params(Signal.OUTCOME),
    Param(
        "outcome.repeat_gap",
        AUTOMATIC,
        "Seconds within which an equal outcome is the same task. 0: never. -1: automatic.",
        *(AUTOMATIC, DAY),
    ),
    *GOAL_PARAMS,
    *input_params(Signal.RELIABILITY),
]
"""The signals that the observer reads itself, with no sampler between."""
