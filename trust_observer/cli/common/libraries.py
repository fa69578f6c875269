"""Checks for Python packages before work that would be lost without them."""

from importlib.util import find_spec

from trust_observer.core.errors import InputError

BAGS = ("mcap", "rosbags")
"""The packages that read bags. Neither apt nor a ROS installation has them."""
TO_SAVE_A_DEMO = (*BAGS, "jinja2")


def require(*names: str) -> None:
    """Raise an `InputError` that names each missing package. Nothing is imported."""
    if missing := [name for name in names if find_spec(name) is None]:
        raise InputError(
            f"this needs the Python package{'s' * (len(missing) > 1)} {', '.join(missing)}; "
            f"run 'pip install {' '.join(missing)}'"
        )
