"""Subscriptions that are read in batches, as waking rclpy costs far more than a message does."""

from collections.abc import Iterable
from typing import Any

from rclpy.callback_groups import MutuallyExclusiveCallbackGroup

from trust_observer.ros.messages import QUEUE


class Batching(MutuallyExclusiveCallbackGroup):
    """While it is `on`, the executor leaves its subscriptions alone, and `drain` reads them."""

    on = False

    def can_execute(self, entity: Any) -> bool:
        return not self.on and bool(super().can_execute(entity))


def drain(subscriptions: Iterable[Any]) -> None:
    """Call back for each message that waits. It takes them as `rclpy.wait_for_message` does."""
    for subscription in subscriptions:
        for _ in range(QUEUE):
            with subscription.handle:
                taken = subscription.handle.take_message(subscription.msg_type, False)
            if taken is None:
                break
            subscription.callback(taken[0])
