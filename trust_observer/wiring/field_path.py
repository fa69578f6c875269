"""The path of a field in a message: `pose.position.x`, `axes[1]`, `position[lift]`."""

import re
from typing import NamedTuple

from trust_observer.core.errors import InputError

_PART = re.compile(
    r"""([A-Za-z]\w*) (?: \[ (?: "([^"]*)" | '([^']*)' | ([^\[\]"']+) ) \] )? (\.(?!\Z)|\Z)""",
    re.ASCII | re.VERBOSE,
)
_INDEX = re.compile(r"-?\d{1,18}", re.ASCII)


class Part(NamedTuple):
    member: str
    entry: int | str | None = None
    """Of an array: its index or its name."""


def parse_path(path: str) -> list[Part]:
    """A name needs quotes only if it holds brackets or quotes, or is a whole number."""
    parts, at = [], 0
    while at < len(path):
        if not (found := _PART.match(path, at)):
            raise InputError(
                f"'{path}' is not a field's path; write it as in pose.position.x, axes[1] or "
                "position[elbow]"
            )
        member, double, single, bare, _ = found.groups()
        entry: int | str | None = double if single is None else single
        if bare is not None:
            entry = int(name) if _INDEX.fullmatch(name := bare.strip()) else name
        parts.append(Part(member, entry))
        at = found.end()
    return parts
