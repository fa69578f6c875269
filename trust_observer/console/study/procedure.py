"""The panel that takes one participant after another through a study's protocol."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from trust_observer.console.commands import Command
from trust_observer.console.guide_feed import Adjustment, Cue, Levers
from trust_observer.console.health import GUIDE, PATIENCE
from trust_observer.console.operator_panel import REPORTING, OperatorPanel
from trust_observer.console.panel import Send
from trust_observer.console.robot_panel import RobotPanel
from trust_observer.console.study.participant import Participant, stem
from trust_observer.console.study.recording import Recording
from trust_observer.console.study.session import Session
from trust_observer.console.study.study_file import Protocol, Questionnaire
from trust_observer.console.swarm import Order, Scene
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import INITIAL_TRUST
from trust_observer.core.events import Event
from trust_observer.core.forecast import Forecast
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.formats.output import check_folder

SETTLE = 0.5
"""Seconds to wait, once the fuel is gone, for the last samples."""
FORMS = "questionnaire", "after_mission"
"""The stages at which a questionnaire is shown."""


class Study(OperatorPanel):
    """A study's stages are enrol, consent and instructions; then questionnaire, mission,
    after_mission and rest for each session; then done. A stage that the study file has nothing for
    is left out.

    The participant never sees the estimate, the observer's requests or the name of a condition.
    """

    def __init__(
        self,
        send: Send,
        protocol: Protocol,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        super().__init__(send, INITIAL_TRUST, once=True, show_estimate="never", clock=clock)
        try:
            protocol.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {protocol.folder}: {error.strerror}") from None
        check_folder(protocol.folder)
        self._protocol = protocol
        self.handing_over = False
        """True until the observer has forgotten the last participant."""
        self._recording: Recording | None = None
        self._last_status: Sample | None = None
        self._origin = self._reported_at = 0.0
        self._deadline, self._ordered_at = math.inf, -math.inf
        self._leave()

    @property
    def phase(self) -> str:
        if self.scene is None:
            return "loading"
        if self._stage != "mission":
            return self._stage
        phase = super().phase
        if phase == "ready" and not self._recording and self._is_settling:
            return "loading"
        if not self._recording or phase not in ("ready", "flying"):  # Ready until its first tick.
            return phase
        if self._fault:
            return "halted"
        overdue = self.scene.elapsed - self._reported_at >= self._protocol.report_interval
        # Someone who is already giving a report is not stopped to be asked for one.
        draft = self.robot.rating.draft
        return "paused" if overdue and (not draft or draft.asked) else "flying"

    def is_asking(self, robot: RobotPanel) -> bool:
        return self.phase == "paused"

    @property
    def alert(self) -> str:
        if self._stage == "mission" and not self._is_settling and (fault := self._fault):
            return f"{fault} The mission waits for it. Please call the researcher."
        if self._stage == "enrol" and self._protocol.needs_guide and self.health.is_silent(GUIDE):
            return "The guide is not running, and this study needs it. Start guide_node."
        return ""

    def on_sample(self, sample: Sample) -> None:
        """Record one of the observer's inputs. Reports and spreads are recorded as given."""
        if sample.signal is Signal.STATUS:
            if self._last_status and self._last_status.value == sample.value:
                return
            self._last_status = sample
        self._record(sample)

    def on_scene(self, scene: Scene) -> None:
        """The table opens with a status, though the sampler sends none if it has not changed."""
        super().on_scene(scene)
        if self._recording and scene.elapsed and not self._last_status:
            status = 100 * len(scene.confirmed) / scene.survivors
            self.on_sample(Sample(self._origin + scene.elapsed, Signal.STATUS, status))

    def on_event(self, event: Event, robot: str = "") -> None:
        """A participant is shown no events, and only reports from the page are theirs."""

    def on_forecast(self, forecast: Forecast, robot: str = "") -> None:
        """The study, and not the observer, says who is on duty and where the slider stands."""

    def on_settings(self, text: str) -> bool:
        return False

    def on_switches(self, state: Levers) -> None:
        self.switches.follow(state)  # The session's condition sets the levers.

    def on_cue(self, cue: Cue, robot: str = "") -> None:
        if self._recording and self.phase != "over":
            super().on_cue(cue)
            self._record(Sample(cue.time, Signal.CUE, cue.value))
            self._note("cues", cue._asdict())

    def on_adjustment(self, adjustment: Adjustment, robot: str = "") -> None:
        """The notes get each change of reason, since the reference moves at every step."""
        old, new = self.robot.guide.adjustment, adjustment
        super().on_adjustment(new)
        if (old.reason, old.enabled) != (new.reason, new.enabled) if old else new.reference:
            self._note("adjustments", new._asdict())

    def handed_over(self) -> None:
        self.handing_over, self.problem = False, ""

    def obey(self, command: Command) -> None:
        case, person, session = (command.type, self.phase), self._participant, self._session
        if case == ("enrol", "enrol"):
            self._enrol(command.value)
        elif case == ("agree", "consent") and person:
            person.agree()
            self._introduce()
        elif case == ("proceed", "instructions"):
            self._go_on(rest=False)
        elif command.type == "draft" and self.phase in FORMS and person:
            person.keep_draft(*self._form, command.value)
        elif case == ("answers", "questionnaire") and session:
            self._answer_before(session, command.value)
        elif case == ("answers", "after_mission") and person:
            name, form = self._form
            person.add_answers(self._number, form.record(command.value))
            person.drop_draft(name)
            self._go_on(rest=True)
        elif case == ("start", "ready"):
            self._start()
        elif case == ("difference", "flying") and session and self.scene:
            session.pass_time(self._clock(), self.scene.elapsed, "")
            session.subtractions.answer(self.scene.elapsed, command.value)
        elif command.type == "leave":
            self.close()
            self._leave()
        elif command.type == "cues" or (command.type == "adjustments" and not self._shows_guide):
            raise InputError("That is not possible just now.")
        else:
            super().obey(command)

    def tick(self, attended: bool) -> None:
        super().tick(attended)
        phase, scene, session, now = self.phase, self.scene, self._session, self._clock()
        if scene is None:
            return
        if self._recording and session:
            pause = {"paused": "report", "halted": "guide"}.get(phase, "")
            away = not attended and phase != "over"
            session.pass_time(now, scene.elapsed, "no_browser" if away else pause)
            if phase == "flying":
                session.subtractions.advance(scene.elapsed)
            with self._saving():
                self._recording.sync()
        if self.phase == "over":
            self._deadline = min(self._deadline, now + SETTLE)
        if now >= self._deadline:
            self._deadline = math.inf
            if self.phase == "over":
                self._finish()
            else:
                self._go_on(rest=False)
        running = attended and self.phase in ("flying", "over")
        self.order = (self.order or Order(scene.mission))._replace(running=running)

    def close(self) -> None:
        super().close()
        self._abandon()

    def view(self, page: str = "") -> dict[str, Any]:
        view, protocol, stage = super().view(), self._protocol, self._stage
        subtractions = self._session.subtractions if self._session else None
        (name, form), person = self._form, self._participant
        study = {
            "code": person.code if person else "",
            "number": self._number,
            "missions": len(protocol.missions),
            "text": protocol.consent if stage == "consent" else protocol.instructions,
            "prompt": form.prompt,
            "items": [item.text for item in form.items],
            "ends": form.ends,
            "answers": person.draft(name, form) if person and stage in FORMS else [],
            "is_rated": bool(self._session and self._session.initial_trust is not None),
            "question": subtractions.question if subtractions and self.phase == "flying" else None,
            "was_right": subtractions.was_right if subtractions else None,
            "rest": math.ceil(max(self._deadline - self._clock(), 0)) if stage == "rest" else 0,
            "results": self._results,
        }
        hidden = ["marks", "events", "health", "record"]
        hidden += [] if self._shows_guide else ["guide", "switch"]
        return view | dict.fromkeys(hidden) | {"study": study}

    @property
    def _can_report(self) -> bool:
        return self.phase in REPORTING

    @property
    def _form(self) -> tuple[str, Questionnaire]:
        """The questionnaire of this stage, and the name under which its draft is kept."""
        if self._stage == "after_mission" and self._protocol.after_mission:
            return f"after_{stem(self._number)}", self._protocol.after_mission
        return f"before_{stem(self._number)}", self._protocol.questionnaire

    @property
    def _shows_guide(self) -> bool:
        return bool(self._session and (self._session.is_guided or not self._session.condition))

    @property
    def _fault(self) -> str:
        session = self._session
        fault = session.fault(self.health, started=bool(self._recording)) if session else ""
        if not fault and session and session.is_guided and self.handing_over:
            return "The observer has not yet forgotten the last participant."
        return fault

    @property
    def _is_settling(self) -> bool:
        """The guide takes a moment to confirm an order, and that is no fault yet."""
        return bool(self._fault) and self._clock() - self._ordered_at < PATIENCE

    def _leave(self) -> None:
        self._participant: Participant | None = None
        self._session: Session | None = None
        self._results: list[dict[str, Any]] = []
        self._stage, self._number, self._deadline, self.problem = "enrol", 0, math.inf, ""

    def _enrol(self, code: str) -> None:
        """A participant whose study was interrupted goes on from where they were."""
        person = Participant(self._protocol, code)
        if person.next_number is None and person.unanswered is None:
            raise InputError("This code has finished the study already. Use another.")
        self._participant, self._stage, self.handing_over = person, "consent", True
        if person.has_agreed:
            self._introduce()

    def _introduce(self) -> None:
        self._stage = "instructions"
        if not self._protocol.instructions:
            self._go_on(rest=False)

    def _go_on(self, *, rest: bool) -> None:
        """Take the next step that the participant's folder lacks."""
        person = self._participant
        assert person
        self._results, self._deadline = person.results(), math.inf
        if (number := person.unanswered) is not None:
            self._stage, self._number = "after_mission", number
        elif (number := person.next_number) is None:
            self._stage = "done"
        elif rest:
            self._stage, self._deadline = "rest", self._clock() + self._protocol.rest
        else:
            self._prepare(number)

    def _prepare(self, number: int) -> None:
        assert self.scene
        assert self._participant
        self._session = session = Session(self._protocol, self._participant, number)
        self._stage, self._number, self._deadline = "questionnaire", number, math.inf
        last = max(self.scene.mission, self.order.mission if self.order else 0)
        self.order = Order(last + 1, session.seed, session.duration)
        self.levers, self.smoke_at = session.levers, session.smoke_at
        self._ordered_at = self._clock()
        self.new_mission()

    def _answer_before(self, session: Session, answers: Sequence[float | None]) -> None:
        """The answers stay a draft until the mission starts, as only then does it have notes."""
        name, form = self._form
        session.questionnaire = form.record(answers)
        with suppress(InputError):  # Start says so if the folder cannot be written.
            session.participant.keep_draft(name, form, answers)
        session.initial_trust = trust = self._protocol.initial_trust(answers)
        self.robot.rating.initial = INITIAL_TRUST if trust is None else trust
        self._stage = "mission"

    def _start(self) -> None:
        session = self._session
        assert session
        if fault := self._fault:
            raise InputError(fault)
        self.problem, self._last_status = "", None
        self._origin, self._reported_at = self.time, 0.0
        self.robot.guide.clear()
        with self._saving():
            notes = session.notes(self.health.levers)
            self._recording = Recording(session.participant.folder, stem(self._number), notes)
        if self._recording and session.initial_trust is not None:
            self._report(self.robot, session.initial_trust, asked=True)
        if self._recording:
            self._launch()
        if self._recording:
            session.participant.drop_draft(self._form[0])

    def _steer(self, spread: float) -> Sample:
        sample = super()._steer(spread)
        self._record(sample)
        return sample

    def _report(self, robot: RobotPanel, trust: float, *, asked: bool) -> Sample:
        sample = super()._report(robot, trust, asked=asked)
        self._reported_at = self.scene.elapsed if self.scene else 0.0
        self._note("reports", {"time": sample.time, "trust": trust, "asked": asked})
        self._record(sample)
        return sample

    def _finish(self) -> None:
        assert self.scene
        assert self._session
        if self._last_status:  # The table should last as long as the mission did.
            self._record(self._last_status._replace(time=self._origin + self.scene.elapsed))
        if self._recording:
            with self._saving():
                self._recording.finish(self._session.result(len(self.scene.confirmed)))
        self._recording = None
        if self._stage == "mission":
            self._go_on(rest=True)

    def _note(self, kind: str, event: dict[str, Any]) -> None:
        if self._recording and self._session:
            self._session.events[kind].append(event)

    def _record(self, sample: Sample) -> None:
        if self._recording:
            with self._saving():
                self._recording.add(sample)

    def _abandon(self) -> None:
        if self._recording:
            self._recording.abandon()
        self._recording = None

    @contextmanager
    def _saving(self) -> Iterator[None]:
        """A mission that cannot be saved stops, and starts again from its questionnaire."""
        try:
            yield
        except (InputError, OSError) as error:
            self.problem = f"The mission could not be saved, and must be repeated: {error}"
            self._abandon()
            self._prepare(self._number)
