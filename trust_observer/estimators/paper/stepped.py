"""Adapts a filter that takes a whole step's inputs at once, as the paper does, to `Estimator`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Belief, CueEffect, Evidence
from trust_observer.core.facts import HeldSample, Intervention, Report, TaskResult
from trust_observer.core.steps import Step
from trust_observer.core.tuning import Tuning
from trust_observer.estimators.paper.model import PaperModel
from trust_observer.estimators.paper.performance import PerformanceSignal


class StepInputs(NamedTuple):
    time: float
    performances: Sequence[float]
    """The paper's P[k], for each of the filter's `memories`."""
    report: float | None = None
    intervention: float | None = None
    """A new sample of the intervention, not the one that is held."""
    status: float | None = None
    performance: float | None = None
    """The performance that is held, where a source gives it directly."""


class StepFilter(ABC):
    """A rule from one step's state to the next one's. The state is the filter's own type."""

    name: str
    profile_names: tuple[str, ...]
    memories: tuple[int, ...]
    """The memories, in steps, of the performance signals that it needs."""
    uses_interventions = False

    @abstractmethod
    def start(self, trust: float, learned: Any = None) -> Any: ...

    @abstractmethod
    def step(self, state: Any, inputs: StepInputs) -> tuple[Estimate, Any]: ...

    def repeat(self, state: Any, inputs: StepInputs, count: int) -> Any:
        """The state after `count` steps with these inputs, which hold no sample."""
        for _ in range(count):
            _, state = self.step(state, inputs)
        return state

    def skip(self, state: Any, inputs: StepInputs, count: int) -> Any:
        """The state after `count` steps with no sample. By default the dynamics have settled."""
        return state

    def after_outcome(self, state: Any, outcome: float) -> Any:
        """The state after an outcome. By default an outcome acts only through P."""
        return state

    @abstractmethod
    def shift(self, state: Any, move: float, variance: float) -> Any:
        """The state once trust has jumped by `move`, which has this variance."""

    @abstractmethod
    def trust(self, state: Any) -> float: ...

    @abstractmethod
    def dump(self, state: Any) -> Any: ...

    @abstractmethod
    def restore(self, profile_names: Sequence[str], data: Any) -> Any:
        """The state that was dumped with these profiles, or None if it means nothing here."""


class SteppedLevel(NamedTuple):
    """All that these estimators know is of one pair, so their beliefs have no traits."""

    state: Any
    signal: PerformanceSignal = PerformanceSignal()
    report: float | None = None
    intervention: float | None = None
    """The report and the intervention wait here for their step."""
    number: int = 0
    """The number of that step, once one has been run."""


class SteppedEstimator:
    """Collects a step's evidence in the belief, and then runs a `StepFilter` on all of it."""

    stepwise = True

    def __init__(
        self, rule: StepFilter, model: PaperModel, takeover_sign: float, tuning: Tuning
    ) -> None:
        self.filter, self.model, self.takeover_sign = rule, model, takeover_sign
        self.period, self.tuning = model.sample_period, tuning
        self.name, self.profile_names = rule.name, rule.profile_names
        self.uses_interventions = rule.uses_interventions
        self._horizon = max(model.horizon, *rule.memories)
        self._last: tuple[Any, Any, Any] = None, None, None

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        state = self.filter.start(trust, learned.level.state if learned else None)
        return Belief(None, SteppedLevel(state))

    def update(self, belief: Belief, evidence: Evidence) -> Belief:
        level: SteppedLevel = belief.level
        match evidence:
            case CueEffect(figure, share, variance):
                move = share * (figure - self.filter.trust(level.state))
                level = level._replace(state=self.filter.shift(level.state, move, variance))
            case Intervention(value=value):
                level = level._replace(intervention=value)
            case Report(value=value):
                level = level._replace(report=value)
            case TaskResult(score=score):
                level = level._replace(state=self.filter.after_outcome(level.state, score))
            case HeldSample():
                level = level._replace(
                    signal=level.signal.after(evidence, self.period, self._horizon)
                )
        return Belief(None, level)

    def predict(self, belief: Belief, step: Step) -> Belief:
        level: SteppedLevel = belief.level
        if step.length == 1:
            _, state = self._step(level, step)
        elif step.is_settled:
            state = self.filter.skip(level.state, self._inputs(level, step), step.length)
        elif level.signal.is_steady:
            state = self.filter.repeat(level.state, self._inputs(level, step), step.length)
        else:
            state = level.state
            for number in range(step.number, step.number + step.length):
                inputs = self._inputs(level, Step(number, number * self.period))
                _, state = self.filter.step(state, inputs)
        return Belief(None, SteppedLevel(state, level.signal, number=step.number + step.length))

    def estimate(self, belief: Belief, step: Step) -> Estimate:
        return self._step(belief.level, step)[0]

    def trust(self, belief: Belief) -> float:
        level: SteppedLevel = belief.level
        if level.report is None and level.intervention is None:
            return self.filter.trust(level.state)
        return self.estimate(belief, Step(level.number, 0.0)).trust

    def dump(self, belief: Belief) -> dict[str, Any]:
        return {
            "trust": self.trust(belief),
            "belief": self.filter.dump(belief.level.state),
            "history": belief.level.signal.history._asdict(),
        }

    def restore(
        self, saved: Mapping[str, Any], profile_names: Sequence[str], traits: Any = None
    ) -> Belief | None:
        if saved["belief"] is None:
            state = self.filter.start(saved["trust"])
        elif (state := self.filter.restore(profile_names, saved["belief"])) is None:
            return None
        return Belief(None, SteppedLevel(state, PerformanceSignal.restore(saved["history"])))

    def _step(self, level: SteppedLevel, step: Step) -> tuple[Estimate, Any]:
        """The filter gives an estimate and a prediction together, so its last answer is kept."""
        if self._last[0] is not level or self._last[1] is not step:
            self._last = level, step, self.filter.step(level.state, self._inputs(level, step))
        answer: tuple[Estimate, Any] = self._last[2]
        return answer

    def _inputs(self, level: SteppedLevel, step: Step) -> StepInputs:
        _, signal, report, intervention, _ = level
        performances = [signal.at(step, memory) for memory in self.filter.memories]
        return StepInputs(
            step.time, performances, report, intervention, signal.status, signal.direct
        )
