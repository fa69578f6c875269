"""What the guide says. Users reword the templates; the figures in them are always the robot's."""

import math
import re
from dataclasses import dataclass, fields
from string import Formatter
from typing import NamedTuple

from trust_observer.core.calibration import RELEASE
from trust_observer.core.errors import InputError, suggest
from trust_observer.core.estimate import Calibration

LEAST_TASKS = 3
"""A shorter record is no ground for a cue."""
TYPICAL = 25.0
"""Points from deserved trust beyond which the last few tasks would mislead."""

_RECORD = ("failures", "successes", "tasks")
_DETAILS = ("task", "last_rating")
_MAY_BE_EMPTY = re.compile(r"\{(task|last_rating)\} | ?\{(task|last_rating)\}")
_SENTENCE_END = re.compile(r"[.!?。]")
_CHANCE = "I expect my {task} tasks to succeed about {chance}% of the time now. {last_rating} "
_WARNING = _CHANCE + "Please watch my next {task} task."
_REASSURANCE = _CHANCE + "Let me try my next {task} task on my own."


class Advice(NamedTuple):
    """A cue as the guide words it: the fields of `TrustCue`, and then what its text is about."""

    direction: int
    value: float
    text: str
    robot: str = ""
    task: str = ""
    rating: int | None = None
    """The last rating, if the text cites it."""


@dataclass(frozen=True)
class Wording:
    """The first five make the cues. The rest are reasons for the reference, with no figures."""

    warn: str = _WARNING
    reassure: str = _REASSURANCE
    warn_with_record: str = "{failures} of my last {tasks} {task} tasks failed. " + _WARNING
    reassure_with_record: str = "{successes} of my last {tasks} tasks succeeded. " + _REASSURANCE
    last_rating: str = "You last rated me {rating} out of 100."
    cautious: str = "I am being more cautious, as you may be relying on me more than I deserve."
    held: str = "I am staying cautious until a task like this goes well."
    bold: str = "I am being bolder, as I can do more than you may expect of me."
    steady: str = "I am making no adjustment."
    unsure: str = "I am making no adjustment, as I cannot tell how well you know my abilities."
    switched_off: str = "My adjustments are switched off."

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            try:
                _check(name, getattr(self, name))
            except ValueError as error:
                raise InputError(f"guide.text.{name}: {error}") from None

    def advice(
        self,
        now: Calibration,
        direction: int,
        *,
        robot: str = "",
        task: str = "",
        rating: float = math.nan,
        was_helped: bool = False,
        has_other_tasks: bool = False,
    ) -> Advice:
        """States deserved trust. The last few tasks and rating are cited if they bear it out.

        `was_helped` says that some of those tasks were assisted, so that their count would mislead.
        """
        chance, tasks, failures = round(now.deserved), now.recent_tasks, now.recent_failures
        rate = 100 * (tasks - failures) / max(tasks, 1)
        telling = abs(rate - chance) <= TYPICAL and (rate - now.trust) * direction > 0
        if tasks >= LEAST_TASKS and telling and not was_helped:
            template = self.reassure_with_record if direction > 0 else self.warn_with_record
        else:
            template = self.reassure if direction > 0 else self.warn
        stated = chance if "chance" in _figures(template) else rate
        # One task's figures must not pass for those of all, whatever the user's wording.
        if task and has_other_tasks and "{task}" not in _SENTENCE_END.split(template)[0]:
            template = "{task}: " + template
        cited = round(rating) if (now.deserved - rating) * direction > RELEASE * now.band else None
        details = {
            "task": task,
            "last_rating": "" if cited is None else self.last_rating.format(rating=cited),
        }
        # A detail that is empty takes one of its spaces with it.
        template = _MAY_BE_EMPTY.sub(lambda m: m[0] if details[m[1] or m[2]] else "", template)
        record = {"failures": failures, "successes": tasks - failures, "tasks": tasks}
        text = template.format(chance=chance, **record, **details)
        return Advice(
            direction, float(stated), f"{robot}: {text}" if robot else text, robot, task, cited
        )


def _figures(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def _check(name: str, template: str) -> None:
    if not template.strip():
        raise ValueError("it is empty, but the supervisor must be told something")
    used, is_cue = _figures(template), name.startswith(("warn", "reassure"))
    has_record = name.endswith("record")
    if is_cue:
        allowed = ["chance", *(_RECORD if has_record else ()), *_DETAILS]
    elif name == "last_rating":
        allowed = ["rating"]
    elif used:
        raise ValueError(f"a reason holds no figures; remove {{{min(used)}}}")
    else:
        return
    if unknown := used - set(allowed):
        raise ValueError(f"it has no figure {{{min(unknown)}}}; {suggest(min(unknown), allowed)}")
    if is_cue and "chance" not in used and len(used.intersection(_RECORD)) < 2:
        other = ", or two of {failures}, {successes} and {tasks}" if has_record else ""
        raise ValueError(f"a cue must state a figure; add {{chance}}{other}")
    if any(spec or conversion for _, _, spec, conversion in Formatter().parse(template)):
        raise ValueError("write each figure plainly, as in {chance}")
