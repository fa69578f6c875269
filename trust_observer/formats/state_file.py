"""The state file: JSON, format 2. What the observer has learned about one supervisor.

Format 1 is the same, but holds neither the general model's belief nor calibration.
"""

import json
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimator, TrustState
from trust_observer.core.observer import Checkpoint
from trust_observer.core.samples import Sample, Signal
from trust_observer.estimators.paper.performance import StatusHistory
from trust_observer.formats.output import whole_file
from trust_observer.formats.text import read_text
from trust_observer.formats.yaml_file import check_format
from trust_observer.guidance.calibration import CalibrationState
from trust_observer.guidance.cue_response import CueResponse
from trust_observer.guidance.deserved import TaskRecord

FORMAT = 2
_MAX_BYTES = 16 << 20
_HELD = ("status", "performance", "reliability")


@dataclass(frozen=True)
class SavedState:
    checkpoint: Checkpoint
    """Its belief is as the file holds it."""
    trust: float
    owner: dict[str, Any]

    def checkpoint_for(self, estimator: Estimator) -> Checkpoint | None:
        """The checkpoint as this estimator holds it, or None if it means nothing to it."""
        own = _owner(estimator)
        if any(self.owner[key] != own[key] for key in ("estimator", "sample_period")):
            return None
        belief = estimator.restore(self.owner["profiles"], self.checkpoint.belief)
        return None if belief is None else self.checkpoint._replace(belief=belief)


def _owner(estimator: Estimator) -> dict[str, Any]:
    return {
        "estimator": estimator.name,
        "profiles": list(estimator.profile_names),
        "sample_period": estimator.model.sample_period,
    }


def _checksum(state: Any) -> int:
    return crc32(json.dumps(state, sort_keys=True).encode())


def _dump_standing(standing: CalibrationState) -> dict[str, Any]:
    tally = standing.tally._asdict() | {"weights": standing.tally.weights.tolist()}
    return {
        "state": standing.state.name,
        "cue_response": standing.response._asdict(),
        "tally": tally if standing.tally.tasks else None,
    }


def _restore_standing(data: Any) -> CalibrationState:
    standing = CalibrationState(
        response=CueResponse(**data["cue_response"]), state=TrustState[data["state"]]
    )
    if not (tally := data["tally"]):
        return standing
    weights = np.reshape(tally["weights"], standing.tally.weights.shape)
    parts = {"weights": weights, "recent": tuple(tally["recent"])}
    return standing.with_tally(TaskRecord(**tally | parts))


def save_state(path: Path, estimator: Estimator, checkpoint: Checkpoint) -> None:
    held = {name: getattr(checkpoint, name) for name in _HELD}
    state = {
        "owner": _owner(estimator),
        "trust": estimator.trust(checkpoint.belief),
        "step": checkpoint.step,
        "belief": estimator.dump(checkpoint.belief),
        "history": checkpoint.history._asdict(),
        "held": {name: [sample.time, sample.value] for name, sample in held.items() if sample},
        "calibration": _dump_standing(checkpoint.standing),
    }
    with whole_file(path) as file:
        json.dump({"format": FORMAT, "crc32": _checksum(state), "state": state}, file)


def load_state(path: Path) -> SavedState:
    """Raises `InputError` if the file is damaged or from a newer release."""
    text = read_text(path, encoding="utf-8", max_bytes=_MAX_BYTES)
    try:
        data = json.loads(text)
        check_format(data, FORMAT)
        state = data["state"]
        if data["crc32"] != _checksum(state):
            raise InputError("its checksum does not match")
        history = state["history"]
        held = {
            key: Sample(time, Signal(key), value) for key, (time, value) in state["held"].items()
        }
        checkpoint = Checkpoint(
            state["step"],
            state["belief"],
            StatusHistory(
                tuple(history["steps"]),
                tuple(history["values"]),
                history["first_step"],
                history["first_value"],
            ),
            held.get("status"),
            held.get("performance"),
            held.get("reliability"),
            _restore_standing(state["calibration"])
            if "calibration" in state
            else CalibrationState(),
        )
        return SavedState(checkpoint, state["trust"], state["owner"])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (KeyError, RecursionError, TypeError, ValueError):
        raise InputError(f"{path}: damaged, or not a state file") from None


def set_aside(path: Path, reason: str) -> Path:
    """Rename a file that must not be written over, and return its new name."""
    names = (path.with_name(f"{path.name}.{reason}-{number}") for number in count(1))
    try:
        return path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        raise InputError(f"cannot set {path} aside: {error.strerror}") from None
