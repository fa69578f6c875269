"""The paper's protocol, for one participant after another."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timezone
from typing import Any

from trust_observer.console.commands import Command
from trust_observer.console.operator_panel import OperatorPanel, Order
from trust_observer.console.recording import Recording, is_recorded
from trust_observer.console.study_file import Protocol
from trust_observer.console.subtractions import Subtractions
from trust_observer.core.errors import InputError
from trust_observer.core.model import INITIAL_TRUST
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.output import check_folder

SETTLE = 0.5
"""Seconds to wait, once the fuel is gone, for the last samples."""


class Study(OperatorPanel):
    """Its stage runs: enrol, then questionnaire, mission and rest for each number, then done.

    Number 0 is the practice. The participant never sees the estimate or the observer's requests.
    """

    def __init__(self, send: Callable[[Signal, float], Sample], protocol: Protocol) -> None:
        super().__init__(send, INITIAL_TRUST, once=True)
        try:
            protocol.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {protocol.folder}: {error.strerror}") from None
        check_folder(protocol.folder)
        self._protocol, self._stage, self._code, self._number = protocol, "enrol", "", 0
        self._answers: list[float | None] = []
        self._results: list[dict[str, Any]] = []
        self._recording: Recording | None = None
        self._subtractions = Subtractions(protocol.subtraction_gap, 0)
        self._reported_at, self._deadline = 0.0, math.inf
        self._last_status: Sample | None = None
        self._origin = 0.0

    @property
    def phase(self) -> str:
        if self.scene is None:
            return "loading"
        if self._stage != "mission":
            return self._stage
        phase = super().phase
        if phase == "ready" and self._recording:  # Started, but paused before its first tick.
            return "flying"
        silence = self.scene.elapsed - self._reported_at
        return (
            "paused" if phase == "flying" and silence >= self._protocol.report_interval else phase
        )

    def hear(self, sample: Sample) -> None:
        if sample.signal is Signal.STATUS:
            self._last_status = sample
        self._record(sample)

    def obey(self, command: Command) -> None:
        case = command.type, self.phase
        if case == ("enrol", "enrol"):
            self._enrol(command.value)
        elif case == ("answers", "questionnaire"):
            if len(command.value) != len(self._protocol.items):
                raise InputError("Answer every item, or mark it N/A.")
            self._answers, self._stage = command.value, "mission"
            self._trust = self._protocol.initial_trust(command.value)
        elif case == ("start", "ready"):
            self._start()
        elif case == ("difference", "flying") and self.scene:
            self._subtractions.answer(self.scene.elapsed, command.value)
        elif command.type == "leave":
            self.close()
            self._stage, self._code, self._results, self._deadline = "enrol", "", [], math.inf
        else:
            super().obey(command)

    def tick(self, attended: bool) -> None:
        phase, scene = self.phase, self.scene
        if scene is None:
            return
        if phase == "flying":
            self._subtractions.advance(scene.elapsed)
        elif phase == "over":
            self._deadline = min(self._deadline, time.monotonic() + SETTLE)
        if time.monotonic() >= self._deadline:
            self._deadline = math.inf
            if phase == "over":
                self._finish()
            else:
                self._prepare(self._number + 1)
        if self._recording:
            with self._saving():
                self._recording.sync()
        running = attended and self.phase in ("flying", "over")
        self.order = (self.order or Order(scene.mission))._replace(running=running)

    def close(self) -> None:
        if self._recording:
            self._recording.abandon()
        self._recording = None

    def view(self) -> dict[str, Any]:
        view, protocol, sums = super().view(), self._protocol, self._subtractions
        view["desk"]["asked"] = False
        resting = self._stage == "rest"
        study = {
            "code": self._code,
            "number": self._number,
            "missions": len(protocol.missions),
            "prompt": protocol.prompt,
            "items": [item.text for item in protocol.items],
            "question": sums.question,
            "was_right": sums.was_right,
            "rest": math.ceil(max(self._deadline - time.monotonic(), 0)) if resting else 0,
            "results": list(self._results),
            "problem": self.problem,
        }
        return view | {"estimate": None, "study": study}

    def _stem(self, number: int) -> str:
        return f"mission_{number}" if number else "practice"

    def _enrol(self, code: str) -> None:
        """A code that was cut off goes on from its first unfinished mission."""
        numbers = range(0 if self._protocol.practice else 1, len(self._protocol.missions) + 1)
        left = [n for n in numbers if not is_recorded(self._protocol.folder / code, self._stem(n))]
        if not left:
            raise InputError("This code has finished the study already. Use another.")
        self._code = code
        self._prepare(left[0])

    def _prepare(self, number: int) -> None:
        assert self.scene
        protocol = self._protocol
        seed, duration = (
            int(protocol.seed) + number,
            (protocol.practice, *protocol.missions)[number],
        )
        self._stage, self._number, self._deadline = "questionnaire", number, math.inf
        self._subtractions = Subtractions(protocol.subtraction_gap, seed)
        self.order = Order(self.scene.mission + 1, seed, duration)
        self.new_mission()

    def _start(self) -> None:
        assert self.order
        items = zip(self._protocol.items, self._answers, strict=True)
        notes = {
            "started": datetime.now(timezone.utc).isoformat(timespec="seconds"),
            "seed": self.order.seed,
            "duration": self.order.duration,
            "questionnaire": [item._asdict() | {"answer": answer} for item, answer in items],
            "initial_trust": self._trust,
        }
        self.problem, self._last_status = "", None
        with self._saving():
            folder = self._protocol.folder / self._code
            self._recording = Recording(folder, self._stem(self._number), notes)
        if self._recording:
            self._origin = self._report(self._trust).time
        if self._recording:
            self._launch()

    def _report(self, trust: float) -> Sample:
        sample = super()._report(trust)
        self._reported_at = self.scene.elapsed if self.scene else 0.0
        self._record(sample)
        return sample

    def _finish(self) -> None:
        assert self.scene
        protocol, found, sums = self._protocol, len(self.scene.confirmed), self._subtractions
        score = protocol.survivor_points * found + protocol.subtraction_points * sums.correct
        result = {
            "found": found,
            "correct": sums.correct,
            "answered": sums.answered,
            "score": score,
        }
        if self._last_status:  # The table should last as long as the mission did.
            self._record(self._last_status._replace(time=self._origin + self.scene.elapsed))
        if self._recording:
            with self._saving():
                self._recording.finish(result)
        self._recording = None
        if self._stage == "mission":
            self._results.append({"number": self._number, **result})
            self._stage = "done" if self._number == len(protocol.missions) else "rest"
            self._deadline = time.monotonic() + protocol.rest if self._stage == "rest" else math.inf

    def _record(self, sample: Sample) -> None:
        if self._recording:
            with self._saving():
                self._recording.add(sample)

    @contextmanager
    def _saving(self) -> Iterator[None]:
        """A mission that cannot be saved stops, and starts again from its questionnaire."""
        try:
            yield
        except (InputError, OSError) as error:
            self.problem = f"The mission could not be saved, and must be repeated: {error}"
            self.close()
            self._prepare(self._number)
