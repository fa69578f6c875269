"""Retries, parts, results and restarts, from status messages to the facts that stand at the end."""

import json
import random

import pytest

from support.custom_messages import custom
from trust_observer.core.errors import InputError
from trust_observer.core.facts import PartResult, TaskResult, TaskStart
from trust_observer.core.signals import Signal
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.pipeline import Pipeline
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks import action_status, shelf
from trust_observer.wiring.tasks.action_result import ResultReader, result_news
from trust_observer.wiring.tasks.action_status import StatusReader
from trust_observer.wiring.tasks.settings import ActionRules

NAV = "navigate_to_pose"
CODES = {"begin": 2, "succeed": 4, "cancel": 5, "abort": 6}


class Robot:
    """Acts out words such as `pick:begin`, `2` for seconds, `grab`, `lose`, `kill` and `start`."""

    def __init__(self, actions, **settings):
        values = {f"outcome.{key.replace('__', '.')}": own for key, own in settings.items()}
        self._wiring = Wiring.of({"outcome.actions": actions, **values})
        self.facts, self._listed, self._time, self._count = [], {}, 1000.0, 0
        self.kept, self._loses = 10_000, False
        self._start()

    def do(self, script):
        for word in script.split():
            action, _, verb = word.rpartition(":")
            if action:
                self._change(action, verb)
            elif verb == "lose":  # The next status does not arrive.
                self._loses = True
            elif verb in ("kill", "start", "restart"):
                if verb != "start":
                    self._saved = json.dumps(self.pipeline.dump(), allow_nan=False)
                    self.pipeline = Pipeline(900, [].append, warn=print)
                if verb != "kill":
                    self._start(json.loads(self._saved))
            elif verb == "grab":
                for value in (1.0, 0.0):
                    self.pipeline.receive(Arrival(Input(Signal.INTERVENTION, "joy"), None, value))
            else:
                self._time += float(verb)
                self.pipeline.advance(self._time)
                self.pipeline.flush(self._time)
        return self

    def result(self, action, message, goal=-1):
        self._hear(action, (result_news(self._listed[action][goal][0], message),))
        return self

    def ends(self):
        ends = (
            fact for fact in self.facts if not isinstance(fact, TaskStart) and fact.source != "joy"
        )
        return sorted({fact.id: fact for fact in ends}.values(), key=lambda fact: fact.time)

    def scores(self, kind=TaskResult):
        return [(fact.task, fact.score) for fact in self.ends() if isinstance(fact, kind)]

    def _start(self, saved=None):
        wiring, self._readers = self._wiring, {}
        self.pipeline = Pipeline(900, self.facts.append, warn=print)
        rules = [ActionRules.of(f"/{a}", a, wiring.goals, "/{}".format) for a in wiring.actions]
        self.ledger = self.pipeline.add_tasks("", rules, wiring)
        if saved:
            self.pipeline.restore(saved)
        self.pipeline.advance(self._time)
        for action in self._listed:
            self._publish(action)

    def _change(self, action, verb):
        listed = self._listed.setdefault(action, [])
        if verb == "begin":
            self._count += 1
            stamp = int(self._time), round(self._time % 1 * 1e9)
            listed.append([self._count.to_bytes(16, "big"), *stamp, CODES[verb]])
            del listed[: -self.kept]
        elif goal := next((own for own in listed if own[3] == CODES["begin"]), None):
            goal[3] = CODES[verb]
        if not self._loses:
            self._publish(action)
        self._loses = False

    def _publish(self, action):
        reader = self._readers.setdefault(action, StatusReader())
        self._hear(action, reader.read([tuple(goal) for goal in self._listed[action]]))

    def _hear(self, action, news):
        if news and self.pipeline._ledgers:
            source = Input(Signal.OUTCOME, action, action=f"/{action}")
            self.pipeline.receive(Arrival(source, None, 0.0, news=news))


