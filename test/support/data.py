"""Public data that is not part of this repository. CONTRIBUTING.md says where it comes from."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def public(relative):
    path = Path(os.environ.get("TRUST_OBSERVER_DATA", ROOT.parent / "shared"), relative)
    if not path.exists():
        pytest.skip(f"{relative} is absent; set TRUST_OBSERVER_DATA to the folder that has it")
    return path.resolve()


def chess():
    return public("data/human_trust/chess.csv"), public("data/human_trust/chess_model.yaml")
