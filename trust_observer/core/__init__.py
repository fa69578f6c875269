"""Facts, the states that they change, and the observer's loop. It has no ROS and no files.

The names in `__all__` are public. Everything else in the package may change between releases.
"""

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import make_estimator
from trust_observer.core.observer import Observer
from trust_observer.core.sampler import Sampler, Trigger
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal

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
