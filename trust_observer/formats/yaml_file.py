"""Reads YAML within limits, and checks its keys and values with errors that name them."""

from pathlib import Path
from typing import Any

import yaml

from trust_observer.core.errors import InputError
from trust_observer.core.section import Section, to_number
from trust_observer.formats.code_page import garbled_word
from trust_observer.formats.text import decode, read_bytes, warn_of_guess

MAX_BYTES = 4 << 20
MAX_DEPTH = 20
MAX_VALUES = 200_000
"""Counting an alias as all that it stands for."""

_HINTS = {
    "\n\t": "indent with spaces, not tabs",
    "\u00a0": "replace the no-break spaces with plain ones",
    "```": "remove the ``` lines",
}
_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_Base):
    """Keeps keys as written (`007`, `no`), and refuses one given twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[str, Any]:
        seen = set()
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise yaml.MarkedYAMLError(
                    problem="a key must be text", problem_mark=key.start_mark
                )
            if key.value in seen:
                problem = f"the key '{key.value}' is given twice; remove one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, deep) for key, value in node.value}


# YAML 1.1 reads 030 as octal and 1:30 as base 60. Leave such digits as text for `to_number`.
_Loader.add_constructor(
    "tag:yaml.org,2002:int",
    lambda _, node: int(node.value) if node.value.lstrip("+-").isdigit() else node.value,
)


def read_yaml(path: Path, *, shown: bool = False) -> Any:
    """If its text is to be `shown` to people, a code page that would garble it is refused."""
    text, guessed = decode(read_bytes(path, MAX_BYTES), path)
    try:
        words = _without_comments(text) if guessed else ""
        if shown and (word := garbled_word(words)):
            raise InputError(
                f"not UTF-8, and as Western European text it gives '{word}'; save it as UTF-8"
            )
        if not words.isascii():
            warn_of_guess(path, words)
        return parse_yaml(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _without_comments(text: str) -> str:
    try:
        return " ".join(getattr(event, "value", "") for event in yaml.parse(text, _Base))
    except yaml.YAMLError:
        return text


def parse_yaml(text: str) -> Any:
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        hint = next((f"; {fix}" for sign, fix in _HINTS.items() if sign in text), "")
        raise InputError(f"{line}not valid YAML: {error.problem}{hint}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(" ".join(str(error).split())) from None


def _check_size(text: str) -> None:
    count = 0
    opened: list[tuple[str | None, int]] = []
    sizes: dict[str | None, int] = {}
    for event in yaml.parse(text, _Base):
        if isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in opened):
                raise InputError(f"the alias *{event.anchor} contains itself")
            count += sizes.get(event.anchor, 1)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        else:
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append((event.anchor, count))
            count += 1
        if len(opened) > MAX_DEPTH:
            raise InputError(f"nested deeper than the limit of {MAX_DEPTH} levels")
        if count > MAX_VALUES:
            raise InputError(f"holds more than the limit of {MAX_VALUES:,} values")


def check_format(data: Any, newest: int) -> None:
    """Refuse a newer format, before any of its keys can be mistaken for a misspelling."""
    version = Section(data, None).get("format", 0)
    if isinstance(data.get("format"), (int, float)) and version > newest:
        raise InputError(
            f"format {version} is newer than this release reads ({newest}); upgrade trust_observer"
        )
    if "format" not in data or to_number(version, "format") not in range(1, newest + 1):
        raise InputError(f"the key format is missing or unknown; write 'format: {newest}'")
