"""The topics that tell of tasks. Each passes its messages to the adapter that the node uses."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from trust_observer.recordings.bags.channels import ORDER, Channel, Detail
from trust_observer.wiring.clock import BACKLOG_SECONDS
from trust_observer.wiring.tasks.action_result import result_news
from trust_observer.wiring.tasks.action_status import StatusReader, read_actionlib_result
from trust_observer.wiring.tasks.feedback import feedback_news, goal_of_feedback
from trust_observer.wiring.tasks.news import News
from trust_observer.wiring.tasks.task_list import ListReader, TaskList

SERVICE_EVENT = "/_service_event"
_OF_THE_CLIENT = (0, 3)
"""The events of a request that was sent, and of a response that was received."""


class NewsChannel(Channel):
    """It has a row for each message that says something new of a task."""

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        news = self._news(message)
        return [(0.0, self._add_detail(news=news))] if news else ()

    def _news(self, message: Any) -> Sequence[News]:
        raise NotImplementedError


class GoalChannel(NewsChannel):
    """An action's status."""

    def __init__(self, topic: str, *, reads_bytes: bool) -> None:
        super().__init__(topic)
        self.reads_bytes, self._reader = reads_bytes, StatusReader()

    def restart(self) -> None:
        self._reader = StatusReader()

    def _news(self, message: Any) -> Sequence[News]:
        return self._reader.read(message)


class FeedbackChannel(NewsChannel):
    """An action's feedback shows that a goal was under way before any status was recorded."""

    reads_bytes, sets_clock = True, False

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._goals: set[bytes] = set()

    def before(self, status: Channel) -> Channel:
        """Only the feedback of the goals in the first status. Later goals need none."""
        first = {news.id for news in status.details[1]["news"] if news.is_first}
        earlier = next(self.rows.blocks())[:, ORDER] < next(status.rows.blocks())[0, ORDER]
        kept = [own for own in self.details[1 : earlier.sum() + 1] if own["news"][0].id in first]
        return self.relabelled(lambda stamp, value, detail: detail if detail in kept else None)

    def _news(self, message: Any) -> Sequence[News]:
        if (goal := goal_of_feedback(message)) in self._goals:
            return ()
        self._goals.add(goal)
        return (feedback_news(message),)


class ResultChannel(NewsChannel):
    """A ROS 1 action's results. Each also says how its goal ended."""

    def beside_status(self) -> Channel:
        """Only the results. The status shows each end too, and with it the goals around it."""

        def relabel(stamp: float, value: float, detail: Detail) -> Detail:
            return {"news": [news._replace(state=None) for news in detail["news"]]}

        view = self.relabelled(relabel)
        view.sets_clock = False
        return view

    def _news(self, message: Any) -> Sequence[News]:
        return read_actionlib_result(message)


class ResultEventChannel(ResultChannel):
    """The calls of a ROS 2 action's `get_result`, as introspection publishes them.

    Only a request names the goal. The client and the server may each publish both events.
    """

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._asked: dict[tuple[bytes, int, bool], bytes] = {}

    def _news(self, message: Any) -> Sequence[News]:
        info = message.info
        call = bytes(info.client_gid), info.sequence_number, info.event_type in _OF_THE_CLIENT
        if message.request:
            self._asked[call] = bytes(message.request[0].goal_id.uuid)
        elif not message.response:
            self.problem = (
                f"{self.topic} has no contents; set the action's introspection to CONTENTS"
            )
        elif goal := self._asked.pop(call, None):
            return (result_news(goal, message.response[0].result),)
        return ()


class ListChannel(NewsChannel):
    """A topic that lists tasks, such as a fleet manager's."""

    def __init__(self, topic: str, shape: TaskList, *, latched: bool) -> None:
        super().__init__(topic)
        self.reader = ListReader(shape)
        self._backlog_ends = math.nan if latched else -math.inf

    def restart(self) -> None:
        self.reader.restart()

    def _news(self, message: Any) -> Sequence[News]:
        if math.isnan(self._backlog_ends):
            self._backlog_ends = self.last_time + BACKLOG_SECONDS
        backlog = self._backlog_ends - BACKLOG_SECONDS <= self.last_time < self._backlog_ends
        return self.reader.read(message, backlog=backlog)
