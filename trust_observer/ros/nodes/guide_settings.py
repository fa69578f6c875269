"""The guide's parameters. config/guide.yaml explains them."""

from dataclasses import asdict, fields

from trust_observer.guidance.cues import Wording
from trust_observer.guidance.limits import GuideRule
from trust_observer.wiring.parameters import Param, Values, under

_DAY = 86400.0
_RULE = {
    "cues": ("Whether it may give cues.", 0, 1),
    "adjustments": ("Whether the reference may leave 0.", 0, 1),
    "by_task": ("Whether each kind of task is judged by its own chance of success.", 0, 1),
    "ask": ("Whether each cue comes with a request for a report of its own.", 0, 1),
    "budget": ("Most cues in any guide.window.", 0, 10000),
    "window": ("Seconds that the budget is for.", 1, _DAY),
    "min_gap": ("Least seconds between cues.", 1, _DAY),
    "max_caution": ("How far below 0 the reference may go.", 0, 1),
    "max_boldness": ("How far above 0 the reference may go.", 0, 1),
    "full_gap": (
        "Trust points, past a fifth of the band, that give a reference of 1 or -1.",
        1,
        1000,
    ),
    "rate": ("Most change of the reference in a second.", 0.01, 10),
    "timeout": ("Age in seconds at which an estimate is stale.", 0.1, 3600),
}
_TEXTS = {
    "warn": "The cue for over-trust.",
    "reassure": "The cue for under-trust.",
    "warn_with_record": "The cue for over-trust, if the last tasks bear its figure out.",
    "reassure_with_record": "The cue for under-trust, if the last tasks bear its figure out.",
    "last_rating": "Part of a cue, if the last report was far from deserved trust.",
    "cautious": "The reason for a reference below 0 during over-trust.",
    "held": "The reason for a reference that stays below 0 after trouble.",
    "bold": "The reason for a reference above 0.",
    "steady": "Shown while there is no adjustment to notice.",
    "unsure": "Shown while the guide has nothing to act on.",
    "switched_off": "Shown while adjustments are switched off.",
}

GUIDE = [
    *(Param(f"guide.{name}", value, *_RULE[name]) for name, value in asdict(GuideRule()).items()),
    *(Param(f"guide.text.{name}", text, _TEXTS[name]) for name, text in asdict(Wording()).items()),
]


def read_settings(values: Values) -> tuple[GuideRule, Wording]:
    own = under("guide", values)
    rule = GuideRule(**{field.name: own[field.name] for field in fields(GuideRule)})
    return rule, Wording(**under("text", own))
