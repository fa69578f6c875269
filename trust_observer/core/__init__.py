"""Samples, steps, events and the observer's loop: no ROS, no files, and time as plain numbers.

The names in `__all__` are public. Everything else in the package may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trust_observer.core.errors import InputError
    from trust_observer.core.estimate import Estimate
    from trust_observer.core.observer import Observer
    from trust_observer.core.samples import Sample
    from trust_observer.core.signals import Signal
    from trust_observer.estimators.registry import make_estimator
    from trust_observer.wiring.sampler import Sampler, Trigger

__all__ = [
    "Estimate",
    "InputError",
    "Observer",
    "Sample",
    "Sampler",
    "Signal",
    "Trigger",
    "make_estimator",
]
_HOMES = {
    "Estimate": "core.estimate",
    "InputError": "core.errors",
    "Observer": "core.observer",
    "Sample": "core.samples",
    "Sampler": "wiring.sampler",
    "Signal": "core.samples",
    "Trigger": "wiring.sampler",
    "make_estimator": "estimators.registry",
}


def __getattr__(name: str) -> Any:
    """Public names are imported on first use, because some live in folders that import core."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"trust_observer.{_HOMES[name]}"), name)
