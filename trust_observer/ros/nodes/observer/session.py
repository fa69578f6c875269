"""All that the observer node holds while it is configured."""

import math
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from rclpy.node import Node

from trust_observer.core.events import Event
from trust_observer.core.observer import AddResult
from trust_observer.core.samples import Observation
from trust_observer.core.signals import Signal
from trust_observer.core.steps import JUST_AFTER
from trust_observer.estimators.registry import ignores_interventions, make_estimator
from trust_observer.formats.model_file import GENERAL, load_model, model_path
from trust_observer.guidance.requests import RequestRule
from trust_observer.ros.diagnostics import ERROR, OK, WARN, Diagnostics, Finding
from trust_observer.ros.nodes.observer.echo import ObserverEcho
from trust_observer.ros.nodes.observer.inputs import ObserverInputs
from trust_observer.ros.nodes.observer.mission_run import MissionRun, Timing
from trust_observer.ros.nodes.observer.outputs import ObserverOutputs
from trust_observer.ros.nodes.observer.state_saver import StateSaver
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm
from trust_observer.wiring.fleet import robot_names
from trust_observer.wiring.leaps import describe
from trust_observer.wiring.parameters import Values, under

_TOO_LATE = "came too late to count; see late_window"


class ObserverSession:
    """Joins the topics to a `MissionRun`. While not `active`, it follows along in silence."""

    def __init__(self, node: Node, values: Values, after_step: Callable[[], None]) -> None:
        self._node, self._values, self._log = node, values, node.get_logger()
        self._model = load_model(values["model"] or GENERAL).where_intervention_means(
            values["intervention.means"]
        )
        self._estimator = make_estimator(self._model, values["estimator"], values["profile"])
        self._rule = RequestRule(**under("request", values))
        self._robots = robot_names(values)
        self._saver = StateSaver(values["state_file"], self._log)
        self._run: MissionRun | None = None
        self._timeline = Timeline(
            node, values["clock_tolerance"], self._take, self._restart, self._correct
        )
        self._said_unused = self.active = False
        self._reset_at = self._began = -math.inf
        self._introduced: Observation | None = None
        self._reliabilities: dict[str, Observation] = {}
        with ExitStack() as undo:
            self._inputs = ObserverInputs(node, values, self._timeline)
            undo.callback(self._inputs.close)
            self._saver.load(self._estimator)
            self._echo = ObserverEcho(
                node, values["model"], self._model.sample_period, self._robots
            )
            undo.pop_all()
        self.inputs: list[Any] = [self._inputs]
        """What the node polls."""
        self._echo.announce(values, resumed=self._saver.saved is not None)
        self._outputs = {robot: ObserverOutputs(node, robot) for robot in self._robots or [""]}
        self._alarm = Alarm(node, self._on_time, self._model.sample_period)
        self._after_step = after_step
        self._mention_interventions()

    def step(self) -> None:
        """Run and publish every step that is due."""
        self._inputs.catch_up(running=bool(self._run and self._run.running))
        now = self._timeline.now()
        if not now:
            return
        run = self._begin()
        estimates = run.advance(now)
        if estimates and self.active:
            for estimate in estimates:
                self._outputs[estimate.robot].publish(estimate)
            if chosen := run.choose_request(estimates):
                self._outputs[chosen.robot].ask(chosen)
        self._echo.flush()
        self._alarm.set(run.next_due)

    def change(self, values: Values) -> None:
        """Take new live settings, or raise `InputError` and stay as before."""
        rule = RequestRule(**under("request", values))
        choice = values["estimator"], values["profile"]
        if choice != (self._values["estimator"], self._values["profile"]):
            estimator = make_estimator(self._model, *choice)
            if self._run:
                self._run.close()
                self._run.change_estimator(estimator)
            self._estimator = estimator
            self._saver.saved = None
            self._mention_interventions()
        self._values, self._rule = values, rule
        self._echo.announce(values)
        if self._run:
            self._run.requester.rule = rule

    def start_at(self, time: float) -> None:
        if self._timeline.now():
            self._begin().start_at(time)

    def introduce(self, observation: Observation) -> None:
        """Take the next sample's source and note, or something that did not count."""
        if math.isnan(observation.value):
            self._take(observation)
        else:
            self._introduced = observation

    def reset(self) -> None:
        """Forget the supervisor and the mission. Performance counts from the next status."""
        self._saver.forget()
        self._inputs.catch_up(running=False)
        self._reset_at = now = self._timeline.now()
        running, self._run = self._run and self._run.running, None
        self._begin_anew(now)
        if running and now:
            self._begin().start_now()
        # A latched publisher will not send its reliability again.
        for reliability in list(self._reliabilities.values()) if now else ():
            self._take(reliability._replace(time=now + JUST_AFTER))
        self._inputs.mark_reset()

    def findings(self, diagnostics: Diagnostics) -> list[Finding]:
        estimator = self._estimator
        needs_interventions = estimator.uses_interventions and not self._model.general
        about: dict[str, Any] = {
            "model": model_path(self._values["model"] or GENERAL),
            "estimator": estimator.name,
            "profiles": ", ".join(estimator.profile_names),
            "uses interventions": estimator.uses_interventions,
            "state file": self._values["state_file"],
        }
        level, message = OK, estimator.name
        if self._saver.problem:
            level, message = ERROR, self._saver.problem
        elif not (self._run and self._run.running):
            level, message = WARN, "no estimates: waiting for the mission's first sample"
        return [
            diagnostics.clock(self._timeline.time),
            Finding("model", level, message, about),
            *self._inputs.findings(diagnostics, needs_interventions=needs_interventions),
        ]

    def close(self) -> None:
        if self._node.context.ok():
            self._inputs.catch_up(running=False)
        if self._run:
            self._run.close()
        self._inputs.close()
        self._echo.close()
        self._node.destroy_timer(self._alarm.timer)
        for outputs in self._outputs.values():
            outputs.close()

    def _on_time(self) -> None:
        self.step()
        self._after_step()

    def _begin(self) -> MissionRun:
        if self._run is None:
            values, self._began = self._values, self._timeline.time
            # A fast bag is well under way by its first /clock. A real robot's past is stale.
            backlog = values["late_window"] * self._node.get_clock().ros_time_is_active
            self._run = MissionRun(
                self._estimator,
                self._rule,
                initial_trust=values["initial_trust"],
                band=values["calibration.band"],
                timing=Timing(
                    values["late_window"], values["step_delay"], values["max_gap"], backlog
                ),
                saver=self._saver,
                now=self._timeline.time,
                log=self._log,
                used=self._echo.repeat,
                on_event=self._announce,
                robots=self._robots,
            )
            self._alarm.set(self._timeline.time)
        return self._run

    def _begin_anew(self, reset_at: float | None = None) -> None:
        self._echo.begin_anew(reset_at)
        for outputs in self._outputs.values():
            outputs.begin_anew()

    def _announce(self, event: Event) -> None:
        if self.active:
            self._outputs[event.robot].announce(event)

    def _take(self, sample: Observation) -> None:
        signal, known = sample.signal, self._introduced
        if known and (known.signal, known.robot) == (signal, sample.robot):
            sample, self._introduced = sample._replace(source=known.source, note=known.note), None
        if math.isnan(sample.value):
            if sample.time >= self._reset_at:
                self._begin().ignore(sample)
            return
        if sample.time < self._reset_at and signal is not Signal.RELIABILITY:
            self._inputs.count(sample, AddResult.TOO_LATE)  # It is of the supervisor before.
            return
        result = self._begin().add(sample)
        self._inputs.count(sample, result)
        is_late_report = result is AddResult.TOO_LATE and signal is Signal.REPORT
        if is_late_report and sample.time >= self._began:  # An earlier one is a latched backlog.
            self._begin().ignore(sample._replace(note=_TOO_LATE))
        if signal is Signal.RELIABILITY and result is not AddResult.REPEATED:
            self._reliabilities[sample.robot] = max(
                self._reliabilities.get(sample.robot, sample), sample
            )

    def _correct(self, before: float, after: float) -> None:
        self._log.warning(describe(after - before))
        self._reset_at += after - before
        if after < before:
            self._inputs.forget_reset()
        if self._run:
            self._run.correct(before, after)
        self._alarm.set(after)

    def _restart(self) -> None:
        self._reset_at, self._reliabilities = -math.inf, {}
        self._inputs.restart()
        self._begin_anew()
        if self._run:
            self._run.close()
        self._run = None
        self._saver.load(self._estimator)
        self._saver.resumable = False
        self._alarm.set(FIRST_TICK)

    def _mention_interventions(self) -> None:
        if ignores_interventions(self._estimator) and not self._said_unused:
            self._log.info("the model has no C and H, so interventions are not used")
            self._said_unused = True
