"""The state file: JSON with a checksum, which holds all that an observer knows.

`checkpoint.py` gives the keys of format 4, and `old_states.py` brings formats 1 to 3 up to it.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import Estimator
from trust_observer.core.observer import Checkpoint
from trust_observer.formats.checkpoint import dump_checkpoint, read_checkpoint
from trust_observer.formats.old_states import to_format_4
from trust_observer.formats.output import whole_file
from trust_observer.formats.text import read_text
from trust_observer.formats.yaml_file import check_format

FORMAT = 4
_MAX_BYTES = 512 << 20


class SavedState(NamedTuple):
    checkpoint: Checkpoint
    is_exact: bool
    """If not, the file is for another estimator or model, and the beliefs start from its trust."""
    node: dict[str, Any]
    """What the node keeps beside the observer, such as the goals under way."""


def save_state(
    path: Path, estimator: Estimator, checkpoint: Checkpoint, node: dict[str, Any] | None = None
) -> None:
    text = _text(dump_checkpoint(checkpoint, estimator) | {"node": node or {}})
    with whole_file(path) as file:
        file.write(f'{{"format": {FORMAT}, "crc32": {crc32(text.encode())}, "state": {text}}}')


def load_state(path: Path, estimator: Estimator) -> SavedState:
    """Raises `InputError` if the file is damaged or from a newer release."""
    text = read_text(path, encoding="utf-8", max_bytes=_MAX_BYTES)
    try:
        data = json.loads(text)
        check_format(data, FORMAT)
        if data["crc32"] != crc32(_text(data["state"]).encode()):
            raise InputError("its checksum does not match")
        state = data["state"] if data["format"] == FORMAT else to_format_4(data["state"])
        exact = read_checkpoint(state, estimator)
        checkpoint = exact or read_checkpoint(state, estimator, from_trust=True)
        assert checkpoint
        return SavedState(checkpoint, exact is not None, state["node"])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        raise InputError(f"{path}: damaged, or not a state file") from None


def _text(state: Any) -> str:
    return json.dumps(state, sort_keys=True)
