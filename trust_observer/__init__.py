"""Estimates on board how much a human supervisor trusts the robot.

`replay`, `evaluate` and `fit` run the offline commands from Python, with no ROS:

    estimates = trust_observer.replay("study.csv", report_every=5)
"""

TYPE_CHECKING = False  # Type checkers know this name, and `typing` is slow to import.
if TYPE_CHECKING:
    from trust_observer.notebook import evaluate, fit, replay

__all__ = ["evaluate", "fit", "replay"]


def __getattr__(name: str) -> object:
    """The calls are imported on first use, so that importing the package costs nothing."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from trust_observer import notebook

    return getattr(notebook, name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
