"""Writes files whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from trust_observer.core.errors import InputError


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before any long work, outputs that are inputs, folders or each other."""
    inputs = [path for path in inputs if path.exists()]
    seen = set()
    for output in filter(None, outputs):
        if output.is_dir():
            raise InputError(f"{output} is a folder; name a file to write")
        if output.exists() and any(output.samefile(path) for path in inputs):
            raise InputError(f"{output} is an input; write the result somewhere else")
        if output.resolve() in seen:
            raise InputError(f"{output} is named for two outputs; give each its own file")
        seen.add(output.resolve())


@contextmanager
def whole_file(path: Path) -> Iterator[TextIO]:
    """Write beside `path`, and move into place only when all is on disk."""
    if path.exists() and not path.is_file():  # Such as /dev/stdout, which a move would replace.
        with path.open("w", encoding="utf-8", newline="") as file:
            yield file
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", newline="") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()


def as_text(name: str) -> str:
    """A name as a CSV cell that a spreadsheet shows and does not run as a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
