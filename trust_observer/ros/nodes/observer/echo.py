"""What the observer used, published so that a recording of our topics can be replayed."""

from collections.abc import Sequence
from typing import Any

from rclpy.node import Node
from std_msgs.msg import String

from trust_observer.core.samples import Observation
from trust_observer.core.signals import Signal
from trust_observer.core.steps import step_from
from trust_observer.formats.model_file import GENERAL
from trust_observer.formats.resources import user_path
from trust_observer.formats.run_settings import MODEL_TEXT, RESETS, RESUMED, dump_settings
from trust_observer.formats.text import read_text
from trust_observer.ros.messages import NO_EVENTS, publisher, qos, stamped
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.topics import SETTINGS, USED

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
        self._held: dict[tuple[str, Signal, int], Observation] = {}
        self._settings = node.create_publisher(
            String, SETTINGS, qos(1, latched=True), event_callbacks=NO_EVENTS
        )
        # Most robots have neither held signal, so those publishers wait for a first sample.
        self._outputs = {
            (robot, signal): publisher(node, topic, robot)
            for robot in ("", *robots)
            for signal, topic in USED.items()
            if signal not in _HELD
        }

    def announce(self, values: Values | None = None, *, resumed: bool = False) -> None:
        self._values = values or self._values
        self._run[RESUMED] |= resumed
        announced = {
            name: value for name, value in self._values.items() if name not in _UNANNOUNCED
        }
        self._settings.publish(String(data=dump_settings(announced | self._run)))

    def repeat(self, sample: Observation) -> None:
        """A held signal may be fast, and only its last value in a step counts. That one waits."""
        if sample.signal in _HELD:
            self._held[sample.robot, sample.signal, step_from(sample.time, self._period)] = sample
        elif sample.signal in USED:
            self._publish(sample)

    def flush(self) -> None:
        for sample in self._held.values():
            self._publish(sample)
        self._held.clear()

    def begin_anew(self, reset_at: float | None = None) -> None:
        """A late joiner must not be sent the last mission's samples."""
        self.flush()
        for (robot, signal), stale in self._outputs.items():
            self._outputs[robot, signal] = publisher(self._node, USED[signal], robot)
            self._node.destroy_publisher(stale)
        self._run[RESETS] = [*self._run[RESETS], reset_at][-MOST_RESETS:] if reset_at else []
        self.announce()

    def close(self) -> None:
        if self._node.context.ok():
            self.flush()
        for output in (self._settings, *self._outputs.values()):
            self._node.destroy_publisher(output)

    def _publish(self, sample: Observation) -> None:
        key = sample.robot, sample.signal
        if key not in self._outputs:
            self._outputs[key] = publisher(self._node, USED[sample.signal], sample.robot)
        output = self._outputs[key]
        field = {"trust" if sample.signal is Signal.REPORT else "value": sample.value}
        output.publish(stamped(output.msg_type, sample.time, **field))
