"""Writes self-contained HTML pages, and their plots as files of their own."""

import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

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


def write_figures(folder: Path, drawings: Mapping[str, str]) -> None:
    """Save each SVG drawing under its name, less whatever a file's name cannot hold."""
    taken: set[str] = set()
    for name, drawing in drawings.items():
        stem = re.sub(r"\W+", "-", name.lower())[:_MAX_NAME].strip("-")
        stems = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        taken.add(free := next(candidate for candidate in stems if candidate not in taken))
        with whole_file(folder / f"{free}.svg") as file:
            file.write(drawing)
