"""The status sampler and the intervention sampler. One of each serves a whole fleet."""

from typing import Any

from rclpy.node import Node
from trust_msgs.msg import Sample as SampleMessage

from trust_observer.core.facts import Fact
from trust_observer.core.signals import Signal
from trust_observer.ros.diagnostics import PERIOD, Diagnostics
from trust_observer.ros.messages import publisher, set_stamp
from trust_observer.ros.parameters import declare, given
from trust_observer.ros.polling import Poller
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm, steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.input import Arrival
from trust_observer.wiring.input_params import sampler_params
from trust_observer.wiring.parameters import describe
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.settings import ALL
from trust_observer.wiring.settings_file import has_other_evidence
from trust_observer.wiring.topics import FLAGS, SAMPLED

FAST = 20
"""Messages between two rounds of housekeeping from which feedback is read in batches."""
BATCH_SECONDS = (0.1, PERIOD)
"""Feedback is read once in `min_interval`. If that is shorter than these, it is read at once."""


class SamplerNode(Node):
    """Reads one raw signal and publishes the samples that the trigger lets through."""

    def __init__(self, signal: Signal, **options: Any) -> None:
        flag = FLAGS[signal]
        super().__init__(f"{flag}_sampler", **options)
        values = declare(self, sampler_params(signal), known=ALL)
        self._essential = signal is Signal.STATUS and not has_other_evidence(given(self))
        self._signal, wiring = signal, Wiring.of(values)
        self._wirings = wiring.by_robot()
        if wiring.robots:
            del self._wirings[""]
        self._message = SampleMessage()
        self._outputs = {robot: publisher(self, SAMPLED[signal], robot) for robot in self._wirings}
        self._diagnostics, self._poller = Diagnostics(self), Poller(self)
        self._alarm = Alarm(self, self._flush)
        self._live = Timeline(self, wiring.tolerance, self._send, self._restart, self._correct)
        self._by_name: dict[str, TopicInput] = {}
        for robot, own in self._wirings.items():
            self._live.pipeline.add_sampler(robot, signal, own.triggers[signal])
            for settings in own.inputs[signal]:
                name = flag if len(own.inputs[signal]) == 1 else f"{flag} {settings.topic}"
                new = self._by_name[on_robot(robot, name)] = TopicInput(
                    self, signal, settings, self._receive, robot=robot, raw=True, eager=not robot
                )
                self._poller.add(new)
        self.inputs = list(self._by_name.values())
        self._counts = dict.fromkeys(self.inputs, 0)
        self._batched: list[TopicInput] = []
        self._batch_timer: Any = None
        self._alarm.set(FIRST_TICK)
        steady_timer(self, PERIOD, self._keep_house)
        self.get_logger().info(describe(values))

    def _receive(self, arrival: Arrival) -> None:
        self._live.receive(arrival)
        self._set_alarm()

    def _flush(self) -> None:
        self._live.now()
        self._set_alarm()

    def _set_alarm(self) -> None:
        # A ring that comes early only sets the alarm again, and moving it costs a wake-up.
        if not self._live.time:
            self._alarm.set(FIRST_TICK)
        elif (due := self._live.pipeline.deadlines.next) < self._alarm.due:
            self._alarm.set(due)

    def _send(self, sample: Fact) -> None:
        message, has_several = (
            self._message,
            len(self._wirings[sample.robot].inputs[self._signal]) > 1,
        )
        set_stamp(message.header.stamp, sample.time)
        message.header.frame_id = sample.source if has_several else ""
        message.value = float(sample.value)
        self._outputs[sample.robot].publish(message)

    def _correct(self, before: float, after: float) -> None:
        self._alarm.set(after)

    def _restart(self) -> None:
        for own in self.inputs:
            own.restart()
        # A late joiner must not be sent the last mission's samples.
        for robot, stale in self._outputs.items():
            self._outputs[robot] = publisher(self, SAMPLED[self._signal], robot)
            self.destroy_publisher(stale)
        self._alarm.set(FIRST_TICK)

    def _keep_house(self) -> None:
        self._choose_batches()
        self._flush()
        self._poller.poll()
        now = self._live.time
        needed = self._essential and not self._has_other_publishers()
        findings = [
            self._diagnostics.input(name, own, now, needed=needed)
            for name, own in self._by_name.items()
            if not own.source.robot or own.received or own.problem or needed
        ]
        self._diagnostics.publish(now, [self._diagnostics.clock(now), *findings])

    def _has_other_publishers(self) -> bool:
        """Whether outcomes or performance come on our own topics. One robot speaks for a fleet."""
        robot, others = next(iter(self._wirings)), (Signal.PERFORMANCE, Signal.OUTCOME)
        return any(self.count_publishers(on_robot(robot, SAMPLED[other])) for other in others)

    def _choose_batches(self) -> None:
        """An action's feedback may come at 100 Hz, and few of its messages become samples."""
        (shortest, longest), intervals = BATCH_SECONDS, {}
        for own, before in self._counts.items():
            if not own.decoder.reads_feedback:
                continue
            interval = self._wirings[own.source.robot].triggers[self._signal].min_interval
            was_fast = own.received - before >= FAST
            if not was_fast and own in self._batched:  # The clock may be slow or paused.
                own.catch_up_on_feedback(batch=True)
            if own.received - before >= FAST and interval >= shortest and not own.decoder.silence:
                intervals[own] = interval
            self._counts[own] = own.received
        for own in intervals.keys() ^ self._batched:
            own.catch_up_on_feedback(batch=own in intervals)
        self._batched = list(intervals)
        if intervals and not self._batch_timer:
            period = min(*intervals.values(), longest)
            self._batch_timer = self.create_timer(period, self._read_batches)
        elif self._batch_timer and not intervals:
            self.destroy_timer(self._batch_timer)
            self._batch_timer = None

    def _read_batches(self) -> None:
        for own in self._batched:
            own.catch_up_on_feedback(batch=True)
