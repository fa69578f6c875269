"""A restart from the state file changes nothing, wherever it falls."""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from support.seeded import SEEDED
from support.work import takeover, task
from trust_observer.core import Signal, make_estimator
from trust_observer.core.facts import Cue, Handover, HeldSample, Report, TaskResult
from trust_observer.formats.state_file import load_state, save_state
from trust_observer.ros.nodes.observer.mission_run import MissionRun
from trust_observer.wiring.settings import OBSERVER

ROBOTS, START, END = ["a", "b"], 1000, 1120
VALUES = {param.name: param.default for param in OBSERVER} | {"robots": ROBOTS, "late_window": 15.0}

times = st.integers(4 * START + 1, 4 * END - 100).map(lambda quarters: quarters / 4)
robots, levels, spans = st.sampled_from(ROBOTS), st.floats(0, 100), st.integers(1, 20)
happenings = st.one_of(
    st.builds(task, times, st.sampled_from([1.0, -1.0, 0.5]), st.sampled_from("xy"), robots, spans),
    st.builds(lambda t, span, robot: takeover(t, t + span, robot), times, spans, robots),
    *(
        st.tuples(*fields).map(lambda drawn, kind=kind: [kind(*drawn)])
        for kind, *fields in (
            (Report, times, levels, st.sampled_from([*ROBOTS, ""])),
            (Cue, times, levels, robots),
            (Handover, times, st.sampled_from(["ann", "bo", ""])),
            (HeldSample, times, st.just(Signal.STATUS), levels, robots),
            (HeldSample, times, st.just(Signal.RELIABILITY), levels, robots),
        )
    ),
)


def distinct(happened):
    """No two facts of one kind have the same stamp, and no two tasks the same id."""
    facts = {}
    for own in happened:
        keys = [(type(fact), fact.time) for fact in own]
        if not any(key in facts for key in keys):
            facts.update(zip(keys, own, strict=True))
    return sorted([Report(float(START), 60.0), *facts.values()], key=lambda fact: fact.time)


def latched(facts):
    """What latched topics send a new observer: a whole backlog, but only the last name on duty."""
    handovers = [fact for fact in facts if isinstance(fact, Handover)]
    return [fact for fact in facts if not isinstance(fact, Cue | Handover)] + handovers[-1:]


def go_on(run, facts, seconds):
    events, estimates = [], []
    for now in seconds:
        for fact in facts:
            if now - 1 < fact.time <= now:
                run.add(fact)
        new_events, new_estimates = run.advance(now)
        events += new_events
        estimates += [(*e[:5], e.robot, e.supervisor, e.calibration) for e in new_estimates]
    return events, estimates


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("restart") / "state.json"


@pytest.fixture(scope="module")
def estimator(general):
    return make_estimator(general)


@settings(SEEDED, max_examples=40, phases=[Phase.generate])
@given(st.lists(happenings, min_size=10, max_size=30).map(distinct), st.integers(START, END - 1))
def test_a_history_that_is_cut_anywhere_gives_the_estimates_of_the_uncut_run(
    estimator, path, facts, cut
):
    uncut = MissionRun(estimator, VALUES, START)
    go_on(uncut, facts, range(START, cut + 1))
    save_state(path, estimator, uncut.observer.checkpoint, uncut.dump())
    resumed = MissionRun(estimator, VALUES, cut)
    assert resumed.resume(load_state(path, estimator))
    for fact in latched([fact for fact in facts if fact.time <= cut]):
        resumed.add(fact)
    rest = range(cut + 1, END + 1)
    assert repr(go_on(resumed, facts, rest)) == repr(go_on(uncut, facts, rest))
    for robot in ROBOTS:
        assert repr(resumed.forecast(robot)).split(",") == repr(uncut.forecast(robot)).split(",")


def test_a_task_whose_end_is_heard_twice_counts_once(estimator):
    run = MissionRun(estimator, VALUES, START)
    start, end = task(START + 1, -1, robot="a")
    events, _ = go_on(run, [start, end, end], range(START, START + 60))
    run.add(end)
    run.add(TaskResult(START + 60, -1, "a", end.source, id=end.id))
    outcome, ignored = events + run.advance(START + 70)[0]
    assert (outcome.event, ignored.event) == ("outcome", "ignored")
    assert "late_window" in ignored.note
