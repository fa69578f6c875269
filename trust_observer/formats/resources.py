"""Finds the files that ship with the package, and those that users name."""

from functools import cache
from pathlib import Path

from trust_observer.core.errors import InputError


@cache
def resource(relative: str) -> Path:
    """A path such as `config/trust_models.yaml`, in a checkout, a wheel or a colcon install."""
    parents = Path(__file__).resolve().parents
    for root in (parents[2], *(prefix / "share" / "trust_observer" for prefix in parents[2:])):
        if (root / "package.xml").is_file() and (root / relative).exists():
            return root / relative
    raise FileNotFoundError(f"the installation of trust_observer lacks {relative}; reinstall it")


def user_path(path: str | Path) -> Path:
    """A path as a user wrote it. An unknown `~name` is refused, not taken for a folder."""
    try:
        return Path(path).expanduser()
    except RuntimeError:
        raise InputError(f"{path}: there is no user '{Path(path).parts[0][1:]}'") from None
