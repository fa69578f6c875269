"""The study file: YAML, format 1. config/study.yaml explains each key."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from trust_observer.console.commands import MAX_ITEMS
from trust_observer.core.errors import InputError
from trust_observer.core.model import INITIAL_TRUST
from trust_observer.formats.yaml_file import Section, check_format, read_yaml

FORMAT = 1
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


class Item(NamedTuple):
    text: str
    reverse: bool


@dataclass(frozen=True)
class Protocol:
    folder: Path
    missions: tuple[float, ...]
    prompt: str
    items: tuple[Item, ...]
    practice: float
    rest: float
    report_interval: float
    subtraction_gap: float
    survivor_points: float
    subtraction_points: float
    seed: float

    def initial_trust(self, answers: Sequence[float | None]) -> float:
        """The mean of the items not marked N/A."""
        scores = [
            100 - answer if item.reverse else answer
            for item, answer in zip(self.items, answers, strict=True)
            if answer is not None
        ]
        return fmean(scores) if scores else INITIAL_TRUST


def load_protocol(path: Path) -> Protocol:
    data = read_yaml(path)
    try:
        check_format(data, FORMAT)
        top = Section(data, ("format", "folder", "missions", "questionnaire", *_NUMBERS))
        questions = top.section("questionnaire", ("prompt", "items"))
        items = questions.get("items")
        if not (isinstance(items, list) and 0 < len(items) <= MAX_ITEMS):
            raise InputError(f"questionnaire.items must be a list of 1 to {MAX_ITEMS} items")
        missions = top.numbers("missions", 2.0, _DAY) if "missions" in top else (600.0, 600.0)
        if not missions:
            raise InputError("missions is empty; list each mission's seconds")
        numbers = {key: top.number(key, *limits) for key, limits in _NUMBERS.items()}
        if 0 < numbers["practice"] < 2:
            raise InputError("practice must be 0 for none, or at least 2 seconds")
        return Protocol(
            Path(_text(top, "folder", "study")).expanduser(),
            missions,
            _text(questions, "prompt", "How much of the time will the swarm…"),
            tuple(_item(item, number) for number, item in enumerate(items, 1)),
            **numbers,
        )
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _item(data: Any, number: int) -> Item:
    data = {"text": data} if isinstance(data, str) else data
    section = Section(data, ("text", "reverse"), f"questionnaire.items[{number}]")
    if not isinstance(reverse := section.get("reverse", False), bool):
        raise InputError(f"{section.name('reverse')} must be true or false")
    return Item(_text(section, "text"), reverse)


def _text(section: Section, key: str, default: str | None = None) -> str:
    value = section.get(key, default)
    if not (isinstance(value, str) and value.strip()):
        raise InputError(f"{section.name(key)} must be text; put it in quotes")
    return value
