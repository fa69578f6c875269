"""Which signal a topic could carry, judged by its name, its type and its values."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import Any, NamedTuple

from trust_observer.core.signals import Signal
from trust_observer.wiring.discovery import topic_info
from trust_observer.wiring.discovery.topic_info import MODE, TWISTS, TopicInfo
from trust_observer.wiring.input_settings import OTHERWISE
from trust_observer.wiring.members import constants, members, numeric_fields
from trust_observer.wiring.scale import ScaleCheck
from trust_observer.wiring.stacks import Stacks, words_of
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC

JOB_METRES = 40.0
_GOOD = {"success", "succeeded", "successful", "ok", "passed"}
_BAD = {"failure", "failed", "fail", "aborted", "error"}


class Rank(IntEnum):
    """A signal's best candidate is chosen, unless it is only a `COMMENT`."""

    COMMENT = 0
    GUESS = 1
    BY_NAME = 2
    TELEOPERATION = 3
    KNOWN_TYPE = 4


class Candidate(NamedTuple):
    signal: Signal
    topic: str
    settings: dict[str, Any]
    """The signal's parameters, other than its topic."""
    why: str
    rank: Rank = Rank.COMMENT
    warns: bool = False
    """Whether the signal may be missed if this candidate is not chosen."""


def find_candidates(topic: TopicInfo, stacks: Stacks, namespace: str = "") -> Iterator[Candidate]:
    """`namespace` is the robot's. Its words, as in /rc_car, say nothing of the topic."""
    for found in _candidates(topic, stacks, namespace):
        if found.rank and not topic.is_published:
            why = "nobody publishes it; add it if its node is started only when needed"
            yield found._replace(why=why, rank=Rank.COMMENT, warns=True)
        else:
            yield found


def _candidates(topic: TopicInfo, stacks: Stacks, namespace: str) -> Iterator[Candidate]:
    if topic.type in TWISTS:
        yield from _velocity(topic, stacks, namespace)
    elif topic.type == "sensor_msgs/msg/Joy":
        why = "give the index of the enable button"
        yield Candidate(Signal.INTERVENTION, topic.name, {"field": "buttons[0]"}, why)
    elif topic.name.endswith(FEEDBACK_TOPIC):
        yield from _feedback(topic, stacks)
    elif topic.type in stacks.modes:
        yield _known_mode(topic, stacks)
    elif topic.needs_example(stacks) and not (topic.action or "/_action/" in topic.name):
        yield from _by_name(topic, stacks)


def _velocity(topic: TopicInfo, stacks: Stacks, namespace: str) -> Iterator[Candidate]:
    def candidate(why: str, rank: Rank = Rank.COMMENT, *, warns: bool = False) -> Candidate:
        return Candidate(Signal.INTERVENTION, topic.name, {}, why, rank, warns)

    words, nodes = (
        words_of(topic.name.lstrip("/").removeprefix(f"{namespace}/")),
        topic.publishers or set(),
    )
    drivers = {node for node in nodes if words_of(node.rpartition("/")[2]) & stacks.driving_words}
    if words & stacks.driving_words or (drivers and drivers == nodes):
        yield candidate("teleoperation: 1 while it moves", Rank.TELEOPERATION)
    elif drivers:
        why = (
            f"{min(drivers)} drives on it, but so does {min(nodes - drivers)}; to count takeovers, "
            "give teleoperation its own topic, and join the two with twist_mux"
        )
        yield candidate(why, warns=True)
    elif words & {"cmd", "cmds", "command"}:
        yield candidate("only if a person alone commands it")


def _feedback(topic: TopicInfo, stacks: Stacks) -> Iterator[Candidate]:
    for name in members(getattr(topic.example, "feedback", None)):
        if name in stacks.countdowns:
            settings = {"field": f"feedback.{name}", "low": JOB_METRES, "high": 0.0, "clamp": True}
            why = "set low to the metres in the whole job"
            yield Candidate(Signal.STATUS, topic.name, settings, why, Rank.GUESS)


def _known_mode(topic: TopicInfo, stacks: Stacks) -> Candidate:
    known = stacks.modes[topic.type]
    manual = list(known.manual)
    if topic.kind is float:  # An older version of the message lacks some of the constants.
        defined = constants(topic.example)
        manual = [state for state in manual if state.upper() in defined or state.isdigit()]
    settings = {"field": known.field, "states": _takeover_states(manual or known.manual)}
    if manual and topic.kind:
        why = f"the manual modes of {known.stack}"
        return Candidate(Signal.INTERVENTION, topic.name, settings, why, Rank.KNOWN_TYPE)
    why = f"the mode of {known.stack}, but no definition of {topic.type} with its modes was found"
    return Candidate(Signal.INTERVENTION, topic.name, settings, why, warns=True)


