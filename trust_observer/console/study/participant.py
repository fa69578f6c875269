"""One participant's folder: what they have agreed to and flown, and their order of conditions."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from trust_observer.console.study.counterbalance import next_order
from trust_observer.console.study.notes import notes_path, read_notes, timestamp, write_notes
from trust_observer.console.study.study_file import Condition, Protocol, Questionnaire
from trust_observer.core.errors import InputError
from trust_observer.formats.text import natural_key

RESULT = "found", "correct", "answered", "score"
OPEN = ""
"""In a draft, the answer to an item that has none yet. None means N/A."""

Draft = Sequence[float | str | None]


def stem(number: int) -> str:
    return f"mission_{number}" if number else "practice"


class Participant:
    """Nothing is written until they agree, answer or fly, so a mistyped code leaves no trace."""

    def __init__(self, protocol: Protocol, code: str) -> None:
        self._protocol = protocol
        known = sorted(path.name for path in protocol.folder.glob("*") if path.is_dir())
        # An exact match comes first, as an old study may hold both p01 and P01.
        same = [code] if code in known else [name for name in known if name.lower() == code.lower()]
        self.code = same[0] if same else code
        self.folder = protocol.folder / self.code
        self.order = _saved_order(self.folder)
        if protocol.conditions and set(self.order) - set(protocol.conditions):
            raise InputError("This code began the study under other conditions. Use another.")
        self._numbers = range(0 if protocol.practice else 1, len(protocol.missions) + 1)

    @property
    def next_number(self) -> int | None:
        """The first session that has not been flown to its end. Number 0 is the practice."""
        return next((n for n in self._numbers if not self._finished(n)), None)

    @property
    def unanswered(self) -> int | None:
        """A finished mission whose closing questionnaire is still open."""
        numbers = self._numbers if self._protocol.after_mission else ()
        return next((n for n in numbers if self._notes(n).get("after_mission", ()) is None), None)

    @property
    def has_agreed(self) -> bool:
        text = self._protocol.consent
        return not text or any(
            _readable(path).get("text") == text for path in self.folder.glob("consent*.json")
        )

    def agree(self) -> None:
        """Save the consent in a new file, so that consent to an earlier text is kept."""
        names = (f"consent_{n}.json" if n > 1 else "consent.json" for n in count(1))
        path = next(self.folder / name for name in names if not (self.folder / name).exists())
        write_notes(path, {"agreed": timestamp(), "text": self._protocol.consent})

    def condition(self, number: int) -> Condition | None:
        """The practice has no guide and no smoke. An order is taken at the first real mission."""
        conditions = self._protocol.conditions
        if not conditions:
            return None
        if not number:
            return Condition("practice", guide=False, smoke=False)
        if not self.order:
            self.order = next_order(
                list(conditions), map(_saved_order, self._protocol.folder.glob("*"))
            )
        return conditions[self.order[(number - 1) % len(self.order)]]

    def add_answers(self, number: int, answers: list[dict[str, Any]]) -> None:
        path = notes_path(self._finished(number)[-1])
        write_notes(path, read_notes(path) | {"after_mission": answers})

    def keep_draft(self, session: str, form: Questionnaire, answers: Draft) -> None:
        """Save answers that no mission's notes hold yet. `session` says when they are asked."""
        if any(answer != OPEN for answer in answers):
            write_notes(self._draft_path(session), {"answers": form.record(answers)})

    def draft(self, session: str, form: Questionnaire) -> Draft:
        """The answers that were kept, for the items that the questionnaire still has."""
        kept = _readable(self._draft_path(session)).get("answers")
        with suppress(KeyError, TypeError):
            answers = {item["text"]: item["answer"] for item in kept or ()}
            return [answers.get(item.text, OPEN) for item in form.items]
        return [OPEN] * len(form.items)

    def drop_draft(self, session: str) -> None:
        """Call this once the answers are in a mission's notes."""
        self._draft_path(session).unlink(missing_ok=True)

    def results(self) -> list[dict[str, Any]]:
        by_number = {number: self._notes(number) for number in self._numbers}
        return [
            {"number": number} | {key: notes[key] for key in RESULT}
            for number, notes in by_number.items()
            if notes.keys() >= {*RESULT}
        ]

    def _draft_path(self, session: str) -> Path:
        return self.folder / f"answers_{session}.json"

    def _finished(self, number: int) -> list[Path]:
        """The tables of the attempts that ran to their end."""
        name = re.compile(rf"{stem(number)}(_\d+)?\.csv")
        tables = (path for path in self.folder.glob("*.csv") if name.fullmatch(path.name))
        return sorted(tables, key=lambda path: natural_key(path.stem))

    def _notes(self, number: int) -> dict[str, Any]:
        tables = self._finished(number)
        return _readable(notes_path(tables[-1])) if tables else {}


def _readable(path: Path) -> dict[str, Any]:
    """The notes in a file, or none if it is damaged, which must not stop a session."""
    with suppress(InputError):
        return read_notes(path)
    return {}


def _saved_order(folder: Path) -> tuple[str, ...]:
    orders = (_readable(path).get("order") for path in sorted(folder.glob("mission_*.json")))
    return next((tuple(map(str, order)) for order in orders if isinstance(order, list)), ())
