"""How people begin: as newcomers, at a handover, and after a break."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from trust_observer.core.cue_response import CueResponse
from trust_observer.core.estimator import Belief, Estimator
from trust_observer.core.facts import Break, Handover, HeldSample
from trust_observer.core.signals import Signal
from trust_observer.core.state import Pair, Person, Robot, State
from trust_observer.core.steps import step_from

MAX_PEOPLE = 100
"""Past so many people off duty, the one who has been away longest is forgotten."""
_OF_A_JOB = (Signal.STATUS, Signal.PERFORMANCE)


class Shifts:
    """Makes the person and the pairs for whoever comes on duty. The robots' records stay."""

    def __init__(self, estimator: Estimator, initial_trust: float) -> None:
        self._estimator = estimator
        traits, level = estimator.start(initial_trust)
        self._newcomer, self._unmet = (
            Person(traits, CueResponse.prior(estimator.tuning)),
            Pair(level),
        )

    def first_state(self, robots: Sequence[str]) -> State:
        names = robots or [""]
        return State(
            self._newcomer, dict.fromkeys(names, self._unmet), dict.fromkeys(names, Robot())
        )

    def with_robots(self, state: State, names: Iterable[str]) -> State:
        """The state for just these robots. One that it lacks starts afresh."""
        unmet = self._unmet._replace(step=state.step, fact_step=state.step)
        robots = {name: state.robots.get(name, Robot()) for name in names}
        pairs = {name: state.pairs.get(name, unmet) for name in robots}
        return replace(state, robots=robots, pairs=pairs)

    def hand_over(self, state: State, handover: Handover) -> bool:
        """Returns whether that changed who is on duty. Nobody in particular is not kept."""
        if handover.supervisor == state.supervisor and not handover.anew:
            return False
        off_duty = dict(state.off_duty)
        if state.supervisor:
            off_duty[state.supervisor] = state.person, state.pairs
        known = off_duty.pop(handover.supervisor, None)
        state.person, pairs = known if known and not handover.anew else (self._newcomer, {})
        state.supervisor = handover.supervisor
        state.off_duty = dict(list(off_duty.items())[-MAX_PEOPLE:])
        state.pairs = {name: self._resumed(state, name, pairs.get(name)) for name in state.robots}
        return True

    def take_break(self, state: State, name: str, pause: Break) -> None:
        """Where time itself moves trust the job ends, so the break is not taken for a stall."""
        robot = state.robots[name]
        held = {signal: own for signal, own in robot.held.items() if signal not in _OF_A_JOB}
        if self._estimator.stepwise or held != robot.held:
            state.robots[name] = robot._replace(held=held)
            step = step_from(pause.until, self._estimator.period)
            state.pairs[name] = self._resumed(state, name, state.pairs[name])._replace(step=step)

    def next_mission(self, earlier: State) -> State:
        """The state for a mission on another clock. What was learned stays, and all times go."""
        state = earlier.copy()
        for name, robot in earlier.robots.items():
            state.robots[name] = Robot(robot.record)
            state.pairs[name] = self._resumed(state, name, state.pairs[name])
        return state

    def _resumed(self, state: State, name: str, pair: Pair | None) -> Pair:
        estimator, belief = self._estimator, Belief(state.person.traits, self._unmet.level)
        if pair is not None:
            learned = Belief(state.person.traits, pair.level)
            belief = estimator.start(estimator.trust(learned), learned)
        level = with_held(estimator, belief, state.robots[name].held).level
        return (pair or self._unmet)._replace(
            level=level, step=state.step, fact_step=state.step, cue_leverage=0.0
        )


def with_held(estimator: Estimator, belief: Belief, held: Mapping[Signal, HeldSample]) -> Belief:
    """A new or restored belief, once it has been told of the status and performance that hold."""
    for sample in held.values():
        if sample.signal in _OF_A_JOB:
            belief = estimator.update(belief, sample)
    return belief
