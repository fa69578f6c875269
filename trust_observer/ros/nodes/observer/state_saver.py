"""Keeps the observer's state file, and never lets a fault of that file stop the observer."""

from glob import escape, glob
from pathlib import Path
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import Estimator
from trust_observer.core.observer import Checkpoint
from trust_observer.formats.output import set_aside
from trust_observer.formats.resources import user_path
from trust_observer.formats.state_file import SavedState, load_state, save_state

_COPIES = ("damaged", "other-model")


class StateSaver:
    """With no path, it keeps nothing. A file that it cannot use is set aside, never replaced."""

    def __init__(self, path: str, log: Any) -> None:
        self.path, self._log = user_path(path) if path else None, log
        self.problem = ""
        self._in_the_way = ""
        """Why the file that is there must still be set aside."""
        if self.path and self.path.exists() and not self.path.is_file():
            raise InputError(f"state_file: {self.path} is not a file; name one to write")

    def load(self, estimator: Estimator) -> SavedState | None:
        if not (self.path and self.path.exists()):
            return None
        saved = None
        try:
            saved = load_state(self.path, estimator)
            if saved.is_exact:
                return saved
            fault, self._in_the_way = f"{self.path} is for another estimator or model", _COPIES[1]
        except InputError as error:
            fault, self._in_the_way = str(error), _COPIES[0]
        try:
            self._log.warning(f"{fault}; moved it to {self._set_aside(self.path)}")
        except InputError as error:
            self.problem = str(error)
            self._log.warning(f"{fault}; {error}, so estimates will not survive a restart")
        return saved

    def save(self, estimator: Estimator, checkpoint: Checkpoint, node: dict[str, Any]) -> None:
        if not self.path:
            return
        try:
            if self._in_the_way:
                self._set_aside(self.path)
            save_state(self.path, estimator, checkpoint, node)
            self.problem = ""
        except InputError as error:
            if not self.problem:
                self._log.error(f"{error}; estimates go on, but will not survive a restart")
            self.problem = str(error)

    def remove(self) -> None:
        if self.path:
            _unlink(self.path)
            self._in_the_way = ""

    def remove_copies(self) -> None:
        """Remove the files that were set aside, and the drafts that a killed observer left."""
        if self.path:
            target = self.path.resolve()
            copies = [f"{escape(str(self.path))}.{reason}-*" for reason in _COPIES]
            for pattern in (*copies, escape(str(target.with_name(f".{target.name}"))) + ".*.part"):
                for copy in glob(pattern):
                    _unlink(Path(copy))

    def _set_aside(self, path: Path) -> Path:
        moved, self._in_the_way = set_aside(path, self._in_the_way), ""
        return moved


def _unlink(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot remove {path}: {error.strerror}") from None
