"""Turns fitted groups into a model, and lists where the data was too thin."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import POPULATION, Profile
from trust_observer.fitting.paper.groups import Groups
from trust_observer.fitting.paper.identification import SIDES, Fit
from trust_observer.fitting.paper.series import Data


def as_profile(name: str, fit: Fit, data: Data, share: float | None = None) -> Profile:
    return Profile(name, data.memories[fit.best], *fit.dynamics, share, fit.output)


def paper_model(
    groups: Groups, data: Data, *, individuals: bool = False, taken: Collection[str] = ()
) -> Model:
    """A model with a profile for each group. No individual's profile gets a name in `taken`."""
    profiles = {POPULATION: as_profile(POPULATION, groups.population, data)}
    for name, cluster in groups.clusters.items():
        # The filter weighs clusters on the same evidence, so all need C and H if any has them.
        fit = replace(cluster.fit, output=cluster.fit.output or groups.population.output)
        profiles[name] = as_profile(name, fit, data, len(cluster.members) / len(data.people))
    for person, fit in groups.individuals.items() if individuals else ():
        name = person
        while name in profiles or name in taken:
            name += "_individual"
        profiles[name] = as_profile(name, fit, data)
    return Model(data.period, profiles)


def fallbacks(groups: Groups) -> Mapping[str, list[str]]:
    """Each way in which Assumption 1 failed, with the groups and people it failed for."""
    clusters = [(name, cluster.fit) for name, cluster in groups.clusters.items()]
    found: dict[str, list[str]] = {}
    for name, fit in ((POPULATION, groups.population), *clusters, *groups.individuals.items()):
        for label, side in zip(SIDES, fit.sides, strict=True):
            for reason in side.fallbacks:
                found.setdefault(f"the mode {label} P* {reason}", []).append(name)
    return found
