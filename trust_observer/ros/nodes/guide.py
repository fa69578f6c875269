"""The guide node: calibration in, and cues and a reference out."""

import math
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from std_srvs.srv import Trigger
from trust_msgs.msg import (
    GuideCommand,
    ReportRequest,
    Sample,
    TrustAdjustment,
    TrustCalibration,
    TrustCue,
)

from trust_observer.core.estimate import Z90
from trust_observer.core.samples import Signal
from trust_observer.guidance.guide import Guide
from trust_observer.ros.diagnostics import OK, PERIOD, WARN, Diagnostics, Finding
from trust_observer.ros.messages import (
    publisher,
    stamped,
    subscription,
    to_calibration,
    to_seconds,
)
from trust_observer.ros.nodes.guide_settings import GUIDE, read_settings
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm, steady_timer
from trust_observer.wiring import settings
from trust_observer.wiring.parameters import describe
from trust_observer.wiring.topics import (
    ADJUSTMENT,
    CALIBRATION,
    GUIDE_COMMAND,
    REFERENCE,
    REQUEST,
    SAMPLED,
)

HEARTBEAT = 1.0
"""Seconds between references when no calibration comes to prompt one."""
GRACE = 0.25
"""So that the heartbeat does not race the next step's calibration."""
JUST_AFTER = 0.001
"""A cue is stamped after the step that prompted it, or a replay would let it move that step."""


class GuideNode(Node):
    inputs = ()
    # Set here because rclpy also destroys a node whose constructor failed.
    _references: Any = None

    def __init__(self, **options: Any) -> None:
        super().__init__("guide", **options)
        values = declare(self, GUIDE, known=settings.ALL)
        self._rule, self._wording = read_settings(values)
        self._guide = Guide(self._rule, self._wording)
        self._stamp = self._checked = -math.inf
        self._width = math.nan
        self._shown: dict[str, Any] = {}
        self._count = 0
        self._timeline = Timeline(self, 0.0, lambda sample: None, self._restart)
        self._alarm = Alarm(self, self._act, HEARTBEAT)
        self._diagnostics = Diagnostics(self)
        self._cues = publisher(self, SAMPLED[Signal.CUE])
        self._requests = publisher(self, REQUEST)
        self._adjustments = publisher(self, ADJUSTMENT)
        self._references = publisher(self, REFERENCE)
        self._source = subscription(self, CALIBRATION, self._hear).topic_name
        subscription(self, GUIDE_COMMAND, self._obey)
        self.create_service(Trigger, "~/reset", self._on_reset)
        steady_timer(self, PERIOD, self._keep_house)
        self._alarm.set(FIRST_TICK)
        self._publish()
        self.get_logger().info(describe({k: v for k, v in values.items() if ".text." not in k}))

    def destroy_node(self) -> None:
        """The last reference is 0, so that a robot is not left with an adjustment."""
        if self._references and self.context.ok():
            self._guide.allow(cues=False, adjustments=False)
            self._guide.reference = 0.0
            self._publish()
            self._references.wait_for_all_acked(Duration(seconds=1))
        super().destroy_node()

    def _hear(self, message: TrustCalibration) -> None:
        self._timeline.now()  # A new mission must begin before its first calibration is kept.
        if message.state <= TrustCalibration.STATE_UNDER_TRUST:
            self._stamp = to_seconds(message.header.stamp)
            self._width = min(2 * Z90 * message.trust_stddev, 100.0)
            self._guide.hear(self._stamp, to_calibration(message))
            self._act(GRACE)

    def _act(self, grace: float = 0.0) -> None:
        if not (now := self._timeline.now()):
            return
        if cue := self._guide.act(now):
            stamp = max(now, self._stamp + JUST_AFTER)
            self._cues.publish(stamped(TrustCue, stamp, **cue._asdict()))
            if self._guide.asks:
                self._requests.publish(stamped(ReportRequest, stamp, interval_width=self._width))
            self._count += 1
            self.get_logger().info(f"cue: {cue.text}")
        self._publish()
        self._alarm.set(now + HEARTBEAT + grace)

    def _publish(self) -> None:
        guide, now = self._guide, self._timeline.time
        self._references.publish(stamped(Sample, now, value=guide.reference))
        shown = {"reference": guide.reference, "reason": guide.reason, "enabled": guide.adjustments}
        if shown != self._shown:
            self._shown = shown
            self._adjustments.publish(stamped(TrustAdjustment, now, **shown))

    def _obey(self, command: GuideCommand) -> None:
        self._timeline.now()
        self._guide.allow(command.cues, command.adjustments)
        self._shown = {}  # Every command gets an answer.
        self._publish()

    def _restart(self) -> None:
        old, self._guide = self._guide, Guide(self._rule, self._wording)
        self._guide.allow(old.cues, old.adjustments)
        self._alarm.set(FIRST_TICK)
        self._publish()

    def _on_reset(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._restart()
        response.success, response.message = True, "forgot the cues given so far"
        return response

    def _keep_house(self) -> None:
        now, observers = self._timeline.now(), self.count_publishers(self._source)
        guide, paused, self._checked = self._guide, now == self._checked, now
        if not observers:
            guide.lose_estimate()
        if paused and guide.reference and not (observers and guide.adjustments):
            # A simulated clock may never go on, so the return to 0 does not wait for it.
            guide.steer(PERIOD)
            self._publish()
        level, message = OK, "backing off: cues do not help" if guide.backing_off else "guiding"
        if not observers:
            level, message = WARN, f"no observer publishes {self._source}"
        elif problem := guide.problem:
            level, message = WARN, problem
        about = {
            "cues": guide.cues,
            "adjustments": guide.adjustments,
            "reference": guide.reference,
            "cues given": self._count,
        }
        findings = [self._diagnostics.clock(now), Finding("guide", level, message, about)]
        self._diagnostics.publish(now, findings)
