"""Writes self-contained HTML pages, and their plots as files of their own."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any
from zlib import crc32

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from trust_observer.evaluation.wording import counted
from trust_observer.formats.output import whole_file

_MAX_NAME = 50
"""Characters of a plot's name that go into its file's name. Each can take four bytes."""


def write_page(path: Path, template: str, **values: Any) -> None:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.globals["counted"] = counted
    with whole_file(path) as file:
        file.writelines(environment.get_template(template).generate(**values))


def write_figures(folder: Path, drawings: Mapping[str, str], kind: str) -> None:
    """Save each SVG drawing under its name, less whatever a file's name cannot hold.

    Figures of the same `kind` that an earlier run left are removed, unless edited or renamed since.
    """
    taken: set[str] = set()
    for name, drawing in drawings.items():
        stem = re.sub(r"\W+", "-", name.lower())[:_MAX_NAME].strip("-")
        stems = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        taken.add(free := next(candidate for candidate in stems if candidate not in taken))
        with whole_file(folder / f"{free}.svg") as file:
            file.write(f"{drawing}\n{_signature(kind, free, drawing.encode())}")
    for path in folder.glob("*.svg"):
        if path.stem not in taken and path.is_file():
            with suppress(OSError):
                content, _, last_line = path.read_bytes().rpartition(b"\n")
                if last_line == _signature(kind, path.stem, content).encode():
                    path.unlink()


def _signature(kind: str, stem: str, content: bytes) -> str:
    return f"<!-- trust-observer {kind} {crc32(os.fsencode(stem) + content):08x} -->"
