"""The state file: JSON that holds what the observer has learned about one supervisor.

Format 1 has no calibration. Format 3 adds `interventions`, and for a fleet it holds each robot's
keys under `robots`. The keys are the format, whatever the code calls them.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND, TrustState
from trust_observer.core.estimator import Estimator
from trust_observer.core.interventions import InterventionState
from trust_observer.core.observer import Checkpoint
from trust_observer.core.samples import Observation
from trust_observer.core.signals import Signal
from trust_observer.core.tracker import RobotState, Tracker
from trust_observer.formats.output import whole_file
from trust_observer.formats.text import read_text
from trust_observer.formats.yaml_file import check_format
from trust_observer.guidance.calibration import CalibrationState
from trust_observer.guidance.cue_response import CueResponse
from trust_observer.guidance.deserved import TaskRecord

FORMAT = 3
_MAX_BYTES = 64 << 20


@dataclass(frozen=True)
class SavedState:
    checkpoint: Checkpoint
    """Each robot's `belief` here is the mapping that the file holds for that robot."""
    owner: dict[str, Any]

    def checkpoint_for(self, estimator: Estimator) -> Checkpoint | None:
        """The checkpoint as this estimator holds it, or None if its beliefs mean nothing to it."""
        own = _owner(estimator)
        if any(self.owner[key] != own[key] for key in ("estimator", "sample_period")):
            return None
        return self._restored(estimator, {})

    def last_trust_for(self, estimator: Estimator) -> Checkpoint:
        """The checkpoint with beliefs that start anew from the last trust."""
        checkpoint = self._restored(estimator, {"belief": None})
        assert checkpoint
        return checkpoint

    def _restored(self, estimator: Estimator, changes: Mapping[str, Any]) -> Checkpoint | None:
        tracker, robots = Tracker(estimator, BAND), {}
        for name, state in self.checkpoint.robots.items():
            belief = estimator.restore(state.belief | changes, self.owner["profiles"])
            if belief is None:
                return None
            robots[name] = tracker.with_belief(state, belief)
        return Checkpoint(self.checkpoint.step, robots)


def save_state(path: Path, estimator: Estimator, checkpoint: Checkpoint) -> None:
    robots = {name: _dump_robot(estimator, own) for name, own in checkpoint.robots.items()}
    state = {"owner": _owner(estimator), "step": checkpoint.step}
    state |= robots.get("") or {"robots": robots}
    with whole_file(path) as file:
        file.write(json.dumps({"format": FORMAT, "crc32": _checksum(state), "state": state}))


def load_state(path: Path) -> SavedState:
    """Raises `InputError` if the file is damaged or from a newer release."""
    text = read_text(path, encoding="utf-8", max_bytes=_MAX_BYTES)
    try:
        data = json.loads(text)
        check_format(data, FORMAT)
        state = data["state"]
        if data["crc32"] != _checksum(state):
            raise InputError("its checksum does not match")
        robots = {name: _read_robot(own) for name, own in state.get("robots", {"": state}).items()}
        return SavedState(Checkpoint(state["step"], robots), state["owner"])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        raise InputError(f"{path}: damaged, or not a state file") from None


def _owner(estimator: Estimator) -> dict[str, Any]:
    return {
        "estimator": estimator.name,
        "profiles": list(estimator.profile_names),
        "sample_period": estimator.period,
    }


def _checksum(state: Any) -> int:
    return crc32(json.dumps(state, sort_keys=True).encode())


def _dump_robot(estimator: Estimator, state: RobotState) -> dict[str, Any]:
    record, response, trust_state, _ = state.calibration
    tally = record._asdict() | {"weights": record.weights.tolist()}
    value, is_dial, largest, _ = state.interventions
    return estimator.dump(state.belief) | {
        "held": {signal.value: [held.time, held.value] for signal, held in state.held.items()},
        "calibration": {
            "state": trust_state.name,
            "cue_response": response._asdict(),
            "tally": tally if record.tasks else None,
        },
        "interventions": {"value": value, "is_dial": is_dial, "largest": largest},
    }


def _read_robot(data: Mapping[str, Any]) -> RobotState:
    held = (Observation(time, Signal(key), value) for key, (time, value) in data["held"].items())
    return RobotState(
        belief={key: data[key] for key in ("trust", "belief", "history")},
        calibration=_read_calibration(data.get("calibration")),
        held={observation.signal: observation for observation in held},
        interventions=InterventionState(**data.get("interventions", {})),
    )


def _read_calibration(data: Mapping[str, Any] | None) -> CalibrationState:
    if data is None:
        return CalibrationState()
    response = CueResponse(**data["cue_response"])
    calibration = CalibrationState(response=response, state=TrustState[data["state"]])
    if not (tally := data["tally"]):
        return calibration
    weights = np.reshape(tally["weights"], calibration.record.weights.shape)
    parts = {"weights": weights, "recent": tuple(tally["recent"])}
    return calibration.with_record(TaskRecord(**tally | parts))
