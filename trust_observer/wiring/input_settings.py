"""The parameters that say where each signal comes from, and how it is sampled."""

from trust_observer.core.samples import Signal
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.sampler import Trigger
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED
from trust_observer.wiring.wire import AUTOMATIC

DAY = 86400.0
CLOCK_TOLERANCE = Param(
    "clock_tolerance",
    900.0,
    "Seconds from the node's time beyond which a stamp is taken to be from another clock.",
    *(0.0, 1e10),
)


def input_params(signal: Signal) -> list[Param]:
    """Where one signal comes from."""
    name, topic = FLAGS[signal], RAW.get(signal, SAMPLED[signal])
    bottom, top = ("-1", "1") if signal in SIGNED else ("0", "100")
    return [
        Param(f"{name}.topic", topic, "Topic to read."),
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
    ]


OBSERVER_INPUTS = [
    *input_params(Signal.PERFORMANCE),
    *input_params(Signal.REPORT),
    *input_params(Signal.OUTCOME),
    Param("outcome.actions", [], "Actions whose goals are outcomes, as in [navigate_to_pose]."),
    *input_params(Signal.RELIABILITY),
]
"""The signals that the observer reads itself, with no sampler between."""
