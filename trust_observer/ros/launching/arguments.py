"""Launch arguments, and how they come to win over `params_file`."""

import atexit
import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from trust_observer.core.errors import InputError
from trust_observer.formats.params_file import (
    EVERY_NODE,
    PARAMETERS,
    Sections,
    applies,
    to_sections,
)
from trust_observer.formats.resources import user_path

Arguments = Mapping[str, str]


def is_set(arguments: Arguments, name: str) -> bool:
    value = arguments[name].lower()
    if value not in ("true", "false", "1", "0", ""):
        raise InputError(f"{name} must be true or false, not '{arguments[name]}'")
    return value in ("true", "1")


def full_name(namespace: str, relative: str) -> str:
    return "/" + "/".join(filter(None, (namespace.strip("/"), relative)))


def params_file(arguments: Arguments) -> Path | None:
    if not arguments["params_file"]:
        return None
    if not (path := user_path(arguments["params_file"])).is_file():
        raise InputError(f"params_file: there is no file {path}")
    return path


def file_values(arguments: Arguments, node: str) -> dict[str, Any]:
    """What `params_file` gives the node with this full name, as text."""
    sections = [values for key, values in _sections(arguments).items() if applies(key, node)]
    return {name: value for values in sections for name, value in values.items()}


def parameter_files(
    arguments: Arguments, values: Mapping[str, Any], defaults: Mapping[str, Any]
) -> list[Path]:
    """In this order, `values` win over `params_file` unless empty, and that wins over `defaults`.

    ROS merges files by section, and then lets a node's own section win over `/**`, whichever file
    came last. So `values` are repeated in every section.
    """
    given = {name: value for name, value in values.items() if value != ""}
    files = (
        defaults and scratch_file({EVERY_NODE: {PARAMETERS: defaults}}),
        params_file(arguments),
        given
        and scratch_file({k: {PARAMETERS: given} for k in (EVERY_NODE, *_sections(arguments))}),
    )
    return [file for file in files if isinstance(file, Path)]


def scratch_file(content: Mapping[str, Any]) -> Path:
    """A YAML file that lasts as long as this process. As JSON, all its text is quoted, without
    which ROS would read `y` as true."""
    folder = tempfile.mkdtemp(prefix="trust_observer_launch_")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = Path(folder, "arguments.yaml")
    path.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
    return path


def _sections(arguments: Arguments) -> Sections:
    if not (path := params_file(arguments)):
        return {}
    try:
        return to_sections(yaml.load(path.read_bytes(), yaml.BaseLoader))
    except yaml.YAMLError as error:
        raise InputError(f"params_file: {path}: {' '.join(str(error).split())}") from None
