"""All that the observer node holds while it is configured."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from trust_observer.core.clusters import Clusters
from trust_observer.core.estimators import make_estimator
from trust_observer.core.observer import Fate
from trust_observer.core.requests import RequestRule
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.model_file import GENERAL, load_model, model_path
from trust_observer.formats.options import FLAGS
from trust_observer.formats.topics import SAMPLED, SPECS
from trust_observer.live.mission_run import MissionRun, Timing
from trust_observer.live.parameters import Values, under
from trust_observer.live.state_saver import StateSaver
from trust_observer.nodes.diagnostics import ERROR, OK, WARN, Diagnostics, Finding
from trust_observer.nodes.observer_outputs import ObserverOutputs
from trust_observer.nodes.timeline import Timeline
from trust_observer.nodes.timers import FIRST_TICK, Alarm
from trust_observer.nodes.topic_input import TopicInput


class ObserverTopics:
    """Joins the topics to a `MissionRun`. While not `active`, it follows along in silence."""

    def __init__(self, node: Node, values: Values, after_step: Callable[[], None]) -> None:
        self._node, self._values, self._log = node, values, node.get_logger()
        self._model = load_model(values["model"] or GENERAL).where_intervention_means(
            values["intervention.means"]
        )
        self._estimator = make_estimator(self._model, values["estimator"], values["profile"])
        self._rule = RequestRule(**under("request", values))
        self._saver = StateSaver(values["state_file"], self._log)
        self._run: MissionRun | None = None
        self._fates: dict[Signal, Counter[Fate]] = {signal: Counter() for signal in SAMPLED}
        self._timeline = Timeline(node, values["clock_tolerance"], self._take, self._restart)
        self._said_unused = False
        self.active = False
        self.inputs: list[TopicInput] = []
        try:
            for signal, topic in SAMPLED.items():
                own = {"topic": topic} | under(FLAGS[signal], values)
                latched = own["topic"] == topic and SPECS[topic].latched
                receive = self._timeline.receive
                self.inputs.append(TopicInput(node, signal, own, receive, latched=latched))
            self._saver.load(self._estimator)
        except Exception:
            for source in self.inputs:
                source.close()
            raise
        self._outputs = ObserverOutputs(node)
        self._alarm = Alarm(node, self._on_time, self._model.sample_period)
        self._after_step = after_step
        self._mention_interventions()

    def step(self) -> None:
        """Run and publish every step that is due."""
        now = self._timeline.now()
        if not now:
            return
        run = self._begin()
        estimates = run.advance(now)
        if estimates and self.active:
            for estimate in estimates:
                self._outputs.publish(estimate)
            if run.requester.should_ask(estimates[-1]):
                self._outputs.ask(estimates[-1])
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
            self._saver.saved = self._saver.last_trust = None
            self._mention_interventions()
        self._values, self._rule = values, rule
        if self._run:
            self._run.requester.rule = rule

    def reset(self) -> None:
        """Forget the supervisor and the mission. Performance counts from the next status."""
        self._saver.forget()
        running, self._run = self._run and self._run.running, None
        if running and self._timeline.now():
            self._begin().start_now()

    def findings(self, diagnostics: Diagnostics) -> list[Finding]:
        estimator, heard = self._estimator, {s.signal for s in self.inputs if s.received}
        needed = {
            Signal.STATUS: not heard & {Signal.PERFORMANCE, Signal.OUTCOME},
            Signal.INTERVENTION: estimator.uses_interventions and not self._model.general,
            Signal.REPORT: True,
        }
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
            *(
                diagnostics.input(
                    s, self._timeline, self._fates[s.signal], needed=needed.get(s.signal, False)
                )
                for s in self.inputs
            ),
        ]

    def close(self) -> None:
        if self._run:
            self._run.close()
        for source in self.inputs:
            source.close()
        self._node.destroy_timer(self._alarm.timer)
        self._outputs.close()

    def _on_time(self) -> None:
        self.step()
        self._after_step()

    def _begin(self) -> MissionRun:
        if self._run is None:
            values = self._values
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
            )
            self._alarm.set(self._timeline.time)
        return self._run

    def _take(self, sample: Sample) -> None:
        self._fates[sample.signal][self._begin().add(sample)] += 1

    def _restart(self) -> None:
        if self._run:
            self._run.close()
        self._run = None
        self._saver.load(self._estimator)
        self._saver.resumable = False
        self._alarm.set(FIRST_TICK)

    def _mention_interventions(self) -> None:
        estimator = self._estimator
        if isinstance(estimator, Clusters) and not (
            estimator.uses_interventions or self._said_unused
        ):
            self._log.info("the model has no C and H, so interventions are not used")
            self._said_unused = True
