"""What the observer publishes about one robot."""

import math
from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import ReportRequest, TrustCalibration, TrustEstimate
from trust_msgs.srv import GetForecast

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.events import Event
from trust_observer.core.forecast import Forecast
from trust_observer.ros.messages import (
    fill_calibration,
    fill_estimate,
    from_event,
    from_forecast,
    from_task_forecast,
    publisher,
    stamped,
)
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import (
    CALIBRATION,
    ESTIMATE,
    EVENT,
    FORECAST,
    GET_FORECAST,
    REQUEST,
)

UNKNOWN_PERIOD = 30.0
"""Seconds between calibration messages while there is no deserved trust to compare with."""
_TOPICS = ESTIMATE, CALIBRATION, EVENT, REQUEST, FORECAST


class ObserverOutputs:
    """Messages are slow to build in Python, so those of every step are kept and refilled."""

    def __init__(self, node: Node, robot: str, forecast: Callable[[str], Forecast]) -> None:
        self._node, self._robot, self._forecast = node, robot, forecast
        self._publishers = {name: publisher(node, name, robot) for name in _TOPICS}
        self._service = node.create_service(
            GetForecast, on_robot(robot, GET_FORECAST), self._answer
        )
        self._estimate, self._calibration = TrustEstimate(), TrustCalibration()
        self._held: Calibration | None = None
        self._unknown_since = -math.inf
        self._last_forecast: Forecast | None = None
        self._forecast_for: tuple[Any, ...] = ()

    def publish(self, estimate: Estimate) -> None:
        fill_estimate(self._estimate, estimate)
        self._publishers[ESTIMATE].publish(self._estimate)
        calibration, time = estimate.calibration, estimate.time
        if not math.isnan(calibration.deserved):
            self._unknown_since = -math.inf
        elif 0 <= time - self._unknown_since < UNKNOWN_PERIOD:
            return
        else:
            self._unknown_since = time
        fill_calibration(self._calibration, time, calibration, self._held)
        self._held = calibration
        self._publishers[CALIBRATION].publish(self._calibration)

    def renew_forecast(self, estimate: Estimate | None, *, has_news: bool) -> None:
        """Publish the forecast if it has changed, through a fact or as the estimate has drifted."""
        drifted = (estimate.verdict, round(estimate.trust)) if estimate else self._forecast_for
        if self._last_forecast and not has_news and drifted == self._forecast_for:
            return
        self._forecast_for, new, last = drifted, self._forecast(self._robot), self._last_forecast
        if last is None or repr(new[1:]) != repr(last[1:]):
            self._last_forecast = new
            self._publishers[FORECAST].publish(from_forecast(new))

    def announce(self, event: Event) -> None:
        self._publishers[EVENT].publish(from_event(event))

    def ask(self, estimate: Estimate) -> None:
        width = estimate.upper - estimate.lower
        request = stamped(ReportRequest, estimate.time, interval_width=width)
        self._publishers[REQUEST].publish(request)

    def begin_anew(self) -> None:
        """A late joiner must not be sent the last mission's events."""
        stale, self._last_forecast = self._publishers[EVENT], None
        self._publishers[EVENT] = publisher(self._node, EVENT, self._robot)
        self._node.destroy_publisher(stale)

    def close(self) -> None:
        self._node.destroy_service(self._service)
        for output in self._publishers.values():
            self._node.destroy_publisher(output)

    def _answer(self, request: GetForecast.Request, response: GetForecast.Response) -> Any:
        own = self._forecast(self._robot).of(request.task)
        response.forecast = from_task_forecast(own)
        return response
