"""The guide node: calibrations, forecasts and events in, and cues and references out."""

import math
import time
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from std_srvs.srv import Trigger
from trust_msgs.msg import (
    GuideCommand,
    LoggedEvent,
    ReportRequest,
    TrustCalibration,
    TrustEvent,
    TrustForecast,
)

from trust_observer.core.estimate import Z90
from trust_observer.core.events import OUTCOME, TAKEOVER, Event
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.guide import Guide
from trust_observer.ros.batching import Batching, drain
from trust_observer.ros.diagnostics import OK, PERIOD, WARN, Diagnostics, Finding
from trust_observer.ros.messages import (
    publisher,
    subscription,
    to_calibration,
    to_event,
    to_forecast,
    to_logged_event,
    to_seconds,
)
from trust_observer.ros.nodes.guide_settings import GUIDE, read_settings
from trust_observer.ros.nodes.guide_topics import GuideTopics
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm, steady_timer
from trust_observer.wiring import settings
from trust_observer.wiring.fleet import ROBOTS, robot_names
from trust_observer.wiring.parameters import describe
from trust_observer.wiring.topics import GUIDE_COMMAND, GUIDE_SWITCHES, LOG

HEARTBEAT = 1.0
"""Seconds between references when no calibration comes to prompt one."""
GRACE = 0.25
"""The heartbeat waits this much longer after a calibration, so as not to race the next one."""
JUST_AFTER = 0.001
"""A cue is stamped after the step that prompted it, or a replay would let it move that step."""
CATCH_UP = 3.0
"""Real seconds in which latched messages may still be arriving, as each topic connects alone."""


