"""What the observer used, published so that a recording of our topics can be replayed."""

import json
import time
from collections.abc import Sequence
from typing import Any

from rclpy.node import Node
from std_msgs.msg import String

from trust_observer.core.events import Event
from trust_observer.core.facts import Fact, HeldSample, Ignored
from trust_observer.core.signals import Signal
from trust_observer.core.steps import JUST_AFTER, step_from
from trust_observer.formats.facts import UsedFact, dump_used_fact
from trust_observer.formats.model_file import GENERAL
from trust_observer.formats.resources import user_path
from trust_observer.formats.run_settings import (
    BEGAN,
    MODEL_TEXT,
    RECORD,
    RESETS,
    RESUMED,
    dump_settings,
)
from trust_observer.formats.text import read_text
from trust_observer.ros.messages import from_logged_event, publisher, stamped
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.topics import LOG, SETTINGS, USED, USED_FACT

MOST_RESETS = 256
_HELD = (Signal.PERFORMANCE, Signal.RELIABILITY)
_UNANNOUNCED = ("autostart", "state_file")


class ObserverEcho:
    def __init__(self, node: Node, model: str, period: float, robots: Sequence[str]) -> None:
        self._node, self._period = node, period
        self._run: dict[str, Any] = {RESETS: [], RESUMED: False}
        if (file := user_path(model or GENERAL)).is_file():
            self._run |= {"model": str(file.absolute()), MODEL_TEXT: read_text(file)}
        self._values: Values = {}
        self._began, self._count = time.time(), 0
        self._held: dict[tuple[str, Signal, int], Fact] = {}
        self._settings = publisher(node, SETTINGS)
        self._shared = {topic: publisher(node, topic) for topic in (USED_FACT, LOG)}
        # Most robots have neither held signal, so those publishers wait for a first sample.
        self._outputs = {
            (robot, signal): publisher(node, topic, robot)
            for robot in ("", *robots)
            for signal, topic in USED.items()
            if signal not in _HELD
        }

    def begin(self, record: float, now: float | None) -> None:
        """A run has begun, with the record of this name. With no time, its clock is a new one."""
        self._run |= {RECORD: record, BEGAN: now}
        self.announce()

    def announce(self, values: Values | None = None, *, resumed: bool = False) -> None:
        self._values = values or self._values
        self._run[RESUMED] |= resumed
        announced = {
            name: value for name, value in self._values.items() if name not in _UNANNOUNCED
        }
        self._settings.publish(String(data=dump_settings(announced | self._run)))

    def repeat(self, fact: Fact, now: float, counts_from: float | None) -> None:
        """A held signal may be fast, and only its last value in a step counts. That one waits."""
        if not isinstance(fact, HeldSample):
            heard = now + JUST_AFTER * (now in self._run[RESETS][-1:])
            used = UsedFact(fact, heard, self._began, self._count, counts_from)
            self._shared[USED_FACT].publish(String(data=json.dumps(dump_used_fact(used))))
            self._count += 1
            if fact.signal in USED and not isinstance(fact, Ignored):
                self._publish(fact)
        elif fact.signal in _HELD:
            self._held[fact.robot, fact.signal, step_from(fact.time, self._period)] = fact

    def log(self, event: Event) -> None:
        self._shared[LOG].publish(from_logged_event(event))

    def flush(self) -> None:
        for sample in self._held.values():
            self._publish(sample)
        self._held.clear()

    def drop_backlog(self) -> None:
        """A late joiner must not be sent what has been published so far."""
        self.flush()
        for (robot, signal), stale in self._outputs.items():
            self._outputs[robot, signal] = publisher(self._node, USED[signal], robot)
            self._node.destroy_publisher(stale)
        for topic, stale in self._shared.items():
            self._shared[topic] = publisher(self._node, topic)
            self._node.destroy_publisher(stale)

    def begin_anew(self, reset_at: float | None = None) -> None:
        self.drop_backlog()
        self._began, self._count = time.time(), 0
        self._run[RESETS] = [*self._run[RESETS], reset_at][-MOST_RESETS:] if reset_at else []
        self.announce()

    def close(self) -> None:
        if self._node.context.ok():
            self.flush()
        for output in (self._settings, *self._shared.values(), *self._outputs.values()):
            self._node.destroy_publisher(output)

    def _publish(self, sample: Fact) -> None:
        assert sample.signal
        key = sample.robot, sample.signal
        if key not in self._outputs:
            self._outputs[key] = publisher(self._node, USED[sample.signal], sample.robot)
        output = self._outputs[key]
        field = {"trust" if sample.signal is Signal.REPORT else "value": sample.value}
        output.publish(stamped(output.msg_type, sample.time, **field))
