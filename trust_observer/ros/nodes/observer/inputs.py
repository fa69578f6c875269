"""The observer's subscriptions, and what they must not hear again after a reset."""

from collections.abc import Iterable, Iterator
from functools import partial

from rclpy.node import Node

from trust_observer.core.samples import EVENTS, Signal
from trust_observer.ros.nodes.observer.last_reset import LastReset, note_path, remove_note
from trust_observer.ros.timeline import Arrival, Timeline
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.parameters import Values, under
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED, SPECS
from trust_observer.wiring.wire import Wire


class ObserverInputs:
    def __init__(self, node: Node, values: Values, timeline: Timeline) -> None:
        self._node, self._timeline = node, timeline
        self._note = note_path(node.get_fully_qualified_name(), node.context.get_domain_id())
        self._reset = LastReset.load(self._note)
        self.by_name: dict[str, TopicInput] = {}
        """By the name of each one's diagnostic."""
        try:
            for name, signal, settings in self._plan(values):
                topic = settings["topic"]
                latched = "action" in settings or (topic in SPECS and SPECS[topic].latched)
                receive = partial(self._receive, name)
                source = TopicInput(node, signal, settings, receive, latched=latched)
                if any(_same(source, other) for other in self.by_name.values()):
                    source.close()
                else:
                    self.by_name[name] = source
        except Exception:
            self.close()
            raise
        self._clock = node.get_clock()
        self._held = [s for s in self.by_name.values() if s.signal not in (*EVENTS, Signal.REPORT)]

    def catch_up(self, *, running: bool) -> None:
        """A held signal counts by its stamps, so it can wait for the step that needs it.

        That takes a mission under way, good stamps, and a clock that does not pause.
        """
        steady, restamped = running and not self._clock.ros_time_is_active, self._timeline.restamped
        for source in self._held:
            source.catch_up(batch=steady and not restamped[source.signal])

    def mark_reset(self) -> None:
        """The robot's own assessment of itself is no part of a person, so it is still heard."""
        now, newest = self._timeline.time, self._timeline.newest
        until = {s.value: max(now, newest[s]) for s in Signal if s is not Signal.RELIABILITY}
        heard = (source for source in self.by_name.values() if source.received)
        self._reset = LastReset(until, self._publishers(heard))
        self._reset.save(self._note)

    def forget_reset(self) -> None:
        self._reset = None
        remove_note(self._note)

    def restart(self) -> None:
        """The clock has gone back, so earlier stamps and goals will come again."""
        self.forget_reset()
        for source in self.by_name.values():
            source.decoder.restart()

    def close(self) -> None:
        for source in self.by_name.values():
            source.close()

    def _plan(self, values: Values) -> Iterator[tuple[str, Signal, Values]]:
        for signal, topic in SAMPLED.items():
            own = {} if signal in RAW else under(FLAGS[signal], values)
            yield FLAGS[signal], signal, {"topic": topic} | own
        if values["reports.topic"] != SAMPLED[Signal.REPORT]:
            yield "console reports", Signal.REPORT, {"topic": SAMPLED[Signal.REPORT]}
        for wire in map(Wire.of_action, values["outcome.actions"]):
            yield f"action {wire.action}", Signal.OUTCOME, vars(wire)

    def _receive(self, name: str, arrival: Arrival) -> None:
        reset, source = self._reset, self.by_name[name]
        if not (
            reset
            and arrival.latched
            and reset.may_cover(arrival.signal, arrival.stamp, backlog=arrival.backlog)
            and self._publishers([source]).intersection(reset.publishers)
        ):
            self._timeline.receive(arrival)

    def _publishers(self, sources: Iterable[TopicInput]) -> set[str]:
        topics = (source.topic for source in sources)
        found = (info for t in topics for info in self._node.get_publishers_info_by_topic(t))
        return {bytes(info.endpoint_gid).hex() for info in found}


def _same(one: TopicInput, other: TopicInput) -> bool:
    return (one.signal, one.topic) == (other.signal, other.topic)