class GuideNode(Node):
    """It acts on each calibration of a lone robot, and reads a fleet's at each heartbeat."""

    inputs = ()
    # Set here because rclpy also destroys a node whose constructor failed.
    _is_running = False

    def __init__(self, **options: Any) -> None:
        super().__init__("guide", **options)
        values = declare(self, [ROBOTS, *GUIDE], known=settings.ALL)
        self._settings = *read_settings(values), robot_names(values)
        self._guide = Guide(*self._settings)
        self._events: list[Event] = []
        self._checked, self._cues_given, self._has_news = -math.inf, 0, False
        self._first_time = math.inf
        self._ready_at: float | None = None
        """The real time at which it has caught up. It is set by the first calibration."""
        self._announce_at = time.monotonic() + CATCH_UP
        self._timeline = Timeline(self, 0.0, lambda sample: None, self._restart)
        self._alarm = Alarm(self, self._on_heartbeat, HEARTBEAT)
        self._diagnostics = Diagnostics(self)
        self._batching = Batching()
        self._batching.on = len(self._guide.inputs) > 1
        self._topics = {
            robot: GuideTopics(
                self,
                robot,
                self._batching,
                on_calibration=self._on_calibration,
                on_forecast=self._on_forecast,
                on_event=self._on_event,
                on_request=self._on_request,
            )
            for robot in self._guide.inputs
        }
        self._log = subscription(self, LOG, self._on_logged_event, group=self._batching)
        self._switches = publisher(self, GUIDE_SWITCHES)
        subscription(self, GUIDE_COMMAND, self._on_command)
        self.create_service(Trigger, "~/reset", self._on_reset)
        steady_timer(self, PERIOD, self._housekeeping)
        self._alarm.set(FIRST_TICK)
        self._publish()
        self._is_running = True
        self.get_logger().info(describe({k: v for k, v in values.items() if ".text." not in k}))

    def destroy_node(self) -> None:
        """The last reference is 0, so that no robot is left with an adjustment."""
        if self._is_running and self.context.ok():
            self._guide = Guide(*self._settings)
            self._guide.allow(cues=False, adjustments=False)
            self._publish()
            # One subscriber that has died must not cost a second for each robot.
            for topics in self._topics.values():
                if not topics.references.wait_for_all_acked(Duration(seconds=1)):
                    break
        super().destroy_node()

    def _on_calibration(self, robot: str, message: TrustCalibration) -> None:
        self._timeline.now()  # A new mission must begin before its first calibration is kept.
        if message.state <= TrustCalibration.STATE_UNDER_TRUST:
            stamp, self._has_news = to_seconds(message.header.stamp), True
            if self._ready_at is None:
                self._join(stamp)
            self._guide.on_calibration(stamp, to_calibration(message), robot)
            if not self._batching.on:
                self._act(GRACE)

    def _join(self, stamp: float) -> None:
        """Before it acts in a mission under way, it must hear what was said and switched there."""
        saw_start = self.get_clock().ros_time_is_active and stamp > self._first_time
        self._ready_at = time.monotonic() + (0.0 if saw_start else CATCH_UP)
        self._guide.awaits_news = not saw_start and bool(
            self.count_publishers(self._log.topic_name)
        )

    def _on_forecast(self, robot: str, message: TrustForecast) -> None:
        self._timeline.now()
        self._guide.on_forecast(to_forecast(message)._replace(robot=robot))

    def _on_logged_event(self, message: LoggedEvent) -> None:
        """Only the log says which task an event is about, and whether that was assisted."""
        if message.event.event in (OUTCOME, TAKEOVER) and message.event.robot in self._topics:
            self._timeline.now()
            self._events.append(to_logged_event(message))

    def _on_event(self, robot: str, message: TrustEvent) -> None:
        self._timeline.now()
        self._events.append(to_event(message)._replace(robot=robot))

    def _on_request(self, robot: str, message: ReportRequest) -> None:
        if now := self._timeline.now():
            self._guide.on_request(now)

    def _on_heartbeat(self) -> None:
        self._read_calibrations()
        self._act()

    def _read_calibrations(self) -> None:
        if self._batching.on:
            drain(topics.calibrations for topics in self._topics.values())

    def _read_events(self) -> None:
        """Topics have no order between them, so those of a calibration's step may still wait."""
        for topics in self._topics.values():
            drain((topics.forecasts, topics.events, topics.requests))
        drain([self._log])

    def _act(self, grace: float = 0.0) -> None:
        self._read_events()
        if not (now := self._timeline.now()):
            return
        self._first_time = min(self._first_time, now)
        if self._ready_at is not None and time.monotonic() >= self._ready_at:
            events, self._events, self._has_news = self._events, [], False
            for event in sorted(events, key=lambda event: event.time):
                # An event from before the clock went back must not outrank all that follow it.
                is_ahead = event.time > now + self._guide.rule.timeout
                self._guide.on_event(event._replace(time=now) if is_ahead else event)
            if advice := self._guide.act(now):
                self._give(advice, now)
        self._publish()
        self._alarm.set(now + HEARTBEAT + grace)

    def _give(self, advice: Advice, now: float) -> None:
        topics, inputs = self._topics[advice.robot], self._guide.inputs[advice.robot]
        stamp = max(now, inputs.stamp + JUST_AFTER)
        topics.give(stamp, advice)
        if self._guide.rule.ask:
            topics.ask(stamp, min(2 * Z90 * inputs.latest[""].trust_stddev, 100.0))
        self._cues_given += 1
        self.get_logger().info(f"cue: {advice.text}")

    def _publish(self) -> None:
        for robot, topics in self._topics.items():
            reference = self._guide.references[robot]
            followed = bool(reference.value) and topics.is_followed()
            adjustment = reference.adjustment(enabled=self._guide.adjustments, followed=followed)
            has_cue = self._guide.standing(robot) is not None
            topics.publish(self._timeline.time, reference.value, adjustment, has_cue=has_cue)

    def _on_command(self, command: GuideCommand) -> None:
        self._timeline.now()
        self._guide.allow(command.cues, command.adjustments)
        for topics in self._topics.values():
            topics.shown = None  # Every command gets an answer.
        self._publish()
        self._announce_switches()

    def _announce_switches(self) -> None:
        guide, self._announce_at = self._guide, math.inf
        self._switches.publish(GuideCommand(cues=guide.cues, adjustments=guide.adjustments))

    def _restart(self) -> None:
        old, self._guide, self._events = self._guide, Guide(*self._settings), []
        self._guide.allow(old.cues, old.adjustments)
        for inputs in old.inputs.values():
            if inputs.forecast:  # It is sent only when it changes.
                self._guide.on_forecast(inputs.forecast)
        self._alarm.set(FIRST_TICK)
        self._publish()

    def _on_reset(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._read_calibrations()  # What still waits is about the supervisor before.
        self._read_events()
        self._restart()
        response.success, response.message = True, "forgot the cues given so far"
        return response

    def _housekeeping(self) -> None:
        now = self._timeline.now()
        if time.monotonic() >= self._announce_at:
            self._announce_switches()
        paused, self._checked = now == self._checked, now
        sources = [topics.calibrations.topic_name for topics in self._topics.values()]
        has_observer = any(map(self.count_publishers, sources))
        if not has_observer:
            for inputs in self._guide.inputs.values():
                inputs.lose_estimate()
        if paused:
            self._while_paused(has_observer)
        level, message = (
            self._status() if has_observer else (WARN, f"no observer publishes {sources[0]}")
        )
        about: dict[str, object] = {
            "cues": self._guide.cues,
            "adjustments": self._guide.adjustments,
        }
        for robot, reference in self._guide.references.items():
            about[f"{robot} reference".lstrip()] = reference.value
        about["cues given"] = self._cues_given
        findings = [self._diagnostics.clock(now), Finding("guide", level, message, about)]
        self._diagnostics.publish(now, findings)

    def _while_paused(self, has_observer: bool) -> None:
        """A simulated clock may never go on, so its last step and a return to 0 do not wait."""
        self._read_calibrations()
        if self._has_news:
            self._act()
        moved = [reference for reference in self._guide.references.values() if reference.value]
        if moved and not (has_observer and self._guide.adjustments):
            for reference in moved:
                reference.move(PERIOD, enabled=False)
            self._publish()

    def _status(self) -> tuple[bytes, str]:
        guide = self._guide
        problems = {robot: own.problem for robot, own in guide.inputs.items() if own.problem}
        if len(problems) == len(guide.inputs):
            return WARN, next(iter(problems.values()))
        notes = ["backing off: cues do not help" if guide.backing_off else "guiding"]
        for robot, topics in self._topics.items():
            if guide.references[robot].value and not topics.is_followed():
                notes.append(f"nothing on the robot subscribes to {topics.references.topic_name}")
                break
        if problems:
            robot, problem = next(iter(problems.items()))
            others = f" and {len(problems) - 1} more" if len(problems) > 1 else ""
            notes.append(f"not yet for {robot}{others}: {problem}")
        return OK, "; ".join(notes)
