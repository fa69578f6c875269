"""Subscriptions that are read in batches, as waking rclpy costs far more than a message does."""

from collections.abc import Iterable, Iterator
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.serialization import deserialize_message

from trust_observer.ros.messages import QUEUE
from trust_observer.wiring.tasks.feedback import goal_of_feedback

FEEDBACK_STRIDE = 16
"""One in so many waiting messages of feedback is decoded."""


class Batching(MutuallyExclusiveCallbackGroup):
    """While it is `on`, the executor leaves its subscriptions alone, and `drain` reads them."""

    on = False

    def can_execute(self, entity: Any) -> bool:
        return not self.on and bool(super().can_execute(entity))


def drain(subscriptions: Iterable[Any]) -> None:
    """Call back for each message that waits."""
    for subscription in subscriptions:
        for message in _waiting(subscription, raw=subscription.raw):
            subscription.callback(message)


def drain_feedback(subscription: Any) -> int:
    """Call back for each goal's first and last waiting message, and for a few between.

    Decoding costs far more than taking does. Returns how many messages were passed over.
    """
    waiting = list(_waiting(subscription, raw=True))
    goals = [None, *map(goal_of_feedback, waiting), None]
    chosen = [
        data
        for index, data in enumerate(waiting)
        if not (index % FEEDBACK_STRIDE and goals[index] == goals[index + 1] == goals[index + 2])
    ]
    for data in chosen:
        subscription.callback(deserialize_message(data, subscription.msg_type))
    return len(waiting) - len(chosen)


def _waiting(subscription: Any, *, raw: bool) -> Iterator[Any]:
    """Takes messages as `rclpy.wait_for_message` does."""
    for _ in range(QUEUE):
        with subscription.handle:
            taken = subscription.handle.take_message(subscription.msg_type, raw)
        if taken is None:
            return
        yield taken[0]
