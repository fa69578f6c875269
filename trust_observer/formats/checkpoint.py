"""An observer's checkpoint as JSON data: people, robots and pairs, and the facts since.

The keys are the state file's format 4, whatever the code calls them. Whatever has an order is a
list. Probabilities are in base64, as a fleet's would take too long to write as numbers.
"""

import math
from collections.abc import Mapping
from typing import Any

from trust_observer.core.chance import ChanceFilter, TaskChances, chance_of
from trust_observer.core.cue_response import CueResponse
from trust_observer.core.estimate import TrustState
from trust_observer.core.estimator import Belief, Estimator
from trust_observer.core.facts import HeldSample
from trust_observer.core.observer import Checkpoint
from trust_observer.core.packed import pack, unpack
from trust_observer.core.shifts import with_held
from trust_observer.core.signals import Signal
from trust_observer.core.state import OpenTask, Pair, Person, Robot, State
from trust_observer.core.steps import step_from, step_time
from trust_observer.core.takeovers import Controls, Takeover
from trust_observer.formats.facts import dump_fact, read_fact

Data = Mapping[str, Any]
_NO_HISTORY: Data = {"steps": [], "values": []}


def dump_checkpoint(checkpoint: Checkpoint, estimator: Estimator) -> dict[str, Any]:
    state = checkpoint.state
    people = [*state.off_duty.items(), (state.supervisor, (state.person, state.pairs))]
    return {
        "owner": {
            "estimator": estimator.name,
            "profiles": list(estimator.profile_names),
            "sample_period": estimator.period,
        },
        "step": state.step,
        "steps_run": checkpoint.steps_run,
        "robots": {name: _dump_robot(robot) for name, robot in state.robots.items()},
        "people": [_dump_person(name, *known, estimator) for name, known in people],
        "facts": [dump_fact(fact) for fact in checkpoint.facts],
    }


def read_checkpoint(
    data: Data, estimator: Estimator, *, from_trust: bool = False
) -> Checkpoint | None:
    """None if its beliefs mean nothing to this estimator. `from_trust` starts them anew instead."""
    owner, step, steps_run = data["owner"], data["step"], data["steps_run"]
    period, replaced = owner["sample_period"], dict[str, Any]()
    if not from_trust and (owner["estimator"], period) != (estimator.name, estimator.period):
        return None
    if from_trust:
        replaced = {"belief": None}
    if period != estimator.period:
        step = step_from(step_time(step, period), estimator.period)
        steps_run = steps_run and math.ceil(steps_run * period / estimator.period)
        replaced |= {"history": _NO_HISTORY, "step": step, "fact_step": step}
    robots = {name: _read_robot(robot) for name, robot in data["robots"].items()}
    people = {}
    for saved in data["people"]:
        traits, pairs = None, {}
        for name, pair in saved["pairs"].items():
            belief = estimator.restore(pair | replaced, owner["profiles"], traits)
            if belief is None:
                return None
            traits, level = with_held(estimator, belief, robots.get(name, Robot()).held)
            pairs[name] = _read_pair(pair | replaced, level)
        response = saved["cue_response"] or CueResponse.prior(estimator.tuning)
        people[saved["name"]] = Person(traits, CueResponse(*response), saved["has_reported"]), pairs
    supervisor, (person, pairs) = people.popitem()  # The last one is on duty.
    state = State(person, pairs, robots, supervisor, people, step)
    return Checkpoint(state, [read_fact(fact) for fact in data["facts"]], steps_run)


def _dump_person(
    name: str, person: Person, pairs: Mapping[str, Pair], estimator: Estimator
) -> dict[str, Any]:
    return {
        "name": name,
        "cue_response": list(person.cue_response),
        "has_reported": person.has_reported,
        "pairs": {
            robot: estimator.dump(Belief(person.traits, pair.level)) | _dump_pair(pair)
            for robot, pair in pairs.items()
        },
    }


def _dump_pair(pair: Pair) -> dict[str, Any]:
    return {
        "step": pair.step,
        "fact_step": pair.fact_step,
        "takeovers": _dump_chances(pair.habit),
        "cue_leverage": pair.cue_leverage,
        "state": pair.trust_state.name,
        "last_report": pair.last_report,
    }


def _read_pair(data: Data, level: Any) -> Pair:
    return Pair(
        level=level,
        step=data["step"],
        fact_step=data["fact_step"],
        habit=_read_chances(data["takeovers"]),
        cue_leverage=data["cue_leverage"],
        trust_state=TrustState[data["state"]],
        last_report=data["last_report"] and tuple(data["last_report"]),
    )


def _dump_robot(robot: Robot) -> dict[str, Any]:
    value, is_dial, largest, takeover = robot.controls
    return {
        "successes": _dump_chances(robot.record),
        "under_way": [[*key, *task] for key, task in robot.under_way.items()],
        "last_end": _finite(robot.last_end),
        "interventions": {"value": value, "is_dial": is_dial, "largest": largest},
        "takeover": takeover and [takeover.start, _finite(takeover.end)],
        "held": {signal.value: [held.time, held.value] for signal, held in robot.held.items()},
    }


def _read_robot(data: Data) -> Robot:
    takeover = None
    if data["takeover"]:
        start, end = data["takeover"]
        takeover = Takeover(start, math.inf if end is None else end)
    held = (HeldSample(time, Signal(key), value) for key, (time, value) in data["held"].items())
    return Robot(
        record=_read_chances(data["successes"]),
        under_way={(source, key): OpenTask(*task) for source, key, *task in data["under_way"]},
        last_end=-math.inf if data["last_end"] is None else data["last_end"],
        controls=Controls(**data["interventions"], takeover=takeover),
        held={sample.signal: sample for sample in held},
    )


def _dump_chances(chances: TaskChances) -> dict[str, Any]:
    by_task = [[task, _dump_filter(own), weight] for task, (own, weight) in chances.by_task.items()]
    return {"pooled": _dump_filter(chances.pooled), "by_task": by_task}


def _read_chances(data: Data) -> TaskChances:
    by_task = {task: (_read_filter(own), weight) for task, own, weight in data["by_task"]}
    return TaskChances(_read_filter(data["pooled"]), by_task)


def _dump_filter(own: ChanceFilter) -> dict[str, Any] | None:
    if not own.tasks:
        return None
    return {
        "weights": pack(own.weights),
        "recent": own.recent,
        "tasks": own.tasks,
        "average": own.average,
        "grading": own.grading,
    }


def _read_filter(data: Data | None) -> ChanceFilter:
    fresh = ChanceFilter()
    if data is None:
        return fresh
    weights = unpack(data["weights"]).reshape(fresh.weights.shape)
    counts = data["tasks"], data["average"], data["grading"]
    return ChanceFilter(weights, chance_of(weights), tuple(data["recent"]), *counts)


def _finite(time: float) -> float | None:
    return time if math.isfinite(time) else None
