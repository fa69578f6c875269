"""What an observer published of its own run: its settings, and the facts that it took."""

import json
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable
from typing import Any

from trust_observer.core import events
from trust_observer.core.facts import Break, Fact, Handover, Intervention
from trust_observer.core.signals import Signal
from trust_observer.formats.facts import read_used_fact
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.channels import HEADER, Channel, Detail, Relabel

_EVENTS = {
    Signal.OUTCOME: events.OUTCOME,
    Signal.INTERVENTION: events.TAKEOVER,
    Signal.REPORT: events.REPORT,
    Signal.CUE: events.CUE,
}


class SettingsChannel(Channel):
    """`trust/settings`. It gives no rows."""

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self.recorded = RecordedSettings()

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        self.recorded.add(message.data)
        return ()


class FactChannel(Channel):
    """`trust/used/fact`. A row's `HEADER` is when the observer heard its fact."""

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._numbers: dict[float, set[int]] = defaultdict(set)
        self.counts: Counter[tuple[str, Signal | None]] = Counter()
        """By `subject_of` each fact."""

    @property
    def missing(self) -> int:
        """How many facts the recorder did not get, of those before its last."""
        return sum(max(numbers) + 1 - len(numbers) for numbers in self._numbers.values())

    def restart(self) -> None:
        self._numbers.clear()

    def _add(self, time: float, order: int, header: float, message: Any) -> None:
        try:
            used = read_used_fact(json.loads(message.data))
        except ValueError:  # Its number is then missing. A later release may add kinds of fact.
            return
        if used.number not in (numbers := self._numbers[used.run]):
            numbers.add(used.number)
            self.counts[subject_of(used.fact)] += 1
            detail = self._add_detail(fact=used.fact, stamp=used.fact.time, latched=True)
            self.rows.pending.extend((time, order, used.heard, 0.0, detail))

    def about(self, subjects: Collection[tuple[str, Signal | None]]) -> Channel:
        """Only the facts about these robots' signals."""

        def relabel(stamp: float, value: float, detail: Detail) -> Detail | None:
            fact = detail["fact"]
            if isinstance(fact, Intervention) and (fact.robot, Signal.OUTCOME) not in subjects:
                detail = {**detail, "fact": fact._replace(tasks_have_starts=False)}
            return detail if subject_of(fact) in subjects else None

        return self.relabelled(relabel)


def subject_of(fact: Fact) -> tuple[str, Signal | None]:
    """The robot and the signal whose inputs gave a fact. A handover and a break have no signal."""
    return fact.robot, None if isinstance(fact, Handover | Break) else fact.signal or Signal.OUTCOME


class EventChannel(Channel):
    """`trust/event`, which explains the numbers of a recording that has no `trust/used/fact`.

    The events that were ignored are its rows.
    """

    sets_clock = False

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._counted: list[tuple[str, float, float, Detail]] = []

    def _add(self, time: float, order: int, header: float, message: Any) -> None:
        detail = {"note": message.note, "origin": message.source}
        if message.event == events.IGNORED:
            self.rows.pending.extend(
                (time, order, header, float("nan"), self._add_detail(**detail))
            )
        else:
            self._counted.append((message.event, header, message.value, detail))

    def as_announced(self, signal: Signal) -> Relabel:
        """Gives what the observer used the source and the note that its event had."""
        details: dict[tuple[float, float], deque[Detail]] = defaultdict(deque)
        for kind, stamp, value, detail in self._counted:
            if kind == _EVENTS.get(signal):
                details[stamp, value].append(detail)
        return lambda stamp, value, own: (
            found.popleft() if (found := details.get((stamp, value))) else own
        )

    def ignored(
        self, read_anew: Collection[str], reports: Iterable[tuple[str, Channel]]
    ) -> Channel:
        """The ignored events, but for those that a replay gives by itself.

        Those are of the sources that are `read_anew`, and of reports that a later one replaced.
        """
        used = {
            (name, stamp)
            for name, channel in reports
            for block in channel.rows.blocks()
            for stamp in block[:, HEADER].tolist()
        }

        def relabel(stamp: float, value: float, detail: Detail) -> Detail | None:
            origin = detail["origin"]
            return None if origin in read_anew or (origin, stamp) in used else detail

        return self.relabelled(relabel)
