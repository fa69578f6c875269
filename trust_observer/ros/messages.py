"""Between ROS messages and plain numbers, and the QoS of our topics."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Calibration, Estimate, TrustState, Verdict
from trust_observer.core.events import Event
from trust_observer.core.forecast import Forecast, TaskForecast
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import SPECS

try:
    from rclpy import event_handler as events
except ImportError:  # Its name in Humble.
    from rclpy import qos_event as events

NO_EVENTS = events.PublisherEventCallbacks(use_default_callbacks=False)
"""rclpy's default event handlers only log, and each one slows every wake-up of the executor."""
QUEUE = 1024
"""Messages that a subscription holds: a second of a 1 kHz input."""
_EVENT_FIELDS = ("robot", "event", "source", "value", "note", "trust_before", "trust_after")
_LOGGED_FIELDS = ("supervisor", "task", "id", "assisted", "success_chance", "takeover_chance")


def qos(depth: int, *, reliable: bool = True, latched: bool = False) -> QoSProfile:
    return QoSProfile(
        depth=depth,
        reliability=ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
    )


def on_qos_mismatch(callback: Callable[[], object]) -> Any:
    """A subscription's event callbacks, without rclpy's defaults."""
    return events.SubscriptionEventCallbacks(
        incompatible_qos=lambda _: callback(), use_default_callbacks=False
    )


def message_class(name: str) -> Any:
    """The class of `pkg/msg/Name`, `pkg/Name` or `pkg/action/Name_FeedbackMessage`."""
    package, *_, last = name.split("/") if "/" in name else ("", name)
    try:
        if last.endswith("_FeedbackMessage"):
            action = getattr(import_module(f"{package}.action"), last.rpartition("_")[0])
            return action.Impl.FeedbackMessage
        return getattr(import_module(f"{package}.msg"), last)
    except (AttributeError, ImportError, TypeError, ValueError):
        raise InputError(
            f"unknown message type '{name}'; write it as pkg/msg/Name, and source the workspace "
            "that has its package"
        ) from None


def example_of(kind: Any) -> Any:
    """A message with one entry in each array of messages or texts, so that all its fields show."""
    message = kind()
    for name, text in kind.get_fields_and_field_types().items():
        value, inner = getattr(message, name), re.search(r"\w+/[\w/]+|string", text)
        if isinstance(value, list) and not value and inner:
            with suppress(InputError):  # The first message will show it.
                value.append("" if inner[0] == "string" else example_of(message_class(inner[0])))
        elif hasattr(value, "get_fields_and_field_types"):
            setattr(message, name, example_of(type(value)))
    return message


def publisher(node: Node, topic: str, robot: str = "") -> Any:
    """A publisher on one of our topics, for a lone robot or for one of a fleet."""
    spec = SPECS[topic]
    kind = message_class(spec.full_type)
    profile = qos(spec.depth, latched=spec.latched)
    return node.create_publisher(kind, on_robot(robot, topic), profile, event_callbacks=NO_EVENTS)


def subscription(
    node: Node, topic: str, callback: Any, *, raw: bool = False, robot: str = "", group: Any = None
) -> Any:
    """A subscription to one of our topics, as our own nodes publish it."""
    spec = SPECS[topic]
    kind = message_class(spec.full_type)
    profile = qos(QUEUE, latched=spec.latched)
    return node.create_subscription(
        kind, on_robot(robot, topic), callback, profile, raw=raw, callback_group=group
    )


def to_seconds(stamp: Time) -> float:
    return float((stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000)


def set_stamp(stamp: Time, seconds: float) -> None:
    whole = int(seconds)
    carry, stamp.nanosec = divmod(round((seconds - whole) * 1e9), 1_000_000_000)
    stamp.sec = whole + carry


def stamped(kind: Any, time: float, **fields: Any) -> Any:
    message = kind(**fields)
    set_stamp(message.header.stamp, time)
    return message


def fill_estimate(message: Any, estimate: Estimate) -> None:
    set_stamp(message.header.stamp, estimate.time)
    for name, value in zip(Estimate._fields[1:], estimate[1:], strict=True):
        setattr(message, name, value)


def to_estimate(message: Any) -> Estimate:
    *scalars, names, probabilities = (getattr(message, name) for name in Estimate._fields[1:])
    values = to_seconds(message.header.stamp), *scalars, tuple(names), tuple(probabilities)
    return Estimate._make(values)


def fill_calibration(message: Any, time: float, new: Calibration, old: Calibration | None) -> None:
    """`old` is what the message holds. Setting a field is slow, and most of these seldom change."""
    set_stamp(message.header.stamp, time)
    for index, value in enumerate(new):
        if old is None or value != old[index]:
            setattr(message, Calibration._fields[index], value)


def to_calibration(message: Any) -> Calibration:
    state, *rest = (getattr(message, name) for name in Calibration._fields)
    return Calibration._make([TrustState(state), *rest])


def from_event(event: Event) -> Any:
    return stamped(message_class("trust_msgs/TrustEvent"), event.time, **_of(event, _EVENT_FIELDS))


def to_event(message: Any) -> Event:
    return Event(time=to_seconds(message.header.stamp), **_of(message, _EVENT_FIELDS))


def from_logged_event(event: Event) -> Any:
    kind = message_class("trust_msgs/LoggedEvent")
    return kind(event=from_event(event), **_of(event, _LOGGED_FIELDS))


def to_logged_event(message: Any) -> Event:
    return to_event(message.event)._replace(**_of(message, _LOGGED_FIELDS))


def from_task_forecast(own: TaskForecast) -> Any:
    fields = own._asdict() | {"verdict": own.verdict.value}
    return message_class("trust_msgs/TaskForecast")(**fields)


def to_task_forecast(message: Any) -> TaskForecast:
    own = TaskForecast(**_of(message, TaskForecast._fields))
    return own._replace(verdict=Verdict(own.verdict))


def from_forecast(forecast: Forecast) -> Any:
    message = stamped(
        message_class("trust_msgs/TrustForecast"),
        forecast.time,
        pooled=from_task_forecast(forecast.pooled),
        tasks=[from_task_forecast(own) for own in forecast.tasks],
        under_way=list(forecast.under_way),
        known_supervisors=list(forecast.known_supervisors),
        **_of(forecast, ("robot", "supervisor", "last_report")),
    )
    for name in ("last_report_time", "record_began"):
        if not math.isnan(time := getattr(forecast, name)):
            set_stamp(getattr(message, name), time)
    return message


def to_forecast(message: Any) -> Forecast:
    is_rated = not math.isnan(message.last_report)
    return Forecast(
        time=to_seconds(message.header.stamp),
        pooled=to_task_forecast(message.pooled),
        tasks=tuple(map(to_task_forecast, message.tasks)),
        under_way=tuple(message.under_way),
        known_supervisors=tuple(message.known_supervisors),
        last_report_time=to_seconds(message.last_report_time) if is_rated else math.nan,
        record_began=to_seconds(message.record_began),
        **_of(message, ("robot", "supervisor", "last_report")),
    )


def _of(item: Any, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names}
