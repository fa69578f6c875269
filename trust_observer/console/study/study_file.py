"""The study file: YAML, formats 1 and 2. docs/reference/study.md explains each key."""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from trust_observer.console.commands import MAX_ITEMS
from trust_observer.core.errors import InputError
from trust_observer.core.section import Section
from trust_observer.formats.resources import user_path
from trust_observer.formats.yaml_file import check_format, read_yaml

FORMAT = 2
"""Format 2 only adds keys, so a file of format 1 is read as it is."""
SMOKE_SHARES = 0.2, 0.6
"""By default, smoke arrives between these shares of a mission."""
_DAY = 86400.0
_NUMBERS = {
    "practice": (0.0, _DAY, 60.0),
    "rest": (0.0, _DAY, 30.0),
    "report_interval": (1.0, _DAY, 45.0),
    "subtraction_gap": (0.0, _DAY, 10.0),
    "survivor_points": (0.0, 1e6, 10.0),
    "subtraction_points": (0.0, 1e6, 1.0),
    "seed": (0.0, 2.0**31, 0.0),
}
_KEYS = (
    *("format", "folder", "missions", "consent", "instructions", "conditions", "smoke_between"),
    *("questionnaire", "after_mission", *_NUMBERS),
)


class Item(NamedTuple):
    text: str
    reverse: bool


class Questionnaire(NamedTuple):
    prompt: str
    items: tuple[Item, ...]
    ends: tuple[str, ...]
    """What 0 and 100 mean. With none, the answers are percentages."""

    def record(self, answers: Sequence[float | str | None]) -> list[dict[str, Any]]:
        if len(answers) != len(self.items):
            raise InputError("Answer every item, or mark it N/A.")
        pairs = zip(self.items, answers, strict=True)
        return [item._asdict() | {"answer": answer} for item, answer in pairs]


class Condition(NamedTuple):
    name: str
    guide: bool
    smoke: bool


@dataclass(frozen=True)
class Protocol:
    folder: Path
    missions: tuple[float, ...]
    consent: str
    instructions: str
    conditions: Mapping[str, Condition]
    smoke_between: tuple[float, ...]
    questionnaire: Questionnaire
    after_mission: Questionnaire | None
    practice: float
    rest: float
    report_interval: float
    subtraction_gap: float
    survivor_points: float
    subtraction_points: float
    seed: float

    @property
    def needs_guide(self) -> bool:
        return any(condition.guide for condition in self.conditions.values())

    def initial_trust(self, answers: Sequence[float | None]) -> float | None:
        """The mean of the items not marked N/A. Someone who marked them all has given no rating."""
        scores = [
            100 - answer if item.reverse else answer
            for item, answer in zip(self.questionnaire.items, answers, strict=True)
            if answer is not None
        ]
        return fmean(scores) if scores else None

    def smoke_at(self, number: int) -> float:
        """When smoke arrives in this mission, if it has smoke: the same for every participant."""
        ends = self.smoke_between or [share * self.missions[number - 1] for share in SMOKE_SHARES]
        return round(random.Random(f"smoke {int(self.seed) + number}").uniform(*ends), 1)


def load_protocol(path: Path) -> Protocol:
    data = read_yaml(path, shown=True)
    try:
        check_format(data, FORMAT)
        top = Section(data, _KEYS)
        conditions = _conditions(top.get("conditions")) if "conditions" in top else {}
        usual = (600.0,) * (len(conditions) or 2)
        missions = top.numbers("missions", 2.0, _DAY) if "missions" in top else usual
        if not missions:
            raise InputError("missions is empty; list each mission's seconds")
        numbers = {key: top.number(key, *limits) for key, limits in _NUMBERS.items()}
        if 0 < numbers["practice"] < 2:
            raise InputError("practice must be 0 for none, or at least 2 seconds")
        return Protocol(
            user_path(_text(top, "folder", "study")),
            missions,
            _passage(top, "consent", numbers),
            _passage(top, "instructions", numbers),
            conditions,
            _smoke_between(top, min(missions)),
            _questionnaire(top, "questionnaire", "How much of the time will the swarm…"),
            _questionnaire(top, "after_mission", "In that mission, how much of the time…")
            if "after_mission" in top
            else None,
            **numbers,
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _questionnaire(top: Section, key: str, prompt: str) -> Questionnaire:
    section = top.section(key, ("prompt", "items", "ends"))
    items, ends = section.get("items"), section.get("ends", [])
    if not (isinstance(items, list) and 0 < len(items) <= MAX_ITEMS):
        raise InputError(f"{key}.items must be a list of 1 to {MAX_ITEMS} items")
    if not (isinstance(ends, list) and len(ends) in (0, 2) and all(map(_is_text, ends))):
        raise InputError(f'{key}.ends must be two texts, as in ["Not at all", "Very much"]')
    return Questionnaire(
        _text(section, "prompt", prompt),
        tuple(_item(item, f"{key}.items[{number}]") for number, item in enumerate(items, 1)),
        tuple(ends),
    )


def _item(data: Any, name: str) -> Item:
    section = Section({"text": data} if isinstance(data, str) else data, Item._fields, name)
    return Item(_text(section, "text"), _flag(section, "reverse"))


def _conditions(data: Any) -> dict[str, Condition]:
    if not (isinstance(data, list) and data):
        raise InputError("conditions must be a list, as in [{guide: true}, {guide: false}]")
    conditions: dict[str, Condition] = {}
    for number, entry in enumerate(data, 1):
        section = Section(entry, Condition._fields, f"conditions[{number}]")
        guide, smoke = _flag(section, "guide"), _flag(section, "smoke")
        usual = f"{'guide' if guide else 'no guide'}, {'smoke' if smoke else 'clear'}"
        if (name := _text(section, "name", usual)) in conditions:
            raise InputError(f"two conditions are called '{name}'; give each its own name")
        conditions[name] = Condition(name, guide, smoke)
    return conditions


def _smoke_between(top: Section, shortest: float) -> tuple[float, ...]:
    if "smoke_between" not in top:
        return ()
    ends = top.numbers("smoke_between", 0.0, _DAY)
    if len(ends) != 2 or not ends[0] <= ends[1] < shortest:
        raise InputError(
            "smoke_between must be the earliest and the latest second at which smoke arrives, "
            f"both before the shortest mission ends at {shortest:g}"
        )
    return ends


def _passage(top: Section, key: str, numbers: Mapping[str, float]) -> str:
    """`{survivor_points}` and the like become the file's numbers, so that the text stays true."""
    text = _text(top, key) if key in top else ""
    return re.sub(rf"\{{({'|'.join(numbers)})\}}", lambda name: f"{numbers[name[1]]:g}", text)


def _flag(section: Section, key: str) -> bool:
    if not isinstance(value := section.get(key, False), bool):
        raise InputError(f"{section.name(key)} must be true or false")
    return value


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _text(section: Section, key: str, default: str | None = None) -> str:
    if not _is_text(value := section.get(key, default)):
        raise InputError(f"{section.name(key)} must be text; put it in quotes")
    return str(value)