@pytest.fixture(autouse=True)
def _statuses_as_plain_entries(monkeypatch):
    monkeypatch.setattr(action_status, "_entries", list)


def test_every_abort_of_a_thousand_goals_in_two_seconds_counts_though_statuses_are_lost():
    robot, chance = Robot(["job"]).do("job:begin 1 job:succeed"), random.Random(1)
    for number in range(1000):
        words = "job:begin", "job:abort" if number % 10 == 3 else "job:succeed"
        robot.do(" ".join(f"{'lose' * (chance.random() < 0.5)} {word} 0.001" for word in words))
    scores = [score for _, score in robot.do("job:begin").scores()]
    assert (scores.count(-1), scores.count(1)) == (100, 901)


@pytest.mark.parametrize(
    ("script", "scores"),
    [
        ("pick:abort 1 pick:begin 1 pick:succeed", [0.5]),
        ("pick:abort 3 pick:begin 1 pick:succeed", [-1, 1]),
        ("pick:abort pick:begin pick:abort pick:begin pick:succeed", [0]),
        ("pick:abort 1 pick:begin 0.1 pick:abort", [-1]),
        ("pick:abort pick:begin 1 pick:cancel", [-1]),
        ("pick:abort pick:begin " * 5 + "pick:succeed 1 pick:begin 1 pick:succeed", [-1, 1]),
        ("pick:succeed pick:begin 1 pick:succeed", [1, 1]),
        ("40 pick:abort pick:begin 1 pick:succeed", [-1]),
    ],
)
def test_a_retry_is_the_same_task_and_is_never_taken_back(script, scores):
    rules = {"retry_window": 2, "min_duration": 0.5, "timeout": 30}
    robot = Robot(["pick"], **{f"per_action__pick__{key}": own for key, own in rules.items()})
    robot.do(f"pick:begin 1 {script} 20")
    assert [fact.score for fact in robot.facts if isinstance(fact, TaskResult)] == scores


def test_a_goal_that_never_ends_fails_when_its_time_is_up():
    robot = Robot(["pick"], per_action__pick__timeout=30).do("pick:begin 29")
    assert not robot.ends()
    assert [(end.time, end.score) for end in robot.do("60 pick:succeed").ends()] == [(1030, -1)]


@pytest.mark.parametrize(
    ("script", "tasks", "parts"),
    [
        ("deliver:begin 1 pick:begin 1 pick:abort 1 deliver:succeed", ["deliver"], ["pick"]),
        ("deliver:begin 1 pick:begin 2 deliver:abort 0.1 pick:abort", ["deliver"], ["pick"]),
        ("lose deliver:begin 0.1 pick:begin pick:abort 0.1 deliver:abort", ["deliver"], ["pick"]),
        ("pick:begin 2 deliver:begin 1 pick:abort 1 deliver:succeed", ["pick", "deliver"], []),
        ("deliver:begin 1 pick:begin 1 deliver:abort 5 pick:abort", ["deliver", "pick"], []),
        ("dance:begin 1 pick:begin 1 pick:abort 1 dance:succeed", ["pick", "dance"], []),
    ],
)
def test_only_a_caller_holds_a_goal_as_its_part(script, tasks, parts):
    robot = Robot(["deliver", "dance", "pick"], per_action__pick__callers=["deliver"])
    robot.do("deliver:begin 1 deliver:cancel 20").do(script)
    assert [task for task, _ in robot.scores()] == tasks
    assert [task for task, _ in robot.scores(PartResult)] == parts


def test_with_any_caller_allowed_an_overlapping_goal_is_a_part():
    robot = Robot(["dance", "pick"], callers=["*"])
    assert robot.do("dance:begin 1 pick:begin 1 pick:abort 1 dance:succeed").scores() == [
        ("dance", 1)
    ]