def _by_name(topic: TopicInfo, stacks: Stacks) -> Iterator[Candidate]:
    def candidate(signal: Signal, why: str, rank: Rank, **settings: Any) -> Candidate:
        return Candidate(signal, topic.name, settings, why, rank)

    words, kind = topic.words, topic.kind
    if words & topic_info.RATING:
        if kind is float and not topic.path:
            yield _scaled(topic, Signal.REPORT, "ratings", Rank.BY_NAME)
        elif paths := list(numeric_fields(topic.example)):
            named = [path for path in paths if words_of(path) & topic_info.RATING]
            rank = Rank.GUESS if named or len(paths) == 1 else Rank.COMMENT
            why = "ratings; set low and high unless they run from 0 to 100"
            yield candidate(Signal.REPORT, why, rank, field=(named or paths)[0])
        elif kind is str or topic.example is None:
            yield candidate(Signal.REPORT, f"ratings, if {topic.type} holds a number", Rank.COMMENT)
    elif topic.path or (kind is str and words & {MODE, *topic_info.TAKEOVER}):
        yield from _mode(topic, stacks)
    elif kind is bool and words & topic_info.TAKEOVER:
        yield candidate(Signal.INTERVENTION, "true is a takeover", Rank.BY_NAME)
    elif kind is bool and words & topic_info.SUCCESS:
        yield candidate(Signal.OUTCOME, "true is a success, and false a failure", Rank.BY_NAME)
    elif kind is str and words & topic_info.SUCCESS:
        good, bad = _with_words(topic.values, _GOOD), _with_words(topic.values, _BAD)
        pairs = [f"{s}=1" for s in good or ["SUCCESS"]] + [f"{s}=-1" for s in bad or ["FAILURE"]]
        rank = Rank.GUESS if good or bad else Rank.COMMENT
        yield candidate(Signal.OUTCOME, "check the states", rank, states=",".join(pairs))
    elif kind is float and words & topic_info.SUCCESS:
        rank = Rank.GUESS if "outcome" in words else Rank.COMMENT
        yield _scaled(topic, Signal.OUTCOME, "a score for each task", rank)
    elif kind is float and words & topic_info.PROGRESS and "battery" not in words:
        yield _scaled(topic, Signal.STATUS, "progress", Rank.BY_NAME)
    elif kind is float and MODE in words:
        yield from _mode(topic, stacks)


def _mode(topic: TopicInfo, stacks: Stacks) -> Iterator[Candidate]:
    """A mode of no known stack. Its manual states are those whose names say so."""
    if topic.kind is str:
        names, example = sorted(topic.values), "MANUAL"
        why = f"a mode; saw {', '.join(names[:6]) or 'nothing yet'}"
    elif topic.kind is float:
        # A message with several sets of constants starts each set's names alike.
        names, example = list(constants(topic.example)), "1"
        names = [name for name in names if MODE in words_of(name)] or names
        why = "a mode; check which of its states are manual"
    elif topic.kind is bool and words_of(topic.path) & stacks.manual_words:
        why = "true is a takeover"
        yield Candidate(Signal.INTERVENTION, topic.name, {"field": topic.path}, why, Rank.GUESS)
        return
    else:
        return
    manual = _with_words(names, stacks.manual_words)
    settings = {"field": topic.path} if topic.path else {}
    settings["states"] = _takeover_states(manual or [example])
    rank = Rank.GUESS if manual else Rank.COMMENT
    yield Candidate(Signal.INTERVENTION, topic.name, settings, why, rank)


def _takeover_states(manual: Iterable[str]) -> str:
    return ",".join([*(f"{state}=1" for state in manual), f"{OTHERWISE}=0"])


def _with_words(states: Iterable[str], words: set[str]) -> list[str]:
    return sorted(state for state in states if words_of(state) & words and "," not in state)


def _scaled(topic: TopicInfo, signal: Signal, why: str, rank: Rank) -> Candidate:
    settings, check = {}, ScaleCheck(signal)
    for value in topic.values:
        check.add(float(value))
    if hint := check.hint:
        settings = {"low": float(hint.low), "high": float(hint.high)}
        why += f"; the scale of {hint.low} to {hint.high} is a guess from the values, so check it"
    elif not check.settled:
        usual = "-1 to 1" if signal is Signal.OUTCOME else "0 to 100"
        why += f"; set low and high unless its scale is {usual}"
    return Candidate(signal, topic.name, settings, why, rank)
