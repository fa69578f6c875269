"""The one path from a message's values to observations. The nodes and the bag reader feed it.

Decoder → clock and stamp → silence → sampler, for a raw signal → observation
StatusReader → clock → GoalTracker, which is also told of takeovers → observation
"""

import math
from collections import deque
from collections.abc import Callable, Iterable

from trust_observer.core.facts import Fact, Handover, Ignored, Intervention, TaskResult, fact_of
from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import HELD, Signal
from trust_observer.core.steps import slack
from trust_observer.wiring.clock import MissionClock
from trust_observer.wiring.deadlines import Deadlines
from trust_observer.wiring.goals import GoalTracker
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.repeats import RepeatFilter
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.signal_sampler import SignalSampler
from trust_observer.wiring.silence import Silence
from trust_observer.wiring.tasks import Task

_REPEAT = "repeats the last outcome, so it is taken for the same task (see outcome.repeat_gap)"


class Pipeline:
    """Call `advance` with the time, `receive` with each message, and `flush` as time passes.

    Args:
        take: is given each fact.
        warn: is told, once, of stamps that cannot be believed.
        restart: is called with the times before and after the clock went back.
        correct: is called likewise for a correction of the clock.
    """

    def __init__(
        self,
        tolerance: float,
        take: Callable[[Fact], object],
        *,
        warn: Callable[[str], object],
        restart: Callable[[float, float], None] = lambda before, after: None,
        correct: Callable[[float, float], None] | None = None,
    ) -> None:
        self._take, self._warn, self._on_restart, self._on_correct = take, warn, restart, correct
        self.clock = MissionClock(tolerance, self._restart, correct and self._correct)
        self._early: deque[Arrival] = deque(maxlen=8192)
        self._sources: dict[Input, RepeatFilter | None] = {}
        self._silences: dict[Input, Silence] = {}
        self._samplers: dict[tuple[str, Signal], SignalSampler] = {}
        self._trackers: dict[str, GoalTracker] = {}
        self._rescuable: dict[str, GoalTracker] = {}
        self._with_starts: set[str] = set()
        """The robots whose tasks have all been goals, so that with no goal they are idle."""
        self._has_warned = False
        self.deadlines = Deadlines()

    def add_sampler(self, robot: str, signal: Signal, trigger: Trigger) -> None:
        """The robot's raw sources of this signal need one."""
        self._samplers[robot, signal] = SignalSampler(signal, robot, trigger, self._give)

    def add_tasks(self, robot: str, tasks: Iterable[Task], wiring: Wiring) -> GoalTracker:
        """The statuses of the robot's actions need this."""
        tracker = self._trackers[robot] = GoalTracker(robot, tasks, wiring.goals, self._take)
        self._with_starts.add(robot)
        if wiring.has_takeovers:
            self._rescuable[robot] = tracker
        return tracker

    def advance(self, now: float) -> None:
        self.clock.advance(now)
        while self._early and self.clock.has_begun:
            self.receive(self._early.popleft(), early=True)

    def flush(self, until: float) -> None:
        """Pass on what waited for a time up to `until`."""
        self.deadlines.expire_until(until + slack(until))

    def finish(self, until: float) -> None:
        """The recording has ended. Silence is still heard up to `until`."""
        self.flush(until)
        for sampler in self._samplers.values():
            sampler.expire()
        for tracker in self._trackers.values():
            tracker.finish(self.clock.time)

    def receive(self, arrival: Arrival, *, early: bool = False) -> None:
        """Take a message that came at the clock's time. Until that begins, it is held."""
        clock = self.clock
        if not clock.has_begun:
            self._early.append(arrival)
            return
        source, stamp, value, note, origin, goals, latched, _, fact = arrival
        if source not in self._sources:
            gap = source.decoder.repeat_gap if source.decoder else 0.0
            self._sources[source] = RepeatFilter(gap) if gap else None
        time = clock.time if stamp is None else clock.time_of(stamp, latched=latched, early=early)
        if time is None:
            time = self._restamp(source, stamp or 0.0)
        source.newest = time
        if goals:
            tracker = self._trackers[source.robot]
            tracker.on_status(source.action, goals, time)
            self.deadlines.watch(tracker)
            return
        if fact:
            self._give(_at(fact, time, stamp or time))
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
        if isinstance(fact, TaskResult):
            self._with_starts.discard(fact.robot)
        elif isinstance(fact, Intervention) and fact.robot in self._with_starts:
            fact = fact._replace(tasks_have_starts=True)
        self._take(fact)
        if isinstance(fact, Intervention) and fact.robot in self._rescuable:
            self._rescuable[fact.robot].on_intervention(fact.time, fact.value)

    def _drop(self, source: Input, time: float, reason: str, origin: str) -> None:
        """A held signal's next value soon makes up for a dropped one, so that is no event."""
        if source.signal in HELD:
            return
        if note := reason if origin else source.note_drop(time, reason):
            name = origin or source.name
            self._take(Ignored(time, source.signal, source.robot, name, note))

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
        stages: list[Silence | SignalSampler | GoalTracker] = [*self._silences.values()]
        stages += [*self._samplers.values(), *self._trackers.values()]
        for stage in stages:
            stage.shift(leap)
            self.deadlines.watch(stage)
        self._on_correct(before, after)

    def _restart(self, before: float, after: float) -> None:
        for source in self._sources:
            source.restart()
        for sampler in self._samplers.values():
            sampler.restart()
        for tracker in self._trackers.values():
            tracker.restart()
        self._sources, self._silences, self.deadlines = {}, {}, Deadlines()
        self._on_restart(before, after)


def _at(fact: Handover | TaskResult, time: float, stamp: float) -> Fact:
    """The fact at `time`. A task keeps its length, even if its stamp was on another clock."""
    if isinstance(fact, TaskResult) and fact.start is not None:
        start = fact.start if stamp == time else fact.start + time - stamp
        fact = fact._replace(start=start if 0 <= time - start <= MAX_SPAN else None)
    return fact._replace(time=time)
