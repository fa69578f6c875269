"""What the guide says. Users reword the templates; the figures in them are always the robot's."""

from dataclasses import dataclass, fields
from string import Formatter
from typing import NamedTuple

from trust_observer.core.errors import InputError, suggest
from trust_observer.core.estimate import Calibration

LEAST_TASKS = 3
"""A shorter record is no ground for a cue."""
TYPICAL = 25.0
"""Points from deserved trust beyond which the last few tasks would mislead."""

_RECORD = ("failures", "successes", "tasks")


class Cue(NamedTuple):
    """As `TrustCue`."""

    direction: int
    value: float
    text: str


@dataclass(frozen=True)
class Wording:
    """The first four are cues. The rest are reasons for the reference, and hold no figures."""

    warn: str = "Keep an eye on me: I expect to succeed about {chance}% of the time now."
    reassure: str = "I expect to succeed about {chance}% of the time now."
    warn_with_record: str = (
        "{failures} of my last {tasks} tasks failed. "
        "I expect to succeed about {chance}% of the time now."
    )
    reassure_with_record: str = (
        "{successes} of my last {tasks} tasks succeeded. "
        "I expect to succeed about {chance}% of the time now."
    )
    cautious: str = "I am being more cautious, as you may be relying on me more than I deserve."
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

    def cue(self, now: Calibration) -> Cue:
        """States deserved trust, and cites the last few tasks if they bear it out."""
        direction, chance = 1 if now.deserved > now.trust else -1, round(now.deserved)
        tasks, failures = now.recent_tasks, now.recent_failures
        rate = 100 * (tasks - failures) / max(tasks, 1)
        telling = abs(rate - chance) <= TYPICAL and (rate - now.trust) * direction > 0
        if tasks >= LEAST_TASKS and telling:
            template = self.reassure_with_record if direction > 0 else self.warn_with_record
        else:
            template = self.reassure if direction > 0 else self.warn
        figures = {"failures": failures, "successes": tasks - failures, "tasks": tasks}
        stated = chance if "chance" in _figures(template) else rate
        return Cue(direction, float(stated), template.format(chance=chance, **figures))


def _figures(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def _check(name: str, template: str) -> None:
    if not template.strip():
        raise ValueError("it is empty, but the supervisor must be told something")
    used = _figures(template)
    if not name.startswith(("warn", "reassure")):
        if used:
            raise ValueError(f"a reason holds no figures; remove {{{min(used)}}}")
        return
    allowed = ("chance", *_RECORD) if name.endswith("record") else ("chance",)
    if unknown := used - set(allowed):
        raise ValueError(f"it has no figure {{{min(unknown)}}}; {suggest(min(unknown), allowed)}")
    if "chance" not in used and len(used) < 2:
        other = ", or two of {failures}, {successes} and {tasks}" if len(allowed) > 1 else ""
        raise ValueError(f"a cue must state a figure; add {{chance}}{other}")
    if any(spec or conversion for _, _, spec, conversion in Formatter().parse(template)):
        raise ValueError("write each figure plainly, as in {chance}")
