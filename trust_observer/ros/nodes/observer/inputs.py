"""The observer's subscriptions, and what they must not hear again after a reset."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from rclpy.node import Node

from trust_observer.core.facts import Fact
from trust_observer.core.observer import AddResult
from trust_observer.core.signals import EVENTS, HELD, Signal
from trust_observer.core.steps import JUST_AFTER
from trust_observer.ros.action_input import ActionInput
from trust_observer.ros.diagnostics import OK, Diagnostics, Finding
from trust_observer.ros.list_input import ListInput
from trust_observer.ros.nodes.observer.last_reset import LastReset, remove_note
from trust_observer.ros.nodes.observer.task_inputs import TaskInputs
from trust_observer.ros.notes import note_path
from trust_observer.ros.own_input import OwnInput, SupervisorInput
from trust_observer.ros.polling import Poller
from trust_observer.ros.subscriber import Subscriber
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.own_messages import read_supervisor, read_task_result
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.routes import Wiring, source_name
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED, SPECS, SUPERVISOR, TASK_RESULT

_Subscriber = TopicInput | ActionInput | ListInput | OwnInput
_EVIDENCE = {Signal.PERFORMANCE, Signal.OUTCOME}


class ObserverInputs:
    def __init__(self, node: Node, values: Values, live: Timeline) -> None:
        self._node, self._live, self._clock = node, live, node.get_clock()
        self._note = note_path(
            "reset", node.context.get_domain_id(), node.get_fully_qualified_name()
        )
        self._reset = LastReset.load(self._note)
        whole = Wiring.of(values)
        for stray in whole.strays():
            node.get_logger().warning(stray)
        self._wirings = whole.by_robot()
        self._poller = Poller(node)
        self._by_robot: dict[str, dict[str, _Subscriber]] = defaultdict(dict)
        """Each robot's inputs, by the names of their diagnostics."""
        self._held: list[TopicInput] = []
        self._tasks = TaskInputs(node, live, self._keep)
        # A reset keeps who is on duty, so this input stands apart from the robots'.
        self._supervisor = SupervisorInput(
            node, Input(Signal.REPORT, SUPERVISOR), read_supervisor, live.receive
        )
        self._poller.add(self._supervisor)
        try:
            for robot, wiring in self._wirings.items():
                self._add_signals(robot, wiring)
                self._tasks.add(robot, wiring)
            self.poll()
        except Exception:
            self.close()
            raise

    def poll(self) -> bool:
        """Follow the graph. Returns whether a subscription had to change."""
        if not self._tasks.follows_the_graph:
            return self._poller.poll()
        topics = dict(self._node.get_topic_names_and_types())
        self._tasks.poll(topics)
        return self._poller.poll(topics)

    def catch_up(self, *, running: bool) -> None:
        """A held signal counts by its stamps, so it can wait for the step that needs it.

        That takes a mission under way, good stamps, and a clock that does not pause.
        """
        steady = running and not self._clock.ros_time_is_active
        for held in self._held:
            held.catch_up(batch=steady and not held.source.restamped)

    def count(self, sample: Fact, result: AddResult) -> None:
        """Note for the diagnostics what became of a sample."""
        assert sample.signal
        inputs = self._by_robot[sample.robot]
        named = (own for own in inputs.values() if own.source.name == sample.source)
        if own := next(named, inputs.get(FLAGS[sample.signal])):
            own.source.results[result] += 1

    def findings(self, diagnostics: Diagnostics, *, needs_interventions: bool) -> Iterator[Finding]:
        """Of a fleet's many inputs, those that are neither used nor needed are left out."""
        has_reports = any(own.received for own in self._all() if own.source.signal is Signal.REPORT)
        for robot, inputs in self._by_robot.items():
            heard = {own.source.signal for own in inputs.values() if own.received}
            needed = {
                Signal.STATUS: not (heard & _EVIDENCE or self._wirings[robot].has_other_evidence),
                Signal.INTERVENTION: needs_interventions,
                Signal.REPORT: not (has_reports or robot),
            }
            # One wiring file may name more actions than a robot has.
            tasks = [own for name, own in inputs.items() if name.startswith(("action ", "tasks "))]
            has_results = robot and TASK_RESULT in inputs and inputs[TASK_RESULT].received
            is_unserved = not (has_results or any(own.publishers for own in tasks))
            for name, own in inputs.items():
                is_needed = is_unserved if own in tasks else needed.get(own.source.signal, False)
                if robot and not (own.received or own.problem or is_needed or own in tasks):
                    continue
                full_name = f"{robot}/{name}" if robot else name
                finding = diagnostics.input(full_name, own, self._live.time, needed=is_needed)
                is_helper = own.source.action and own not in tasks
                yield finding._replace(level=OK) if is_helper and not own.problem else finding

    def dump(self) -> dict[str, Any]:
        """What the state file must keep of the inputs, as JSON data."""
        return self._live.pipeline.dump() | {"last_handover": self._supervisor.newest}

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Go on from what `dump` gave. With no keys, drop what an earlier call restored."""
        self._live.pipeline.restore(saved)
        self._supervisor.newest = saved.get("last_handover", self._supervisor.newest)

    def mark_reset(self) -> None:
        """The robot's own assessment of itself is no part of a person, so it is still heard."""
        until = {s.value: self._live.time for s in Signal if s is not Signal.RELIABILITY}
        for source in (own.source for own in self._all()):
            if (name := source.signal.value) in until:
                until[name] = max(until[name], source.newest)
        self._live.pipeline.repeat_starts(self._live.time + JUST_AFTER)
        self._reset = LastReset(until, self._publishers(own for own in self._all() if own.received))
        self._reset.save(self._note)

    def forget_reset(self) -> None:
        self._reset = None
        remove_note(self._note)

    def restart(self) -> None:
        """The clock has gone back, so earlier stamps and goals will come again."""
        self.forget_reset()
        for own in self._all():
            own.restart()

    def close(self) -> None:
        self._supervisor.close()
        for own in self._all():
            own.close()

    def _all(self) -> Iterator[_Subscriber]:
        return (own for inputs in self._by_robot.values() for own in inputs.values())

    def _add_signals(self, robot: str, wiring: Wiring) -> None:
        is_about_fleet = not robot and len(self._wirings) > 1
        for signal in [Signal.REPORT] if is_about_fleet else SAMPLED:
            ours = InputSettings(SAMPLED[signal])
            inputs = (ours,) if signal in RAW else wiring.inputs.get(signal, (ours,))
            for settings in inputs:
                name = FLAGS[signal] if len(inputs) == 1 else f"{FLAGS[signal]} {settings.topic}"
                self._add_topic(robot, name, signal, settings)
            if signal is Signal.REPORT:
                self._add_topic(robot, "console reports" if inputs else FLAGS[signal], signal, ours)
        if not is_about_fleet:
            source = Input(Signal.OUTCOME, TASK_RESULT, robot=robot)
            receive = partial(self._receive, TASK_RESULT)
            self._keep(TASK_RESULT, OwnInput(self._node, source, read_task_result, receive))

    def _add_topic(self, robot: str, name: str, signal: Signal, settings: InputSettings) -> None:
        wiring, spec = self._wirings[robot], SPECS.get(settings.topic)
        sampled = wiring.inputs[signal] if signal in RAW else ()
        new = TopicInput(
            self._node,
            signal,
            settings,
            partial(self._receive, name),
            robot=robot,
            name=wiring.source_of(signal, robot) if sampled else "",
            origins=[source_name(robot, own.topic) for own in sampled if len(sampled) > 1],
            latched=bool(spec and spec.latched),
            eager=not robot or signal not in HELD,
            with_dropped=True,
        )
        # A goal's outcome can depend on a takeover, so that must not wait.
        is_urgent = signal is Signal.INTERVENTION and (wiring.actions or wiring.goals.lists)
        if self._keep(name, new) and signal not in (*EVENTS, Signal.REPORT) and not is_urgent:
            self._held.append(new)

    def _keep(self, name: str, new: _Subscriber) -> bool:
        """Returns whether it was kept. It is not if the robot has the same input already."""
        inputs, signal = self._by_robot[new.source.robot], new.source.signal
        if any((own.source.signal, own.topic) == (signal, new.topic) for own in inputs.values()):
            new.close()
            return False
        inputs[new.topic if name in inputs else name] = new
        self._poller.add(new)
        return True

    def _receive(self, name: str, arrival: Arrival) -> None:
        reset, source = self._reset, arrival.source
        if not (
            reset
            and arrival.latched
            and reset.may_cover(source.signal, arrival.stamp, backlog=arrival.backlog)
            and self._publishers([self._by_robot[source.robot][name]]) & set(reset.publishers)
        ):
            self._live.receive(arrival)

    def _publishers(self, inputs: Iterable[Subscriber]) -> set[str]:
        topics = (own.topic for own in inputs)
        found = (info for t in topics for info in self._node.get_publishers_info_by_topic(t))
        return {bytes(info.endpoint_gid).hex() for info in found}
