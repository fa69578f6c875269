"""The status sampler and the intervention sampler."""

import math
from collections import Counter
from dataclasses import fields
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import Sample as SampleMessage

from trust_observer.core.observer import AddResult
from trust_observer.core.samples import Sample, Signal
from trust_observer.ros.diagnostics import PERIOD, Diagnostics
from trust_observer.ros.messages import publisher, set_stamp
from trust_observer.ros.parameters import declare, given
from trust_observer.ros.timeline import STEP_BACK, Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm, steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring import settings
from trust_observer.wiring.input_settings import sampler_params
from trust_observer.wiring.parameters import describe, under
from trust_observer.wiring.sampler import Sampler, Trigger
from trust_observer.wiring.settings_file import has_other_evidence
from trust_observer.wiring.topics import FLAGS, SAMPLED


class SamplerNode(Node):
    """Reads one raw signal and publishes the samples that the trigger lets through."""

    def __init__(self, signal: Signal, **options: Any) -> None:
        name = FLAGS[signal]
        super().__init__(f"{name}_sampler", **options)
        self._essential = signal is Signal.STATUS and not has_other_evidence(given(self))
        values = declare(self, sampler_params(signal), known=settings.ALL)
        own = under(name, values)
        self._signal = signal
        self._trigger = Trigger(**{field.name: own[field.name] for field in fields(Trigger)})
        self._sampler = Sampler(self._trigger)
        self._latest: Sample | None = None
        self._fates: Counter[AddResult] = Counter()
        self._message = SampleMessage()
        self._output = publisher(self, SAMPLED[signal])
        self._diagnostics = Diagnostics(self)
        self._alarm = Alarm(self, self._flush)
        self._timeline = Timeline(
            self, values["clock_tolerance"], self._take, self._restart, self._correct
        )
        self.inputs = [TopicInput(self, signal, own, self._timeline.receive)]
        self._alarm.set(FIRST_TICK)
        steady_timer(self, PERIOD, self._keep_house)
        self.get_logger().info(describe(values))

    def _take(self, sample: Sample) -> None:
        latest = self._latest
        if latest and (sample.time < latest.time or sample == latest):
            if latest.time <= self._timeline.time + STEP_BACK or sample == latest:
                # A newer value is known, and what has been sent cannot be taken back.
                self._fates[AddResult.REPEATED if sample == latest else AddResult.TOO_LATE] += 1
                return
            # One stamp from the future must not shut out all that follows it.
            self._sampler = Sampler(self._trigger)
        self._latest = sample
        self._send(self._sampler.offer(sample.time, sample.value))

    def _flush(self) -> None:
        now = self._timeline.now()
        self._send(self._sampler.flush(now))

    def _send(self, samples: list[tuple[float, float]]) -> None:
        for time, self._message.value in samples:
            set_stamp(self._message.header.stamp, time)
            self._output.publish(self._message)
        due = min(self._sampler.deadline or math.inf, self._timeline.next_silence)
        # A ring that comes early only sets the alarm again, and moving it costs a wake-up.
        if due < self._alarm.due or not self._timeline.time:
            self._alarm.set(due if self._timeline.time else FIRST_TICK)

    def _correct(self, before: float, after: float) -> None:
        self._sampler.shift(after - before)
        self._latest = None
        self._alarm.set(after)

    def _restart(self) -> None:
        self._sampler, self._latest = Sampler(self._trigger), None
        self.inputs[0].decoder.restart()
        # A late joiner must not be sent the last mission's samples.
        stale, self._output = self._output, publisher(self, SAMPLED[self._signal])
        self.destroy_publisher(stale)
        self._alarm.set(FIRST_TICK)

    def _keep_house(self) -> None:
        self._flush()
        (source,), now = self.inputs, self._timeline.time
        source.poll()
        needed = self._essential and not any(
            self.count_publishers(SAMPLED[other]) for other in (Signal.PERFORMANCE, Signal.OUTCOME)
        )
        finding = self._diagnostics.input(source, self._timeline, self._fates, needed=needed)
        self._diagnostics.publish(now, [self._diagnostics.clock(now), finding])
