"""The adaptive estimator of a model of format 2. It is frozen, so that those give their numbers.

It weighs kinds of people, whose trust is linear in the robot's record, against the paper's
clusters. The clusters take part only while the mission looks like the paper's search.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from trust_observer.core.estimate import Z90, Estimate
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.clusters import MAX_VARIANCE, Clusters, Members
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.paper.stepped import StepFilter, StepInputs
from trust_observer.estimators.progress import Performance, Progress
from trust_observer.estimators.terms.kinds import Kinds, Person, probabilities
from trust_observer.estimators.terms.model import INTERVENED, TERMS, TermsModel
from trust_observer.estimators.terms.record import Record, idle_tasks
from trust_observer.estimators.terms.takeovers import Takeovers

HORIZON = 300.0
"""Seconds after a report at which the clusters have lost half their say. Their three published
digits leave the trust at which they come to rest uncertain by tens of points."""
LEAST_CHANCE = 0.005
"""Neither the clusters nor the kinds are ever ruled out for good."""
BREAK_TASKS = 5.0
"""Trust wanders between two missions as far as in this many tasks."""


class Outlook(NamedTuple):
    """The kinds' forecast, kept for as long as nothing happens."""

    record: Record
    tasks: float
    probabilities: list[float]
    mean: float
    variance: float


class Ceiling(NamedTuple):
    """Failures never lift the estimate above where the last report put it.

    The kinds alone would, as they expect a low report to be followed by a more ordinary one.
    """

    trust: float
    credit: float
    """The record's, at that report. Any good work since then removes the ceiling."""

    def limit(self, record: Record, mean: float, variance: float) -> tuple[float, float]:
        """What it takes from the mean goes into the variance."""
        if mean <= self.trust or record.recent >= 0 or record.credit > self.credit:
            return mean, variance
        return self.trust, variance + (mean - self.trust) ** 2


class Belief(NamedTuple):
    person: Person
    record: Record
    members: Members
    """The paper's clusters."""
    cluster_chance: float
    silence: float = 0.0
    """Seconds since the last report, or since the start."""
    tasks_at_report: float = 0.0
    variance_at_report: float = 0.0
    outlook: Outlook | None = None
    ceiling: Ceiling | None = None


