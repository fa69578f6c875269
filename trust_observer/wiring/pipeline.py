"""The one path from a message's values to facts. The nodes and the bag reader feed it.

Decoder → clock and stamp → silence → sampler, for a raw signal → fact
an adapter in tasks/ → clock → the robot's Ledger, which is also told of takeovers → fact
"""

import logging
import math
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any

from trust_observer.core.facts import (
    REPEAT,
    Fact,
    Ignored,
    Intervention,
    TaskResult,
    fact_of,
    shifted,
)
from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.observer import AddResult
from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import HELD, Signal
from trust_observer.core.steps import slack
from trust_observer.wiring.clock import MissionClock
from trust_observer.wiring.deadlines import Deadlines
from trust_observer.wiring.fleet import MAX_ROBOTS
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.repeats import RepeatFilter
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.signal_sampler import SignalSampler
from trust_observer.wiring.silence import Silence
from trust_observer.wiring.tasks.ledger import Ledger
from trust_observer.wiring.tasks.news import News
from trust_observer.wiring.tasks.settings import ActionRules
from trust_observer.wiring.topics import TASK_RESULT

log = logging.getLogger(__name__)

_REPEAT = "repeats the last outcome, so it is taken for the same task (see outcome.repeat_gap)"


class Pipeline:
    """Call `advance` with the time, `receive` with each message, and `flush` as time passes.

    Args:
        take: is given each fact.
        warn: is told, once, of stamps that cannot be believed.
        complain: is told, once for each, of robots that a list names and the settings do not.
        restart: is called with the times before and after the clock went back.
        correct: is called likewise for a correction of the clock.
    """

    def __init__(
        self,
        tolerance: float,
        take: Callable[[Fact], object],
        *,
        warn: Callable[[str], object],
        complain: Callable[[str], object] = log.warning,
        restart: Callable[[float, float], None] = lambda before, after: None,
        correct: Callable[[float, float], None] | None = None,
    ) -> None:
        self._take, self._warn, self._on_restart, self._on_correct = take, warn, restart, correct
        self.clock = MissionClock(tolerance, self._restart, correct and self._correct)
        self._early: deque[Arrival] = deque(maxlen=8192)
        self._sources: dict[Input, RepeatFilter | None] = {}
        self._silences: dict[Input, Silence] = {}
        self._samplers: dict[tuple[str, Signal], SignalSampler] = {}
        self._ledgers: dict[str, Ledger] = {}
        self._is_restored = False
        self._complain = complain
        self._other_robots: set[str] = set()
        self._with_starts: set[str] = set()
        self._without_starts: set[str] = set()
        """A robot that is only among the first of these is idle while it has no task under way."""
        self._has_warned = False
        self.deadlines = Deadlines()

    def add_sampler(self, robot: str, signal: Signal, trigger: Trigger) -> None:
        """The robot's raw sources of this signal need one."""
        self._samplers[robot, signal] = SignalSampler(signal, robot, trigger, self._give)

    def add_tasks(self, robot: str, actions: Iterable[ActionRules], wiring: Wiring) -> Ledger:
        """Each robot needs this, if its tasks come from actions or from lists."""
        window = wiring.goals.rescue_window if wiring.has_takeovers else None
        ledger = self._ledgers[robot] = Ledger(robot, actions, self._take, rescue_window=window)
        if (ledger.actions or wiring.goals.lists) and wiring.tasks_have_starts:
            self._with_starts.add(robot)
        return ledger

    def advance(self, now: float) -> None:
        self.clock.advance(now)
        if self._is_restored and self.clock.has_begun:
            self._is_restored = False
            for ledger in self._ledgers.values():
                ledger.await_restored(now)
                self.deadlines.watch(ledger)
        while self._early and self.clock.has_begun:
            self.receive(self._early.popleft(), early=True)

    def dump(self) -> dict[str, Any]:
        """What a restart needs of the tasks, as JSON data."""
        return {
            "tasks": {robot: own.dump(self.clock.time) for robot, own in self._ledgers.items()},
            "without_starts": sorted(self._without_starts),
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Go on from what `dump` gave. With no keys, drop what an earlier call restored."""
        self._without_starts, self._is_restored = set(saved.get("without_starts", ())), True
        for robot, ledger in self._ledgers.items():
            if robot in saved.get("tasks", {}):
                ledger.restore(saved["tasks"][robot])
            else:
                ledger.drop_restored()

    def repeat_starts(self, time: float) -> None:
        """Tell an observer that has been reset of the tasks under way."""
        for ledger in self._ledgers.values() if self.clock.has_begun else ():
            ledger.repeat_starts(time)

    def flush(self, until: float) -> None:
        """Pass on what waited for a time up to `until`."""
        self.deadlines.expire_until(until + slack(until))

    def finish(self, until: float) -> None:
        """The recording has ended. Silence is still heard up to `until`."""
        self.flush(until)
        for sampler in self._samplers.values():
            sampler.expire()
        for ledger in self._ledgers.values():
            ledger.finish(self.clock.time)

    def receive(self, arrival: Arrival, *, early: bool = False) -> None:
        """Take a message that came at the clock's time. Until that begins, it is held."""
        clock = self.clock
        if not clock.has_begun:
            self._early.append(arrival)
            return
        source, stamp, value, note, origin, news, latched, _, fact = arrival
        if source not in self._sources:
            gap = source.decoder.repeat_gap if source.decoder else 0.0
            self._sources[source] = RepeatFilter(gap) if gap else None
        time = clock.time if stamp is None else clock.time_of(stamp, latched=latched, early=early)
        if time is None:
            time = self._restamp(source, stamp or 0.0)
        source.newest = time
        if news:
            self._on_news(source, news, time)
            return
        if fact:
            self._on_fact(source, _at(fact, time, stamp or time))
            return
        repeats = self._sources[source]
        if repeats and repeats.is_repeat(time, value, stamped=time == stamp):
            value, note = math.nan, _REPEAT
        if value != value:
            self._drop(source, time, note, origin)
            return
        if source.decoder and source.decoder.silence:
            self._break_silence(source, time, *source.decoder.silence)
        source.note_use()
        self._pass_on(source, time, value, origin, note)

    def _on_news(self, source: Input, news: Sequence[News], time: float) -> None:
        if source.action:
            ledger = self._ledgers[source.robot]
            ledger.on_action(source.action, news, time)
            self.deadlines.watch(ledger)
            return
        for robot, own in groupby(news, attrgetter("robot")):
            if found := self._ledger_of(source, robot):
                found.on_list(source.name, list(own), time)
                self.deadlines.watch(found)

    def _ledger_of(self, source: Input, robot: str) -> Ledger | None:
        """`robot` is the name in a message. A lone robot's observer takes any name as its own."""
        if source.robot or not robot or robot in self._ledgers:
            return self._ledgers.get(source.robot or robot)
        is_lone, others = self._ledgers.keys() == {""}, self._other_robots
        if robot not in others and len(others) < MAX_ROBOTS:
            others.add(robot)
            if not is_lone:
                self._complain(
                    f"{source.name} has tasks of {robot}; to count them, add it to robots"
                )
            elif len(others) == 2:
                names = " and ".join(sorted(others))
                self._complain(
                    f"{source.name} has tasks of {names}, which count as one; see robots"
                )
        return self._ledgers[""] if is_lone else None

    def _on_fact(self, source: Input, fact: Fact) -> None:
        ledger = self._ledgers.get(fact.robot) if source.name == TASK_RESULT else None
        if ledger and isinstance(fact, TaskResult) and ledger.is_repeat(fact):
            source.results[AddResult.REPEATED] += 1
        else:
            self._give(fact)

    def _pass_on(
        self, source: Input, time: float, value: float, origin: str = "", note: str = ""
    ) -> None:
        if not source.raw:
            name = origin or source.name
            self._give(fact_of(time, source.signal, value, source.robot, name, note))
        elif (sampler := self._samplers[source.robot, source.signal]).offer(
            source, time, value, self.clock.time
        ):
            self.deadlines.watch(sampler)

    def _give(self, fact: Fact) -> None:
        robot = fact.robot
        if isinstance(fact, TaskResult):
            self._without_starts.add(robot)
        elif isinstance(fact, Intervention) and robot in self._ledgers:
            if robot in self._with_starts and robot not in self._without_starts:
                fact = fact._replace(tasks_have_starts=True)
            self._take(fact)
            self._ledgers[robot].on_intervention(fact.time, fact.value)
            self.deadlines.watch(self._ledgers[robot])
            return
        self._take(fact)

    def _drop(self, source: Input, time: float, reason: str, origin: str) -> None:
        """A held signal's next value soon makes up for a dropped one, so that is no event."""
        if source.signal in HELD:
            return
        if note := reason if origin else source.note_drop(time, reason):
            name, cause = origin or source.name, REPEAT if reason == _REPEAT else ""
            self._take(Ignored(time, source.signal, source.robot, name, note, cause=cause))

    def _break_silence(self, source: Input, time: float, seconds: float, value: float) -> None:
        if source not in self._silences:
            self._silences[source] = Silence(seconds, lambda at: self._pass_on(source, at, value))
        silence = self._silences[source]
        silence.on_message(time, self.clock.time)
        self.deadlines.watch(silence)

    def _restamp(self, source: Input, stamp: float) -> float:
        now = self.clock.time
        source.restamped += 1
        if not self._has_warned:
            self._has_warned = True
            cause = f"from another clock ({stamp:.0f} s)" if stamp else "of zero"
            self._warn(f"{source.name} has a stamp {cause}; using receive time ({now:.0f} s)")
        return now

    def _correct(self, before: float, after: float) -> None:
        assert self._on_correct
        leap, self.deadlines = after - before, Deadlines()
        for source in self._sources:
            source.newest = source.newest and source.newest + leap
        stages: list[Silence | SignalSampler | Ledger] = [*self._silences.values()]
        stages += [*self._samplers.values(), *self._ledgers.values()]
        for stage in stages:
            stage.shift(leap)
            self.deadlines.watch(stage)
        self._on_correct(before, after)

    def _restart(self, before: float, after: float) -> None:
        for source in self._sources:
            source.restart()
        for sampler in self._samplers.values():
            sampler.restart()
        for ledger in self._ledgers.values():
            ledger.restart()
        self._sources, self._silences, self.deadlines = {}, {}, Deadlines()
        self._on_restart(before, after)


def _at(fact: Fact, time: float, stamp: float) -> Fact:
    """The fact at `time`. A task keeps its length, even if its stamp was on another clock."""
    if not math.isnan(fact.time):  # It is one that an observer has used.
        return fact if stamp == time else shifted(fact, time - stamp)
    if isinstance(fact, TaskResult) and fact.start is not None:
        start = fact.start if stamp == time else fact.start + time - stamp
        fact = fact._replace(start=start if 0 <= time - start <= MAX_SPAN else None)
    return fact._replace(time=time)
