"""What each fact does to the person, the robot and their pair."""

import math
from collections.abc import Iterable
from typing import Any

from trust_observer.core import events
from trust_observer.core.calibration import spread
from trust_observer.core.estimator import Belief, CueEffect, Estimator, Evidence
from trust_observer.core.events import Event
from trust_observer.core.facts import (
    Break,
    Cue,
    Fact,
    Handover,
    HeldSample,
    Ignored,
    Intervention,
    PartResult,
    Report,
    TaskEnd,
    TaskResult,
    TaskStart,
)
from trust_observer.core.shifts import Shifts
from trust_observer.core.signals import Signal
from trust_observer.core.state import OpenTask, State
from trust_observer.core.steps import Step
from trust_observer.core.takeovers import Takeover

MAX_UNDER_WAY = 64
"""A robot's oldest open task is dropped past so many, as its end may never be heard."""
NOTICEABLE = 0.5
"""Points by which a report on one robot must move the estimate for another to be an event."""
_IDLE = "the robot had no task under way, so this is no takeover"


class Updater:
    """Applies one fact to a state. It holds no state itself, so any fact can be applied again."""

    def __init__(self, estimator: Estimator, shifts: Shifts) -> None:
        self._estimator, self._tuning, self._shifts = estimator, estimator.tuning, shifts

    def apply(self, state: State, fact: Fact, step: Step, log: list[Event] | None) -> None:
        """The fact's robots must have caught up with `step`. Its events go to `log`, if given."""
        names = [fact.robot] if fact.robot else list(state.robots)
        # A report on one robot also says something of the person, and so of the others.
        watched = state.robots if isinstance(fact, Report) else names
        before = self._trusts(state, watched) if log is not None else {}
        happened: dict[str, dict[str, Any] | None]
        if isinstance(fact, Handover):
            is_new = self._shifts.hand_over(state, fact)
            event = {"event": events.HANDOVER, "note": fact.supervisor}
            happened = dict.fromkeys(names, event if is_new else None)
        elif isinstance(fact, Report):
            self._report(state, names, fact, step)
            happened = {name: {"event": events.REPORT} for name in names}
        else:
            happened = {name: self._apply_to(state, name, fact) for name in names}
        if log is None or not any(happened.values()):
            return
        for name, trust in self._trusts(state, watched).items():
            if name not in happened and abs(trust - before[name]) >= NOTICEABLE:
                note = f"from a report of {fact.value:.0f} on {fact.robot}"
                happened[name] = {"event": events.INFERRED, "value": math.nan, "note": note}
            if own := happened.get(name):
                about = fact.source, fact.value, fact.note, before[name], trust
                plain = Event(name, fact.time, "", *about)
                log.append(plain._replace(supervisor=state.supervisor, **own))

    def _trusts(self, state: State, names: Iterable[str]) -> dict[str, float]:
        return {name: self._estimator.trust(state.belief(name)) for name in names}

    def _apply_to(self, state: State, name: str, fact: Fact) -> dict[str, Any] | None:
        """Gives the fields of the fact's event, if it is one."""
        match fact:
            case TaskResult():
                return self._end_task(state, name, fact)
            case TaskStart():
                self._start_task(state, name, fact)
            case PartResult() | Ignored():
                return self._drop_task(state, name, fact)
            case Intervention():
                return self._intervene(state, name, fact)
            case Cue():
                return self._cue(state, name, fact)
            case HeldSample():
                self._hold(state, name, fact)
            case Break():
                self._shifts.take_break(state, name, fact)
        return None

    def _start_task(self, state: State, name: str, start: TaskStart) -> None:
        robot = state.robots[name]
        opened = _opened(state, name, start.task, start.time)
        under_way = [*robot.under_way.items(), ((start.source, start.id), opened)]
        state.robots[name] = robot._replace(under_way=dict(under_way[-MAX_UNDER_WAY:]))

    def _end_task(self, state: State, name: str, result: TaskResult) -> dict[str, Any]:
        tuning, sign = self._tuning, self._estimator.takeover_sign
        guess = max(state.robots[name].last_end, result.time - tuning.longest_task)
        opened = _close(state, name, result) or _opened(state, name, result.task, guess)
        robot, start = state.robots[name], opened.start if result.start is None else result.start
        taken_over = result.assisted or (sign >= 0 and robot.controls.taken_over_since(start))
        assisted = taken_over and sign > 0
        # Nobody knows how an assisted success would have gone, so it only ages the record.
        success = None if assisted and result.score >= 0 else (result.score + 1) / 2
        record = robot.record.after(result.task, success, tuning)
        state.robots[name] = robot._replace(record=record, last_end=result.time)
        habit = state.pairs[name].habit.after(result.task, float(taken_over), tuning)
        self._update(state, name, result._replace(assisted=assisted), habit=habit)
        return {
            "event": events.OUTCOME,
            "task": result.task,
            "id": result.id,
            "assisted": assisted,
            "taken_over": taken_over,
            "success_chance": opened.success_chance,
            "takeover_chance": opened.takeover_chance,
        }

    def _drop_task(self, state: State, name: str, end: PartResult | Ignored) -> dict[str, Any]:
        opened = _close(state, name, end)
        if isinstance(end, PartResult):
            robot, start = state.robots[name], opened.start if opened else end.time
            assisted = self._estimator.takeover_sign > 0 and robot.controls.taken_over_since(start)
            success = None if assisted and end.score >= 0 else (end.score + 1) / 2
            record = robot.record.after(end.task, success, self._tuning, is_part=True)
            state.robots[name] = robot._replace(record=record)
        return {"event": events.IGNORED, "task": end.task, "id": end.id}

    def _intervene(self, state: State, name: str, fact: Intervention) -> dict[str, Any] | None:
        robot = state.robots[name]
        controls, meaning = robot.controls.after(fact, self._tuning.takeover_pause)
        state.robots[name] = robot._replace(controls=controls)
        self._update(state, name, fact)
        is_takeover = isinstance(meaning, Takeover)
        is_idle = is_takeover and fact.tasks_have_starts and not robot.under_way
        if meaning and not is_idle:
            self._update(state, name, meaning)
        if not is_takeover or self._estimator.takeover_sign <= 0:
            return None
        if is_idle:
            return {"event": events.IGNORED, "value": math.nan, "note": _IDLE}
        tasks = (own.task for own in robot.under_way.values())
        return {"event": events.TAKEOVER, "task": next(tasks, "")}

    def _cue(self, state: State, name: str, cue: Cue) -> dict[str, Any]:
        response = state.person.cue_response
        gap = cue.value - self._estimator.trust(state.belief(name))
        leverage, variance = response.effect(gap, state.pairs[name].cue_leverage, self._tuning)
        effect = CueEffect(cue.value, response.mean, variance)
        self._update(state, name, effect, cue_leverage=leverage)
        return {"event": events.CUE}

    def _hold(self, state: State, name: str, sample: HeldSample) -> None:
        robot = state.robots[name]
        if sample.signal not in robot.held or sample.time >= robot.held[sample.signal].time:
            state.robots[name] = robot._replace(held={**robot.held, sample.signal: sample})
            if sample.signal is not Signal.RELIABILITY:
                self._update(state, name, sample)

    def _report(self, state: State, names: list[str], report: Report, step: Step) -> None:
        """A report on all the robots teaches of the person once, through the busiest robot."""
        person = state.person
        for name in sorted(names, key=lambda name: state.robots[name].record.pooled.tasks):
            response, leverage = person.cue_response, state.pairs[name].cue_leverage
            state.person = person
            if leverage:
                expected = self._estimator.estimate(state.belief(name), step)
                error, stddev = report.value - expected.trust, spread(expected.stddev)
                response = response.after_report(error, stddev, leverage, self._tuning)
            state.person = person._replace(
                cue_response=response.faded(self._tuning), has_reported=True
            )
            last_report = report.time, report.value
            self._update(state, name, report, cue_leverage=0.0, last_report=last_report)

    def _update(self, state: State, name: str, evidence: Evidence, **changes: Any) -> None:
        """Tell the estimator, and make these other changes to the pair."""
        person, pair = state.person, state.pairs[name]
        traits, level = self._estimator.update(Belief(person.traits, pair.level), evidence)
        state.pairs[name] = pair._replace(level=level, **changes)
        if traits is not person.traits:
            state.person = person._replace(traits=traits)


def _opened(state: State, name: str, task: str, start: float) -> OpenTask:
    chances = state.robots[name].record, state.pairs[name].habit
    return OpenTask(task, start, *(100 * own.chance(task).mean for own in chances))


def _close(state: State, name: str, end: TaskEnd) -> OpenTask | None:
    """Take the task out of those under way, and give it if it was among them."""
    robot = state.robots[name]
    if (end.source, end.id) not in robot.under_way:
        return None
    under_way = dict(robot.under_way)
    state.robots[name] = robot._replace(under_way=under_way)
    return under_way.pop((end.source, end.id))
