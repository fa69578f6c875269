"""Brings a state of formats 1 to 3 up to format 4.

Those hold one supervisor with no name. Format 1 has no calibration. Format 3 adds `interventions`,
and for a fleet it holds each robot's keys under `robots`.
"""

from collections.abc import Mapping
from typing import Any

from trust_observer.core.packed import pack
from trust_observer.core.steps import step_time

_NO_CALIBRATION: dict[str, Any] = {"state": "UNKNOWN", "cue_response": {}, "tally": None}


def to_format_4(old: Mapping[str, Any]) -> dict[str, Any]:
    step, robots = old["step"], old.get("robots", {"": old})
    time = step_time(step, old["owner"]["sample_period"])
    response = next(iter(robots.values())).get("calibration", _NO_CALIBRATION)["cue_response"]
    person = {
        "name": "",
        "cue_response": response and [response["mean"], response["variance"]],
        "has_reported": False,
        "pairs": {name: _pair(own, step) for name, own in robots.items()},
    }
    return {
        "owner": old["owner"],
        "step": step,
        "steps_run": 0,
        "robots": {name: _robot(own, time) for name, own in robots.items()},
        "people": [person],
        "facts": [],
        "node": {},
    }


def _pair(old: Mapping[str, Any], step: int) -> dict[str, Any]:
    calibration = old.get("calibration", _NO_CALIBRATION)
    return {key: old[key] for key in ("trust", "belief", "history")} | {
        "step": step,
        "fact_step": step,
        "takeovers": {"pooled": None, "by_task": []},
        "cue_leverage": calibration["cue_response"].get("leverage", 0.0),
        "state": calibration["state"],
        "last_report": None,
    }


def _robot(old: Mapping[str, Any], time: float) -> dict[str, Any]:
    tally, controls = old.get("calibration", _NO_CALIBRATION)["tally"], old.get("interventions", {})
    pooled = tally and {
        "weights": pack(tally["weights"]),
        "recent": [(outcome + 1) / 2 for outcome in tally["recent"]],
        "tasks": tally["tasks"],
        "average": tally["success"],
        "grading": tally["grading"],
    }
    is_taken_over = controls.get("value") and not controls["is_dial"]
    return {
        "successes": {"pooled": pooled, "by_task": []},
        "under_way": [],
        "last_end": None,
        "interventions": controls,
        "takeover": [time, None] if is_taken_over else None,
        "held": old["held"],
    }
