"""This package's own topics in a graph or a bag, which `init` never offers as a robot's."""

from trust_observer.core.signals import Signal
from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.topics import ASK, RAW, SAMPLED, SPECS, SUPERVISOR, TASK_RESULT, USED

_OF_WORK = (TASK_RESULT, RAW[Signal.STATUS], SAMPLED[Signal.PERFORMANCE], SAMPLED[Signal.OUTCOME])
_INPUTS = (*RAW.values(), *SAMPLED.values(), *USED.values(), TASK_RESULT, SUPERVISOR)
_ANYONES = ("trust_msgs/msg/Sample", "trust_msgs/msg/TrustReport")
"""A robot may send these on any topic."""


def is_ours(topic: TopicInfo) -> bool:
    has_our_type = topic.type.startswith("trust_msgs/")
    if f"/{ASK}/_action/" in topic.name or (has_our_type and topic.type not in _ANYONES):
        return True
    names = (name for name, spec in SPECS.items() if has_our_type or topic.type == spec.full_type)
    return topic.name.endswith(tuple(f"/{name}" for name in names))


def is_input(topic: TopicInfo) -> bool:
    """Whether the observer, or a replay, reads it with no wiring."""
    return bool(_own_name(topic.name)) and is_ours(topic) and not topic.action


def tells_of_work(name: str) -> bool:
    """Whether one of our inputs is a robot's own word on its work, and no node's echo of that."""
    return _own_name(name) in _OF_WORK


def home_of(name: str) -> str:
    """The namespace of the nodes that read this input of ours."""
    return name.removesuffix(f"/{_own_name(name)}")


def _own_name(name: str) -> str:
    return max((own for own in _INPUTS if name.endswith(f"/{own}")), key=len, default="")