class TermsFilter(StepFilter):
    """With `profile` left at the population it weighs everything; a kind's name pins that kind."""

    name = "adaptive"

    def __init__(self, model: Model, profile: str = POPULATION) -> None:
        assert isinstance(model.general, TermsModel)
        self.model, self._general = model, model.general
        self._sign = TAKEOVER_SIGNS[model.intervention_means]
        kinds = [kind for kind in model.general.kinds if profile in (POPULATION, kind.name)]
        self._kinds = Kinds(kinds)
        shares = [kind.progress_share for kind in kinds], [kind.share for kind in kinds]
        # By whether there has been an outcome. A pinned kind's share of 0 still comes to 1.
        self._log_shares = [[math.log(share + 1e-300) for share in row] for row in shares]
        self._signs = [self._sign if n in INTERVENED else 1.0 for n in range(len(TERMS))]
        self._clusters = Clusters(model.general.paper)
        same_step = model.general.paper.sample_period == model.sample_period
        self._cluster_share = model.general.cluster_share * (same_step and profile == POPULATION)
        self._rivals = self._clusters.profile_names if self._cluster_share else ()
        self.profile_names = (*self._rivals, *(kind.name for kind in kinds))
        population = model.memory_steps(model.profile(model.main_profile).memory)
        # The last is the P that is shown while a kind is the most probable.
        self.memories = (*self._clusters.memories[: len(self._rivals)], population)
        self.uses_interventions = bool(self._sign)

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        if learned is None:
            members = self._clusters.start(trust)
            belief = Belief(self._kinds.prior(), Record(), members, self._cluster_share)
        else:
            person = self._kinds.age(learned.person, self._tasks(learned) + BREAK_TASKS)
            record = learned.record._replace(job=None, performance=Performance(), tasks=0.0)
            members = self._clusters.start(trust, learned.members)
            belief = Belief(person, record, members, learned.cluster_chance)
        means, _ = self._kinds.forecast(belief.person, self._features(belief.record), 0.0)
        return belief._replace(person=belief.person.with_levels([trust - mean for mean in means]))

    def step(self, belief: Belief, step: StepInputs) -> tuple[Estimate, Belief]:
        rates, period = self._general.rates, self.model.sample_period
        record = belief.record.before_estimate(step, self._sign)
        if record is not belief.record:
            belief = belief._replace(record=record)
        chance, members, rival, likelihood = self._say(belief), belief.members, None, 1.0
        if chance:
            rival, members, likelihood = self._clusters.step_with_likelihood(members, step)
        if step.report is not None:
            belief = self._hear(belief, step.report, chance, likelihood)
            chance = belief.cluster_chance if chance else 0.0
            if record.job is None and not record.judged and self._rivals:
                # The clusters wait for a status, and will set out from the latest report.
                heard = step._replace(performances=(0.0,) * len(members))
                members = self._clusters.step(self._clusters.start(step.report), heard)[1]
        outlook = (
            belief.outlook if step.report is not None and belief.outlook else self._outlook(belief)
        )
        estimate = self._summary(step, outlook, rival, chance)
        variance = estimate.stddev**2
        settled = belief.variance_at_report if step.report is None else variance
        estimate = estimate._replace(stddev_since_report=math.sqrt(max(variance - settled, 0.0)))
        return estimate, Belief(
            belief.person,
            record.after_estimate(step, period, rates),
            members,
            belief.cluster_chance,
            belief.silence + period,
            belief.tasks_at_report,
            settled,
            outlook,
            belief.ceiling,
        )

    def skip(self, belief: Belief, step: StepInputs, count: int) -> Belief:
        rates, period = self._general.rates, self.model.sample_period
        person, record, members, chance, silence, *rest = belief
        record = record.before_estimate(step, self._sign)
        if chance and record.like_a_search:
            members = self._clusters.coast(members, step.performances)
        record = record.after_estimate(step, period, rates, count)
        return Belief(person, record, members, chance, silence + count * period, *rest)  # type: ignore[arg-type]

    def after_outcome(self, belief: Belief, outcome: float) -> Belief:
        return belief._replace(record=belief.record.with_outcome(outcome, self._general.rates))

    def shift(self, belief: Belief, move: float, variance: float) -> Belief:
        person = self._kinds.shift(belief.person, move, variance)
        members = self._clusters.shift(belief.members, move, variance)
        ceiling = belief.ceiling and belief.ceiling._replace(trust=belief.ceiling.trust + move)
        return belief._replace(person=person, members=members, outlook=None, ceiling=ceiling)

    def trust(self, belief: Belief) -> float:
        chance, own = self._say(belief), self._outlook(belief).mean
        return min(max(own + chance * (self._clusters.trust(belief.members) - own), 0.0), 100.0)

    def dump(self, belief: Belief) -> Any:
        record = belief.record._asdict()
        parts = {name: record[name] and record[name]._asdict() for name in _TRACKERS}
        return {
            "person": belief.person.parts(),
            "record": record | parts,
            "members": self._clusters.dump(belief.members),
            "ceiling": belief.ceiling and belief.ceiling._asdict(),
            **{name: getattr(belief, name) for name in _NUMBERS},
        }

    def restore(self, profile_names: Sequence[str], data: Any) -> Belief | None:
        clusters = self._clusters
        if isinstance(data, list):  # The clusters ran alone, as they do in state format 1.
            members = clusters.restore(profile_names, data) if self._rivals else None
            if members is None:
                return None
            trust = clusters.trust(members)
            return self._hear(self.start(trust), trust, 0.0, 1.0)._replace(members=members)
        if tuple(profile_names) != self.profile_names:
            return None
        record = data["record"]
        parts = {k: kind(**record[k]) for k, kind in _TRACKERS.items() if record[k]}
        return Belief(
            Person.of(**data["person"]),
            Record(**record | parts),
            clusters.restore(clusters.profile_names, data["members"]) or (),
            ceiling=Ceiling(**data["ceiling"]) if data.get("ceiling") else None,
            **{name: data[name] for name in _NUMBERS},
        )

    def _say(self, belief: Belief) -> float:
        """The probability that the paper's clusters, rather than the kinds, hold now."""
        if not belief.record.like_a_search:
            return 0.0
        return belief.cluster_chance / (1 + (belief.silence / HORIZON) ** 4)

    def _tasks(self, belief: Belief) -> float:
        idle: float = idle_tasks(belief.silence)
        return belief.record.tasks - belief.tasks_at_report + idle

    def _features(self, record: Record) -> Sequence[float]:
        if record.takeovers is None or self._sign == 1:
            return record.features()
        return [sign * value for sign, value in zip(self._signs, record.features(), strict=True)]

    def _weights(self, belief: Belief) -> list[float]:
        """The kinds' probabilities."""
        kept, judged = belief.outlook, belief.record.judged
        if kept and kept.record.judged == judged:
            return kept.probabilities
        return probabilities(self._log_shares[judged], belief.person.evidence)

    def _hear(self, belief: Belief, report: float, chance: float, rival: float) -> Belief:
        """`rival` is the report's likelihood under the clusters, which had the say `chance`."""
        person, record = belief.person, belief.record
        # People report when something has moved them, though the robot may not have seen what.
        tasks = max(self._tasks(belief), 1.0 if person.reports else 0.0)
        person, before, after = self._kinds.hear(person, self._features(record), tasks, report)
        if chance:
            own = before.density(self._weights(belief), report)
            chance = chance * rival / (chance * rival + (1 - chance) * own)
            chance = min(max(chance, LEAST_CHANCE), 1 - LEAST_CHANCE)
        weights = probabilities(self._log_shares[record.judged], person.evidence)
        # It is for this step only: a restarted observer's forecast would differ in the last digit.
        outlook = Outlook(record, math.nan, weights, *after.mixture(weights))
        chance = chance or belief.cluster_chance
        # A first report that follows a failure tends to overreact, and so sets no ceiling.
        overreacts = record.recent < 0 and not belief.person.reports
        ceiling = None if overreacts else Ceiling(outlook.mean, record.credit)
        members = belief.members
        return Belief(person, record, members, chance, 0.0, record.tasks, 0.0, outlook, ceiling)

    def _outlook(self, belief: Belief) -> Outlook:
        record, tasks, kept = belief.record, self._tasks(belief), belief.outlook
        if kept and kept.record is record and kept.tasks == tasks:
            return kept
        weights = self._weights(belief)
        forecast = self._kinds.forecast(belief.person, self._features(record), tasks)
        mean, variance = forecast.mixture(weights)
        if belief.ceiling:
            mean, variance = belief.ceiling.limit(record, mean, variance)
        return Outlook(record, tasks, weights, mean, variance)

    def _summary(
        self, step: StepInputs, outlook: Outlook, rival: Estimate | None, chance: float
    ) -> Estimate:
        mean, variance = outlook.mean, outlook.variance
        if rival:
            gap, rest = rival.trust - mean, 1 - chance
            mean += chance * gap
            variance = rest * variance + chance * (rival.stddev**2 + rest * gap * gap)
            weights = [chance * weight for weight in rival.profile_probabilities]
            weights += [rest * weight for weight in outlook.probabilities]
        else:
            weights = [0.0] * len(self._rivals) + outlook.probabilities
        mean, stddev = min(max(mean, 0.0), 100.0), math.sqrt(min(variance, MAX_VARIANCE))
        best = weights.index(max(weights))
        performance = step.performances[min(best, len(self._rivals))]
        return Estimate(
            step.time,
            mean,
            self.model.constants.mode(mean, performance),
            performance,
            self.profile_names[best],
            stddev,
            max(mean - Z90 * stddev, 0.0),
            min(mean + Z90 * stddev, 100.0),
            self.profile_names,
            tuple(weights),
        )


_TRACKERS: dict[str, Any] = {"job": Progress, "performance": Performance, "takeovers": Takeovers}
_NUMBERS = ("cluster_chance", "silence", "tasks_at_report", "variance_at_report")
