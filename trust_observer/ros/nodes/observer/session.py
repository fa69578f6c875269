"""All that the observer node holds while it is configured."""

import math
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from rclpy.node import Node

from trust_observer.core.chance import OTHER_TASKS, too_many_tasks
from trust_observer.core.errors import InputError, suggest
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import make_estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Fact, Handover, HeldSample, Ignored, bounds_a_mission
from trust_observer.core.forecast import Forecast
from trust_observer.core.observer import AddResult
from trust_observer.core.signals import Signal
from trust_observer.core.state import State
from trust_observer.core.steps import JUST_AFTER
from trust_observer.estimators.registry import ignores_interventions
from trust_observer.formats.model_file import GENERAL, load_model, model_path
from trust_observer.guidance.requests import RequestRule
from trust_observer.ros.diagnostics import ERROR, OK, WARN, Diagnostics, Finding
from trust_observer.ros.nodes.observer.echo import ObserverEcho
from trust_observer.ros.nodes.observer.inputs import ObserverInputs
from trust_observer.ros.nodes.observer.mission_run import MissionRun
from trust_observer.ros.nodes.observer.outputs import ObserverOutputs
from trust_observer.ros.nodes.observer.state_saver import StateSaver
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import FIRST_TICK, Alarm
from trust_observer.wiring.fleet import robot_names
from trust_observer.wiring.leaps import describe
from trust_observer.wiring.parameters import Values, under

SAVE_HELD, SAVE_IDLE = 5.0, 60.0
"""Seconds between saves while only held signals change, and while nothing does."""


