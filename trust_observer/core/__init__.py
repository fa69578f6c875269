"""The model and its estimators: no ROS, no files, and time as plain numbers.

The names below are public. Everything else in the package may change between releases.
"""

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimators import make_estimator
from trust_observer.core.observer import Observer
from trust_observer.core.sampler import Sampler, Trigger
from trust_observer.core.samples import Sample, Signal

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
