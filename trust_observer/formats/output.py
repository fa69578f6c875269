"""Writes files whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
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
        target = Path(os.path.realpath(output))
        if not output.exists():
            check_folder(target.parent)
        if target in seen:
            raise InputError(f"{output} is named for two outputs; give each its own file")
        seen.add(target)


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made or written in."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(f"cannot write in {nearest}: it is a file, not a folder")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write in {nearest}: permission denied")


def is_stdout(path: Path) -> bool:
    """Whether this is where the process's own output goes, as `/dev/stdout` is."""
    try:
        return os.path.samestat(path.stat(), os.fstat(1))
    except OSError:
        return False


@contextmanager
def whole_file(path: Path) -> Iterator[TextIO]:
    """Write beside `path`, and move into place only when all is on disk."""
    if is_stdout(path) or (path.exists() and not path.is_file()):  # A move would replace it.
        with path.open("a", encoding="utf-8", newline="") as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", newline="") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode & 0o7777)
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


def set_aside(path: Path, reason: str) -> Path:
    """Rename a file that must not be written over, and return its new name."""
    names = (path.with_name(f"{path.name}.{reason}-{number}") for number in count(1))
    try:
        return path.rename(next(name for name in names if not name.exists()))
    except OSError as error:
        raise InputError(f"cannot set {path} aside: {error.strerror}") from None
