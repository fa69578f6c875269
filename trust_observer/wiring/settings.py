"""The parameters of the observer, the samplers and the console. config/ explains them."""

from trust_observer.core.estimate import BAND, INITIAL_TRUST
from trust_observer.core.estimator import DEFAULT_ESTIMATOR
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.registry import ESTIMATORS
from trust_observer.guidance.requests import RequestRule
from trust_observer.wiring.fleet import ROBOTS
from trust_observer.wiring.input_params import (
    CLOCK_TOLERANCE,
    DAY,
    OBSERVER_INPUTS,
    sampler_params,
)
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.topics import RAW

MODEL = Param("model", "", "A model file, general, general-0.2 or published. Empty means general.")
START = Param("initial_trust", INITIAL_TRUST, "Trust until a report says otherwise.", 0, 100)

_RULE = RequestRule()
LIVE = [
    Param("estimator", DEFAULT_ESTIMATOR, "Which estimator runs.", choices=tuple(ESTIMATORS)),
    Param("profile", POPULATION, "Profile to use. For adaptive, population weighs them all."),
    Param(
        "request.width",
        _RULE.width,
        "Ask for a report when the 90% interval is wider than this. -1: when a report helps most.",
        -1,
        100,
    ),
    Param(
        "request.min_gap",
        _RULE.min_gap,
        "Least seconds from a request or a report to a request.",
        0,
        DAY,
    ),
    Param("request.max_gap", _RULE.max_gap, "Always ask after so many seconds. 0: never.", 0, DAY),
    Param(
        "request.thin_out", _RULE.thin_out, "Ask less often while reports agree with the estimate."
    ),
]
"""The observer's parameters that can change while it runs."""

LATE_WINDOW = Param(
    "late_window", 120.0, "Seconds within which a late sample is folded in.", 0, 3600
)
OBSERVER = [
    ROBOTS,
    MODEL,
    *LIVE,
    START,
    Param("autostart", True, "Configure and activate without a lifecycle manager."),
    Param("state_file", "", "File that keeps what was learned over a restart. Empty means none."),
    LATE_WINDOW,
    Param("step_delay", 0.0, "Seconds to wait for a step's samples before publishing.", 0, 3600),
    Param(
        "max_gap",
        900.0,
        "The most seconds that a jump of the clock or a restart counts as.",
        1,
        DAY,
    ),
    CLOCK_TOLERANCE,
    *OBSERVER_INPUTS,
    Param("calibration.band", BAND, "Points that trust may lie from deserved trust.", 1, 100),
    Param(
        "intervention.means",
        "",
        "What more intervention says. Empty leaves it to the model.",
        choices=("", *TAKEOVER_SIGNS),
    ),
]

CONSOLE = [
    ROBOTS,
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

_SAMPLERS = [param for signal in RAW for param in sampler_params(signal)]
ALL = [*OBSERVER, *CONSOLE, *_SAMPLERS]
OF_A_ROBOT = [param for param in (*OBSERVER_INPUTS, *_SAMPLERS) if "." in param.name]
"""The parameters that `per_robot` can set for one robot of a fleet."""
