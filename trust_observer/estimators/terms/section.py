"""The `general` section of a model file. docs/reference/model-file.md describes it."""

from collections.abc import Collection
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.section import Section
from trust_observer.estimators.paper.model import PaperModel
from trust_observer.estimators.terms.model import TERMS, Kind, Rates, Term, TermsModel

LARGEST = 1000.0
KIND_RANGES = {
    "share": (0.0, 1.0),
    "progress_share": (0.0, 1.0),
    "wander": (0.0, 100.0),
    "report_noise": (0.01, 100.0),
    "stretch": (0.01, 100.0),
}


def read_terms(top: Section, profiles: Collection[str], paper: PaperModel) -> TermsModel:
    section = top.section("general", ("intervention_means", "cluster_share", "rates", "kinds"))
    rates, kinds = section.section("rates", Rates._fields), section.section("kinds", None)
    if not kinds.data:
        raise InputError("general.kinds is empty; add at least one")
    if twice := kinds.data.keys() & {*profiles, *paper.profiles}:
        raise InputError(f"'{min(twice)}' names both a kind and a profile; rename the kind")
    read = tuple(_kind(name, kinds.section(name, (*KIND_RANGES, *TERMS))) for name in kinds.data)
    for key in ("share", "progress_share"):
        if sum(getattr(kind, key) for kind in read) < 1e-9:
            raise InputError(f"every kind's {key} is 0; give at least one of them more")
    return TermsModel(
        read,
        Rates(*(rates.number(key, 0.0, 1.0) for key in Rates._fields)),
        paper,
        section.number("cluster_share", 0.0, 0.999),
    )


def _kind(name: str, section: Section) -> Kind:
    terms = []
    for key in TERMS:
        term = section.section(key, Term._fields)
        mean, spread = term.number("mean", -LARGEST, LARGEST), term.number("spread", 0, LARGEST)
        terms.append(Term(mean, spread))
    numbers = {key: section.number(key, *ends) for key, ends in KIND_RANGES.items()}
    return Kind(name, terms=tuple(terms), **numbers)


def dump_terms(general: TermsModel) -> dict[str, Any]:
    return {
        "cluster_share": general.cluster_share,
        "rates": general.rates._asdict(),
        "kinds": {
            kind.name: {key: getattr(kind, key) for key in KIND_RANGES}
            | {key: term._asdict() for key, term in zip(TERMS, kind.terms, strict=True)}
            for kind in general.kinds
        },
    }