@pytest.mark.parametrize(
    ("recoveries", "score"),
    [(["regrasp"], 0), (["spin"], 0.5), (["none", "regrasp"], 0.5), (["none"], 1)],
)
def test_recoveries_for_all_actions_add_to_the_stacks_unless_they_choose(recoveries, score):
    robot = Robot([NAV], recoveries=recoveries)
    robot.do(f"{NAV}:begin 1 wait:begin" if score == 0 else f"{NAV}:begin 1 spin:begin")
    assert robot.do(f"regrasp:begin 1 {NAV}:succeed").scores() == [(NAV, score)]


def result(definition, *values):
    return custom("pkg/msg/Result", definition, *values)


@pytest.mark.parametrize(
    ("message", "settings", "score"),
    [
        (result("bool success", False), (), -1),
        (result("bool success\nuint16 error_code", True, 7), (), -1),
        (result("uint16 NONE=0\nuint16 error_code", 0), (), 1),
        (result("int32 SUCCESS=1\nint32 error_code", 1), (), 1),
        (result("int32 NOT_OK=1\nint32 error_code", 1), (), -1),
        (result("string error_code", "NO_ERROR"), (), 1),
        (result("int32[] missed_waypoints", [2]), (), -1),
        (result("int32[] missed_waypoints", []), (), 1),
        (result("bool success", False), ("none",), 1),
        (result("uint8 PARTLY=2\nuint8 how", 2), ("how", "0=1,PARTLY=0.5,*=-1"), 0.5),
        (result("string report", '{"grasp": {"held": false}}'), ("report.grasp.held",), -1),
        (result("string report", "held"), ("report.grasp.held",), 1),
    ],
)
def test_what_a_result_says(message, settings, score):
    shortfall = ResultReader(*settings).read(message)
    assert (shortfall.score if shortfall else 1) == score


@pytest.mark.parametrize(("value", "has_failed"), [(1, False), (-4, True)])
def test_moveits_code_is_a_message_whose_success_is_one(value, has_failed):
    code = custom("pkg/msg/Code", "int32 SUCCESS=1\nint32 val", value)
    assert bool(ResultReader().read({"error_code": code})) == has_failed


def test_a_result_counts_before_or_after_its_status_and_only_for_a_success():
    robot, bad = Robot(["job"]), result("uint16 error_code", 7)
    robot.do("job:begin 1").result("job", bad).do("job:succeed 1")
    robot.do("job:begin 1 job:succeed 1").result("job", bad)
    robot.do("job:begin 1 job:cancel 20").result("job", bad)
    assert robot.scores() == [("job", -1)] * 2
    assert [end.time for end in robot.ends()] == [1001, 1003, 1005]
    assert "error_code: 7" in robot.ends()[0].note


def test_nav2s_result_may_keep_the_code_of_a_recovery_that_failed():
    robot, bad = Robot([NAV]), result("uint16 error_code", 703)
    robot.do(f"{NAV}:begin 1 spin:begin spin:abort 1 {NAV}:succeed").result(NAV, bad)
    assert robot.do(f"{NAV}:begin 1 {NAV}:succeed").result(NAV, bad).scores() == [
        (NAV, 0.5),
        (NAV, -1),
    ]


def test_refusals_in_a_row_warn_until_a_goal_counts():
    robot = Robot([NAV]).do(f"{NAV}:begin {NAV}:abort 1 " * 2)
    assert not robot.ledger.warning(NAV)
    assert "min_duration" in robot.do(f"{NAV}:begin {NAV}:abort 1").ledger.warning(NAV)
    assert not robot.do(f"{NAV}:begin 1 {NAV}:abort").ledger.warning(NAV)


