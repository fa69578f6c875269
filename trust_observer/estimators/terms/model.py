"""The parameters in the `general` section of a model file of format 2."""

from dataclasses import dataclass
from typing import NamedTuple

from trust_observer.estimators.paper.model import PaperModel

TERMS = (
    *("level", "first_impression", "recent", "lasting", "progress"),
    *("takeovers", "dial", "assisted", "mood"),
)
"""What trust is the sum of under the general model, each times a feature of the robot's record."""
INTERVENED = [TERMS.index(term) for term in ("takeovers", "dial", "assisted")]


class Term(NamedTuple):
    """In trust points: the mean over people of one kind, and the standard deviation."""

    mean: float
    spread: float


@dataclass(frozen=True)
class Kind:
    """A kind of person under the general model."""

    name: str
    share: float
    """Its prior probability, once there has been an outcome or a performance."""
    progress_share: float
    """The same until then, while status is the most that is known of the robot's work."""
    terms: tuple[Term, ...]
    """One for each of `TERMS`."""
    wander: float
    """The standard deviation of the level's change over one task."""
    report_noise: float
    stretch: float
    """How much wider than the filter's own the spread of later reports is."""


class Rates(NamedTuple):
    """The share of each feature that one task replaces."""

    recent: float
    lasting: float
    first_impression: float


@dataclass(frozen=True)
class TermsModel:
    """A model file's `general` section."""

    kinds: tuple[Kind, ...]
    rates: Rates
    paper: PaperModel
    """The published model, whose clusters compete with the kinds."""
    cluster_share: float
    """The clusters' probability at the start of a mission like the paper's."""
