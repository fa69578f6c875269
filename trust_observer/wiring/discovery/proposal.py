"""Proposes a robot's wiring from the names, types and values of its topics."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from trust_observer.core.samples import Signal
from trust_observer.wiring.discovery import topic_info as topic_info
from trust_observer.wiring.discovery.hierarchy import lesser_actions
from trust_observer.wiring.discovery.topic_info import FEEDBACK_TOPIC, TopicInfo, words_of
from trust_observer.wiring.members import members, numeric_fields
from trust_observer.wiring.scale import ScaleCheck
from trust_observer.wiring.wire import OTHERWISE

_TWISTS = ("geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped")
_BY_HAND = {"manual", "teleop", "teleoperation", "teach", "joystick", "remote", "override"}
_GOOD = {"success", "succeeded", "successful", "ok", "passed"}
_BAD = {"failure", "failed", "fail", "aborted", "error"}
JOB_METRES = 40.0


class Candidate(NamedTuple):
    signal: Signal
    settings: dict[str, Any]
    why: str
    merit: float = 0.0
    """Of a signal's candidates the best is chosen, unless it has none."""


@dataclass(frozen=True)
class Proposal:
    actions: list[str]
    lesser_actions: dict[str, str]
    """Each with the reason for leaving it out."""
    chosen: dict[Signal, Candidate]
    others: list[Candidate]
    ours: list[str]
    """Our own topics that are in use, which need no wiring."""


def propose(topics: Mapping[str, TopicInfo], own_names: Iterable[str]) -> Proposal:
    """`own_names` are the relative names of this package's topics."""
    ordered = [topics[name] for name in sorted(topics)]
    lesser = lesser_actions({topic.name: topic for topic in ordered})
    actions = [topic.action for topic in ordered if topic.action and topic.action not in lesser]
    endings = tuple(f"/{name}" for name in own_names)
    ours = [
        topic.name
        for topic in ordered
        if topic.name.endswith(endings)
        and (topic.type.startswith("trust_msgs/") or topic.name.endswith("/trust/settings"))
    ]
    found = [
        # Of equals, one that has been heard is the better.
        candidate._replace(merit=candidate.merit and candidate.merit + 0.5 * bool(topic.count))
        for topic in ordered
        if topic.name not in ours
        for candidate in _candidates(topic)
    ]
    found.sort(key=lambda candidate: -candidate.merit)
    chosen: dict[Signal, Candidate] = {}
    for signal in (Signal.OUTCOME, Signal.STATUS, Signal.INTERVENTION, Signal.REPORT):
        # A guess at how the work goes is worse than none, if the robot says so already.
        settled = signal in (Signal.OUTCOME, Signal.STATUS) and (actions or chosen)
        best = next((c for c in found if c.signal is signal and c.merit), None)
        if best and not settled:
            chosen[signal] = best
    others = [candidate for candidate in found if candidate not in chosen.values()]
    spoken = [name for name in ours if topics[name].count or topics[name].publishers]
    return Proposal(actions, lesser, chosen, others, spoken)


def _candidates(topic: TopicInfo) -> Iterator[Candidate]:
    where, words = {"topic": topic.name}, topic.words
    if topic.type in _TWISTS:
        drivers = [node for node in topic.publishers if words_of(node) & topic_info.DRIVING]
        if words & topic_info.DRIVING or (drivers and len(drivers) == len(topic.publishers)):
            merit = 3.0 + 0.1 * ("teleop" in words)
            yield Candidate(Signal.INTERVENTION, where, "teleoperation: 1 while it moves", merit)
        elif words & {"cmd", "cmds", "command"}:
            yield Candidate(Signal.INTERVENTION, where, "only if a person alone commands it")
    elif topic.type == "sensor_msgs/msg/Joy":
        button = where | {"field": "buttons[0]"}
        yield Candidate(Signal.INTERVENTION, button, "give the index of the enable button")
    elif topic.name.endswith(FEEDBACK_TOPIC):
        yield from _feedback(topic)
    elif topic.is_worth_hearing and not topic.action:
        yield from _by_name(topic)


def _feedback(topic: TopicInfo) -> Iterator[Candidate]:
    if "feedback" in members(topic.example) and "distance_remaining" in members(
        topic.example.feedback
    ):
        ends = {"low": JOB_METRES, "high": 0.0, "clamp": True}
        settings = {"topic": topic.name, "field": "feedback.distance_remaining", **ends}
        yield Candidate(Signal.STATUS, settings, "set low to the metres in the whole job", 1.0)


def _by_name(topic: TopicInfo) -> Iterator[Candidate]:
    where: dict[str, Any] = {"topic": topic.name}
    words, kind, texts = topic.words, topic.kind, sorted(map(str, topic.values))
    if words & topic_info.RATING:
        if kind is float:
            yield _scaled(topic, Signal.REPORT, "ratings", 2.0)
        elif paths := list(numeric_fields(topic.example)):
            path = next((path for path in paths if words_of(path) & topic_info.RATING), paths[0])
            sure = len(paths) == 1 or bool(words_of(path) & topic_info.RATING)
            why = "ratings; set low and high unless they run from 0 to 100"
            yield Candidate(Signal.REPORT, where | {"field": path}, why, float(sure))
        elif kind is str or topic.example is None:
            yield Candidate(Signal.REPORT, where, f"ratings, if {topic.type} holds a number")
    elif kind is bool and words & topic_info.TAKEOVER:
        yield Candidate(Signal.INTERVENTION, where, "true is a takeover", 2.0)
    elif kind is str and words & (topic_info.MODE | topic_info.TAKEOVER):
        manual = _states(texts, _BY_HAND)
        states = ",".join([*(f"{state}=1" for state in manual or ["MANUAL"]), f"{OTHERWISE}=0"])
        why = f"a mode; heard {', '.join(texts[:6]) or 'nothing yet'}"
        yield Candidate(Signal.INTERVENTION, where | {"states": states}, why, float(bool(manual)))
    elif kind is bool and words & topic_info.SUCCESS:
        yield Candidate(Signal.OUTCOME, where, "true is a success, and false a failure", 2.0)
    elif kind is str and words & topic_info.SUCCESS:
        good, bad = _states(texts, _GOOD), _states(texts, _BAD)
        pairs = [f"{s}=1" for s in good or ["SUCCESS"]] + [f"{s}=-1" for s in bad or ["FAILURE"]]
        settings = where | {"states": ",".join(pairs)}
        yield Candidate(Signal.OUTCOME, settings, "check the states", float(bool(good or bad)))
    elif kind is float and words & topic_info.SUCCESS:
        yield _scaled(topic, Signal.OUTCOME, "a score for each task", float("outcome" in words))
    elif kind is float and words & topic_info.PROGRESS and "battery" not in words:
        yield _scaled(topic, Signal.STATUS, "progress", 2.0)


def _states(texts: list[str], words: set[str]) -> list[str]:
    return [text for text in texts if words_of(text) & words and "," not in text]


def _scaled(topic: TopicInfo, signal: Signal, why: str, merit: float) -> Candidate:
    settings: dict[str, Any] = {"topic": topic.name}
    spread = ScaleCheck(signal)
    for value in topic.values:
        spread.add(float(value))
    if doubt := spread.doubt:
        settings |= {"low": float(doubt.low), "high": float(doubt.high)}
        why += f"; the scale of {doubt.low} to {doubt.high} is a guess from the values, so check it"
    elif not spread.settled:
        usual = "-1 to 1" if signal is Signal.OUTCOME else "0 to 100"
        why += f"; set low and high unless its scale is {usual}"
    return Candidate(signal, settings, why, merit)