@pytest.mark.parametrize("settings", [{}, {"per_action__pick__callers": ["none"]}])
def test_goals_that_keep_running_inside_others_warn_unless_the_callers_are_set(settings):
    robot = Robot(["deliver", "pick"], **settings)
    pick = "1 pick:begin 1 pick:succeed 1"
    assert not robot.do(f"deliver:begin {pick} {pick} deliver:succeed " * 2).ledger.warning("pick")
    warning = robot.do(f"deliver:begin {pick} deliver:succeed").ledger.warning("pick")
    assert ("callers to [deliver]" in warning) == (not settings)
    assert not robot.do(pick).ledger.warning("pick")


def test_a_goal_that_is_never_heard_of_after_a_restart_is_no_failure():
    robot = Robot(["job"], per_action__job__timeout=5).do("job:begin 1")
    robot._listed.clear()
    assert ["never heard" in end.note for end in robot.do("restart 31").ends()] == [True]


@pytest.mark.parametrize("first", ["deliver", NAV])
def test_goals_that_pass_while_the_observer_is_down_keep_their_parts_and_recoveries(first):
    robot = Robot(["deliver", NAV], **{f"per_action__{NAV}__callers": ["deliver"]})
    delivery = f"deliver:begin 1 {NAV}:begin 3 spin:begin 6 {NAV}:succeed 1 deliver:abort 9 "
    robot.do(f"{first}:begin 1 {first}:cancel 20 kill 1 {delivery * 3} start")
    assert robot.scores() == [("deliver", -1)] * 3
    assert robot.scores(PartResult) == [(NAV, 0.5)] * 3


def test_settings_for_an_action_that_is_not_counted_draw_a_warning():
    values = {"outcome.actions": ["/arm/pick"], "outcome.per_action.pick.timeout": 9}
    assert not Wiring.of(values).strays()
    (warning,) = Wiring.of(values | {"outcome.per_action.pik.timeout": 9}).strays()
    assert "pik" in warning


@pytest.mark.parametrize("seed", range(40))
def test_restarts_at_any_moment_change_no_task(seed):
    chance, script = random.Random(seed), []
    for _ in range(25):
        action = chance.choice([NAV, NAV, "dock_robot", "pick", "pick"])
        during = ["spin:begin 1 spin:succeed", "grab", f"{NAV}:begin 0.1 {NAV}:abort", "2", "9"]
        script += [f"{action}:begin", *chance.choices(during, k=chance.randrange(4))]
        script += [chance.choice(["0.1", "3"]), f"{action}:{chance.choice(list(CODES)[1:])}"]
        script += chance.choice([["1"], ["2", "grab", "1"], ["15"]])
    words = " ".join(script).split()
    cut = [f"{word} {'restart' * (chance.random() < 0.2)}" for word in words]
    settings = {"per_action__pick__retry_window": 2, "per_action__pick__timeout": 8}
    whole, parts = (
        Robot([NAV, "dock_robot", "pick"], **settings).do(f"{' '.join(own)} 60")
        for own in (words, cut)
    )
    assert parts.ends() == whole.ends()
    assert len(parts.facts) == len(whole.facts)


def test_days_of_goals_and_goals_that_never_end_leave_a_small_ledger():
    robot = Robot(["job", "stuck"])
    robot.kept = 300
    for _ in range(3 * 24 * 6):
        robot.do("stuck:begin job:begin 590 job:succeed 10")
    held = robot.ledger._shelf
    assert len(robot.scores()) == 3 * 24 * 6
    assert (len(held.under_way), len(held._ended)) <= (shelf.MOST_UNDER_WAY, shelf.LEAST_ENDED)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("per_action.pick.timeot", 3, "timeout"),
        ("per_action.pick.timeout", -3, "pick.timeout"),
        ("per_action.pick.result.states", "0=1", "result.field"),
        ("per_action.pick.result.field", "a..b", "no path"),
        ("lists.mine.topic", "tasks", "mine.id"),
        ("lists.vda5050.robot", "", "vda5050.topic"),
    ],
)
def test_a_wrong_setting_is_named(name, value, cause):
    with pytest.raises(InputError, match=cause):
        Wiring.of({f"outcome.{name}": value})
