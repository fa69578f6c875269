"""ROS parameter files, as far as the wiring needs them: which node gets which values."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.formats.yaml_file import read_yaml

EVERY_NODE = "/**"
PARAMETERS = "ros__parameters"

Sections = dict[str, dict[str, Any]]
"""Values by their dotted names, under each node's name or pattern as the file has it."""


def read_sections(path: Path) -> Sections:
    sections = to_sections(read_yaml(path))
    if not sections:
        raise InputError(
            f"{path} is not a ROS parameter file: its settings must stand under '{EVERY_NODE}:' "
            f"and then '{PARAMETERS}:'; 'trust-observer init' writes one"
        )
    return sections


def to_sections(data: Any, prefix: str = "") -> Sections:
    sections: Sections = {}
    for key, value in data.items() if isinstance(data, dict) else ():
        if key != PARAMETERS:
            sections |= to_sections(value, f"{prefix}/{key.lstrip('/')}" if prefix else key)
        elif prefix:
            sections[prefix] = dict(_flatten(value)) if isinstance(value, dict) else {}
    return sections


def applies(key: str, node: str) -> bool:
    """Whether a section is for the node with this full name. `*` is one level, and `**` any."""
    levels = {"**": "(/[^/]+)*", "*": "/[^/]+"}
    pattern = "".join(levels.get(part, "/" + re.escape(part)) for part in key.strip("/").split("/"))
    return re.fullmatch(pattern, node) is not None


def node_name(key: str) -> str:
    return key.rstrip("/").rpartition("/")[2]


def _flatten(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
