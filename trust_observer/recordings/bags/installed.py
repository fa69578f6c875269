"""The definitions in a sourced workspace, for bags that hold none, as Humble's do not."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from trust_observer.recordings.bags.types import known_types

_FIELD_TYPE = re.compile(r"^\s*(?:(\w+)/)?([A-Z]\w*)", re.MULTILINE)


def installed_definitions(types: Iterable[str]) -> tuple[str, ...]:
    """The files that define these types and their fields' types, less the standard ones."""
    prefixes = list(filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(":")))
    wanted, seen, files = list(types), set(known_types().fielddefs), []
    while wanted:
        if (name := wanted.pop()) in seen:
            continue
        seen.add(name)
        package, is_action, part = name.partition("/action/")
        own = f"{package}/action/{part.partition('_')[0]}.action" if is_action else f"{name}.msg"
        paths = (Path(prefix, "share", own) for prefix in prefixes)
        if file := next(filter(Path.is_file, paths), None):
            files.append(str(file))
            fields = _FIELD_TYPE.findall(file.read_text(encoding="utf-8", errors="replace"))
            wanted += [f"{where or name.partition('/')[0]}/msg/{kind}" for where, kind in fields]
    return tuple(dict.fromkeys(files))