class ObserverSession:
    """Joins the topics to a `MissionRun`. While not `active`, it follows along in silence."""

    def __init__(self, node: Node, values: Values, after_step: Callable[[], None]) -> None:
        self._node, self._values, self._log = node, values, node.get_logger()
        self._model = load_model(values["model"] or GENERAL).where_intervention_means(
            values["intervention.means"]
        )
        self._estimator = make_estimator(self._model, values["estimator"], values["profile"])
        RequestRule(**under("request", values))  # It refuses settings that do not go together.
        robots = robot_names(values)
        self._saver = StateSaver(values["state_file"], self._log)
        self._run: MissionRun | None = None
        self._timeline = Timeline(
            node, values["clock_tolerance"], self._take, self._restart, self._correct
        )
        self._said_unused = self.active = False
        self._same_clock, self._crowded = True, ""
        self._reset_at = self._saved_at = -math.inf
        self._save_after = SAVE_IDLE
        self._introduced: Fact | None = None
        self._shown: State | None = None
        """The state that the forecasts were last made from."""
        with ExitStack() as undo:
            self._inputs = ObserverInputs(node, values, self._timeline)
            undo.callback(self._inputs.close)
            self._saved = self._saver.load(self._estimator)
            if self._saved:
                self._inputs.restore(self._saved.node.get("inputs", {}))
            self._echo = ObserverEcho(node, values["model"], self._model.sample_period, robots)
            undo.pop_all()
        self.inputs: list[Any] = [self._inputs]
        """What the node polls."""
        self._echo.announce(values, resumed=self._saved is not None)
        self._outputs = {r: ObserverOutputs(node, r, self._forecast) for r in robots or [""]}
        self._alarm = Alarm(node, self._on_time, self._model.sample_period)
        self._after_step = after_step
        self._mention_interventions()

    def step(self) -> None:
        """Run and publish every step that is due. What it publishes has been saved."""
        self._inputs.catch_up(running=self._is_running)
        now = self._timeline.now()
        if not now:
            return
        run = self._begin()
        events, estimates = run.advance(now)
        chosen = run.choose_request(estimates) if estimates and self.active else None
        if chosen or events or time.monotonic() - self._saved_at >= self._save_after:
            self._save()
        if self.active:
            self._publish(run, events, estimates)
        if chosen:
            self._outputs[chosen.robot].ask(chosen)
        self._echo.flush()
        self._alarm.set(run.next_due)

    def change(self, values: Values) -> None:
        """Take new live settings, or raise `InputError` and stay as before."""
        rule = RequestRule(**under("request", values))
        choice = values["estimator"], values["profile"]
        if choice != (self._values["estimator"], self._values["profile"]):
            estimator = make_estimator(self._model, *choice)
            self.step()
            self._estimator = estimator
            if self._run:
                self._run.change_estimator(estimator)
                self._save()
            else:
                self._saved = self._saver.load(estimator)
            self._mention_interventions()
        self._values = values
        self._echo.announce(values)
        if self._run:
            self._run.requester.rule = rule

    def start_at(self, time: float) -> None:
        if self._timeline.now():
            self._begin().start_at(time)

    def introduce(self, fact: Fact) -> None:
        """Take a fact that no message can carry, or the whole of one whose message comes next."""
        if fact.signal is None or isinstance(fact, Ignored):
            self._take(fact)
        else:
            self._introduced = fact

    def reset(self) -> None:
        """Forget every supervisor and the mission. Performance counts from the next status."""
        self._saver.remove()
        self._inputs.catch_up(running=False)
        self._reset_at = now = self._timeline.now()
        old, self._run, self._saved = self._run, None, None
        self._begin_anew(now)
        if old and now:
            if old.observer.has_begun:
                self._begin().start_now()
            # Latched publishers will not say again who is on duty, or how reliable a robot is.
            for fact in _outlasting_a_reset(old):
                self._take(fact._replace(time=now + JUST_AFTER))
        self._inputs.mark_reset()

    def forget(self, supervisor: str) -> None:
        """Remove one person from the observer, its latched topics and its files."""
        if not self._timeline.now():
            raise InputError("the clock has not begun, so the state is not in use yet")
        self.step()
        run = self._begin()
        self._saver.remove_copies()
        if supervisor not in (people := run.observer.people()):
            hint = suggest(supervisor, named) if (named := [*filter(None, people)]) else "none is"
            raise InputError(f"no supervisor '{supervisor}' is known; {hint}")
        self._echo.drop_backlog()
        for outputs in self._outputs.values():
            outputs.begin_anew()
        run.forget(supervisor)
        self._save()
        if self._saver.problem:
            raise InputError(self._saver.problem)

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
        elif not self._is_running:
            level, message = WARN, "no estimates: waiting for the mission's first sample"
        elif self._crowded:
            level, message = WARN, self._crowded
        return [
            diagnostics.clock(self._timeline.time),
            Finding("model", level, message, about),
            *self._inputs.findings(diagnostics, needs_interventions=needs_interventions),
        ]

    def close(self) -> None:
        if self._node.context.ok():
            self._inputs.catch_up(running=False)
        self._save()
        self._inputs.close()
        self._echo.close()
        self._node.destroy_timer(self._alarm.timer)
        for outputs in self._outputs.values():
            outputs.close()

    @property
    def _is_running(self) -> bool:
        return self._run is not None and self._run.observer.has_begun

    def _on_time(self) -> None:
        self.step()
        self._after_step()

    def _begin(self) -> MissionRun:
        if self._run is None:
            self._run = self._new_run(self._timeline.time)
            saved, self._saved = self._saved, None
            if saved and not self._run.resume(saved, same_clock=self._same_clock):
                self._inputs.restore({})
            self._echo.begin(
                self._run.record_began, self._timeline.time if self._same_clock else None
            )
            self._alarm.set(self._timeline.time)
        return self._run

    def _new_run(self, now: float) -> MissionRun:
        # A fast bag is well under way by its first /clock. A real robot's past is stale.
        backlog = self._values["late_window"] * self._node.get_clock().ros_time_is_active
        warn = self._log.warning

        def used(fact: Fact, counts_from: float | None) -> None:
            self._echo.repeat(fact, self._timeline.time, counts_from)

        return MissionRun(self._estimator, self._values, now, backlog=backlog, warn=warn, used=used)

    def _forecast(self, robot: str) -> Forecast:
        if self._run or self._timeline.now():
            return self._begin().forecast(robot)
        return self._new_run(0.0).forecast(robot)

    def _publish(self, run: MissionRun, events: list[Event], estimates: list[Estimate]) -> None:
        for event in events:
            self._outputs[event.robot].announce(event)
            self._echo.log(event)
        state, shown = run.observer.state, self._shown
        latest = {estimate.robot: estimate for estimate in estimates}
        for name, outputs in self._outputs.items():
            has_news = shown is None or state.differs(shown, name)
            outputs.renew_forecast(latest.get(name), has_news=has_news)
            if has_news and not self._crowded and OTHER_TASKS in state.robots[name].record.by_task:
                self._crowded = too_many_tasks(name)
                self._log.warning(self._crowded)
        self._shown = state.copy()
        for estimate in estimates:
            self._outputs[estimate.robot].publish(estimate)

    def _save(self) -> None:
        self._saved_at, self._save_after = time.monotonic(), SAVE_IDLE
        if self._run and self._saver.path:
            node = self._run.dump() | {"inputs": self._inputs.dump()}
            self._saver.save(self._run.estimator, self._run.observer.checkpoint, node)

    def _begin_anew(self, reset_at: float | None = None) -> None:
        self._echo.begin_anew(reset_at)
        self._crowded = ""
        for outputs in self._outputs.values():
            outputs.begin_anew()

    def _take(self, fact: Fact) -> None:
        known = self._introduced
        if known and (type(known), known.signal, known.robot) == (
            type(fact),
            fact.signal,
            fact.robot,
        ):
            fact, self._introduced = known, None
        if fact.time < self._reset_at and fact.signal is not Signal.RELIABILITY:
            result = AddResult.TOO_LATE  # It is of the supervisor before.
        else:
            result = self._begin().add(fact)
        if result is not AddResult.REPEATED:
            self._save_after = min(self._save_after, SAVE_HELD * isinstance(fact, HeldSample))
        if fact.signal and bounds_a_mission(fact):
            self._inputs.count(fact, result)

    def _correct(self, before: float, after: float) -> None:
        self._log.warning(describe(after - before))
        self._reset_at += after - before
        if after < before:
            self._inputs.forget_reset()
        if self._run:
            self._run.correct(before, after)
        self._alarm.set(after)

    def _restart(self) -> None:
        """The clock has gone back. Only a state file carries anything over to the new mission."""
        self._save()
        self._run, self._reset_at, self._same_clock = None, -math.inf, False
        self._inputs.restart()
        self._begin_anew()
        self._saved = self._saver.load(self._estimator)
        self._alarm.set(FIRST_TICK)

    def _mention_interventions(self) -> None:
        if ignores_interventions(self._estimator) and not self._said_unused:
            self._log.info("the model has no C and H, so interventions are not used")
            self._said_unused = True


def _outlasting_a_reset(run: MissionRun) -> list[Fact]:
    """Who is on duty, and each robot's latest reliability."""
    state, pending, _ = run.observer.checkpoint
    held = [
        robot.held[Signal.RELIABILITY]._replace(robot=name)
        for name, robot in state.robots.items()
        if Signal.RELIABILITY in robot.held
    ]
    latest = {f.robot: f for f in (*held, *pending) if f.signal is Signal.RELIABILITY}
    on_duty = run.observer.people()[-1]
    return [*latest.values(), *([Handover(0.0, on_duty)] if on_duty else [])]
