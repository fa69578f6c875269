"""The parameters of the observer, the samplers and the console. config/ explains them."""

from trust_observer.core.estimate import BAND
from trust_observer.core.samples import INITIAL_TRUST, TAKEOVER_SIGNS, Signal
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.registry import DEFAULT_ESTIMATOR, ESTIMATORS
from trust_observer.guidance.requests import RequestRule
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.sampler import Trigger
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED
from trust_observer.wiring.wire import AUTOMATIC

DAY = 86400.0

MODEL = Param("model", "", "A model file, general or published. Empty means general.")
START = Param("initial_trust", INITIAL_TRUST, "Trust until a report says otherwise.", 0, 100)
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


_RULE = RequestRule()
LIVE = [
    Param("estimator", DEFAULT_ESTIMATOR, "Which estimator runs.", choices=tuple(ESTIMATORS)),
    Param("profile", POPULATION, "Profile to use. For adaptive, population weighs them all."),
    Param(
        "request.width",
        _RULE.width,
        "Ask past this 90% interval width. -1: when it helps.",
        -1,
        100,
    ),
    Param("request.min_gap", _RULE.min_gap, "Least seconds after a request or report.", 0, DAY),
    Param("request.max_gap", _RULE.max_gap, "Always ask after so many seconds. 0: never.", 0, DAY),
]
"""The observer's parameters that can change while it runs."""

OBSERVER = [
    MODEL,
    *LIVE,
    START,
    Param("autostart", True, "Configure and activate without a lifecycle manager."),
    Param("state_file", "", "File that keeps what was learned over a restart. Empty means none."),
    Param("late_window", 120.0, "Seconds within which a late sample is folded in.", 0, 3600),
    Param("step_delay", 0.0, "Seconds to wait for a step's samples before publishing.", 0, 3600),
    Param("max_gap", 900.0, "Seconds beyond which a jump of the clock is a leap.", 1, DAY),
    CLOCK_TOLERANCE,
    *input_params(Signal.PERFORMANCE),
    *input_params(Signal.REPORT),
    *input_params(Signal.OUTCOME),
    Param("outcome.actions", [], "Actions whose goals are outcomes, as in [navigate_to_pose]."),
    *input_params(Signal.RELIABILITY),
    Param("calibration.band", BAND, "Points that trust may lie from deserved trust.", 1, 100),
    Param(
        "intervention.means",
        "",
        "What more intervention says. Empty leaves it to the model.",
        choices=("", *TAKEOVER_SIGNS),
    ),
]

CONSOLE = [
    START,
    CLOCK_TOLERANCE,
    Param("console.host", "127.0.0.1", "Address to listen on. Any but loopback needs a token."),
    Param("console.port", 8080, "Port to listen on. 0 picks a free one.", 0, 65535),
    Param("console.token", "", "Secret that a browser must present, of 16 characters or more."),
    Param("console.token_file", "", "File that holds the token, to keep it off the ROS graph."),
    Param("console.names", "", "Further host names that browsers use, separated by spaces."),
    Param(
        "console.estimate",
        "between_reports",
        "When the page shows the estimate.",
        choices=("between_reports", "always", "never"),
    ),
    Param("console.study", "", "Path of a study file. Empty means no study."),
]

ALL = [*OBSERVER, *CONSOLE, *(param for signal in RAW for param in sampler_params(signal))]
