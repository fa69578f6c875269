"""Makes a node's parameter files, so that arguments win over the user's file, and that over
a launch file's defaults.

The order of the files is not enough. ROS lets a node's own section win over `/**` whichever file
came last. And if two files give one parameter different types, it chooses by type: `1` wins over
`10.0`, and both win over `"10"`. So no two of our files ever disagree about a parameter.
"""

import atexit
import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from trust_observer.core.errors import InputError
from trust_observer.formats.params_file import EVERY_NODE, PARAMETERS, applies, to_sections
from trust_observer.formats.resources import user_path


class UserParameters:
    """The user's parameter file. With an empty path there is none, and it sets nothing."""

    def __init__(self, path: str) -> None:
        self._path = user_path(path) if path else None
        try:
            self._content = self._path.read_bytes() if self._path else b""
            self._sections = to_sections(yaml.load(self._content, yaml.BaseLoader))
        except OSError as error:
            raise InputError(f"cannot read the parameter file {path}: {error.strerror}") from None
        except yaml.YAMLError as error:
            cause = " ".join(str(error).split())
            raise InputError(f"the parameter file {path} is not YAML: {cause}") from None

    def values_for(self, node: str) -> dict[str, Any]:
        """What the file gives the node with this full name, as text."""
        sections = [values for key, values in self._sections.items() if applies(key, node)]
        return {name: value for values in sections for name, value in values.items()}

    def files(self, overrides: Mapping[str, Any], defaults: Mapping[str, Any]) -> list[Path]:
        """The files to give a node, in order. An override that is empty is left out."""
        overrides = {name: value for name, value in overrides.items() if value != ""}
        shared = self._sections.get(EVERY_NODE, {})
        defaults = {
            name: value
            for name, value in defaults.items()
            if name not in shared and name not in overrides
        }
        return [*_for_every_node(defaults), *self._with(overrides), *_for_every_node(overrides)]

    def _with(self, overrides: Mapping[str, Any]) -> list[Path]:
        """The user's file, or a copy with new values if it sets any of these parameters."""
        if self._path is None:
            return []
        if not any(overrides.keys() & values.keys() for values in self._sections.values()):
            return [self._path]
        # Editing the syntax tree keeps the user's quotes, from which ROS takes each value's type.
        tree = yaml.compose(self._content, yaml.BaseLoader)
        _override(tree, overrides)
        text = yaml.serialize(tree, Dumper=yaml.BaseDumper, allow_unicode=True)
        return [_write_scratch(self._path.name, text)]


def scratch_file(content: Mapping[str, Any]) -> Path:
    """A YAML file that lasts as long as this process."""
    return _write_scratch("arguments.yaml", _to_yaml(content))


def _for_every_node(values: Mapping[str, Any]) -> list[Path]:
    return [scratch_file({EVERY_NODE: {PARAMETERS: values}})] if values else []


def _to_yaml(value: Any) -> str:
    """JSON is YAML with all its text quoted. Without quotes, ROS would read `y` as true."""
    return json.dumps(value, ensure_ascii=False)


def _write_scratch(name: str, text: str) -> Path:
    folder = tempfile.mkdtemp(prefix="trust_observer_launch_")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = Path(folder, name)
    path.write_text(text, encoding="utf-8")
    return path


def _override(tree: Any, overrides: Mapping[str, Any], prefix: str | None = None) -> None:
    """Replace these parameters' values in every section. `prefix` is None above the sections."""
    if not isinstance(tree, yaml.MappingNode):
        return
    for index, (key, value) in enumerate(tree.value):
        if prefix is None:
            _override(value, overrides, "" if key.value == PARAMETERS else None)
        elif (name := prefix + key.value) in overrides:
            tree.value[index] = key, yaml.compose(_to_yaml(overrides[name]), yaml.BaseLoader)
        else:
            _override(value, overrides, f"{name}.")
