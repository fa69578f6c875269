"""The guide: one supervisor's cues, and a reference for each of their robots.

docs/acting.md explains the rule. Its constants were chosen on simulated people.
"""

import math
from collections.abc import Iterator, Sequence
from statistics import NormalDist

from trust_observer.core.calibration import spread
from trust_observer.core.estimate import Calibration
from trust_observer.core.events import CUE, HANDOVER, REPORT, Event
from trust_observer.core.forecast import Forecast
from trust_observer.guidance.cues import Advice, Wording
from trust_observer.guidance.inputs import GuideInputs
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.reference import Reference
from trust_observer.guidance.told import Given, Told

SURE = 0.75
"""Standard deviations of deserved trust by which a gap must pass the band to be worth a warning."""
MANY_FAILURES = 3
"""With so many failures among the last five tasks, it need only pass the band."""
USEFUL = 0.05
"""The least share of the gap that a cue must close to be of any use."""
LIKELY = 0.4
"""The guide backs off if cues are less likely than this to be of use to this person."""
LIKELY_TO_REASSURE = 0.5
"""It reassures only while they are at least this likely to be of use."""


class Guide:
    """Tell it each event, forecast, calibration and request, and call `act` about once a second.

    It needs no file: after a restart, the observer's latched events tell it what it has said.
    `robots` are the names of a fleet's robots. A lone robot's name is empty.
    """

    def __init__(
        self, rule: GuideRule, wording: Wording | None = None, robots: Sequence[str] = ()
    ) -> None:
        self.rule, self._wording = rule, wording or Wording()
        self.cues, self.adjustments = rule.cues, rule.adjustments
        self.inputs = {robot: GuideInputs(rule.timeout) for robot in robots or [""]}
        self.references = {
            robot: Reference(rule, self._wording, inputs) for robot, inputs in self.inputs.items()
        }
        self.awaits_news = False
        """Whether a warning waits for a report or for trouble with its task. That suits a guide
        that joins a mission under way: if the observer restarted too, its past events are gone."""
        self._told = Told(rule)
        self._time = self._began = math.inf
        self._shift_began = -math.inf

    def allow(self, cues: bool, adjustments: bool) -> None:
        """Switch the levers, within what the rule allows."""
        self.cues, self.adjustments = cues and self.rule.cues, adjustments and self.rule.adjustments
        if not self.cues:
            self._told.standing.clear()

    def on_event(self, event: Event) -> None:
        if event.event == HANDOVER and event.time > self._shift_began:
            self._hand_over(event.time)
        if event.event in (REPORT, CUE) and event.time < self._shift_began:
            return
        self.inputs[event.robot].history.add(event)
        if event.event == REPORT:
            self._told.on_report(event)
        elif event.event == CUE and event.time < self._began:
            self._recall(event)

    def on_forecast(self, forecast: Forecast) -> None:
        own = forecast if self.rule.by_task else forecast._replace(tasks=())
        self.inputs[forecast.robot].on_forecast(own)

    def on_calibration(self, stamp: float, calibration: Calibration, robot: str = "") -> None:
        if stamp >= self._shift_began:
            self.inputs[robot].on_calibration(stamp, calibration)

    def on_request(self, time: float) -> None:
        """The supervisor was asked for a report, about any robot."""
        self._told.requests.add(time)

    def act(self, now: float) -> Advice | None:
        """Move the references, and give the cue that is due, if any."""
        seconds, self._time, self._began = max(now - self._time, 0.0), now, min(self._began, now)
        for robot, inputs in self.inputs.items():
            inputs.advance(now)
            self.references[robot].move(seconds, enabled=self.adjustments)
            self._told.review(now, robot, inputs)
        if advice := self._choose(now) if self.cues else None:
            rating = self.inputs[advice.robot].history.rating
            self._told.add(now, advice, rating, backing_off=self.backing_off)
            self._told.standing[advice.robot] = Given(now, advice)
        return advice

    def standing(self, robot: str = "") -> Advice | None:
        """The last cue about this robot, unless it is out of date."""
        given = self._told.standing.get(robot)
        return given.advice if given else None

    @property
    def backing_off(self) -> bool:
        """Whether cues seem not to help this person."""
        return self._chance_of_use() < LIKELY

    def _chance_of_use(self) -> float:
        """Every robot's calibration says the same of this."""
        for latest in (own.latest[""] for own in self.inputs.values() if not own.problem):
            doubt = spread(latest.cue_response_stddev)
            return NormalDist().cdf((latest.cue_response - USEFUL) / doubt)
        return 1.0

    def _choose(self, now: float) -> Advice | None:
        """Warnings come first, as over-trust lets failures go unseen. Then the wider gap does."""
        told, backing_off = self._told, self.backing_off
        robots = [robot for robot, inputs in self.inputs.items() if not inputs.problem]
        warnings = (warning for robot in robots for warning in self._warnings(robot))
        due = [own for own in warnings if told.is_news(now, own, backing_off=backing_off)]
        if due:
            return max(due, key=self._gap) if told.has_room_to_warn(now) else None
        if self._chance_of_use() < LIKELY_TO_REASSURE or not told.has_room_to_reassure(now):
            return None
        return max(filter(None, map(self._reassurance, robots)), key=self._gap, default=None)

    def _warnings(self, robot: str) -> Iterator[Advice]:
        """One for each task that is surely over-trusted. One about them all is the last resort."""
        inputs = self.inputs[robot]
        tasks = [task for task, own in inputs.latest.items() if _is_sure(own)]
        for task in (task for task in tasks if inputs.direction(inputs.latest[task]) < 0):
            has_news = not self.awaits_news or inputs.history.has_news_of(task)
            if inputs.latest[task].self_assessed or (has_news and (task or len(tasks) == 1)):
                yield self._advice(robot, task, -1)

    def _reassurance(self, robot: str) -> Advice | None:
        """It is about all the tasks, so each of them must deserve more trust than it has."""
        inputs = self.inputs[robot]
        # The settled calibration counts too, as a failure that forbids it may be on its way.
        if min(inputs.direction(own.get("")) for own in (inputs.latest, inputs.settled)) <= 0:
            return None
        is_deserved = all(own.deserved > own.trust for own in inputs.latest.values())
        return self._advice(robot, "", 1) if is_deserved else None

    def _advice(self, robot: str, task: str, direction: int) -> Advice:
        inputs = self.inputs[robot]
        return self._wording.advice(
            inputs.latest[task],
            direction,
            robot=robot,
            task=task,
            rating=inputs.history.rating,
            was_helped=bool(inputs.assists(task)),
            has_other_tasks=len(inputs.latest) > 2,
        )

    def _gap(self, advice: Advice) -> float:
        latest = self.inputs[advice.robot].latest[advice.task]
        return abs(latest.trust - latest.deserved)

    def _hand_over(self, time: float) -> None:
        self._shift_began, self._told = time, Told(self.rule)
        for robot, inputs in self.inputs.items():
            inputs.hand_over(time)
            self.references[robot].hand_over()

    def _recall(self, cue: Event) -> None:
        """Take a cue from before a restart as its own. The figure shows which task it was about."""
        inputs, direction = self.inputs[cue.robot], 1 if cue.value > cue.trust_before else -1
        kinds = inputs.forecast.tasks if inputs.forecast else ()
        figures = {own.task: own.success_chance for own in kinds}
        if (pooled := inputs.latest.get("")) and pooled.self_assessed:
            figures[""] = pooled.deserved
        task = min(figures, key=lambda task: abs(figures[task] - cue.value), default="")
        rating = inputs.history.rating
        cited = None if math.isnan(rating) else round(rating)
        self._told.add(cue.time, Advice(direction, cue.value, "", cue.robot, task, cited), rating)


def _is_sure(own: Calibration) -> bool:
    """Whether the record shows more than a run of bad luck, which every long shift has."""
    margin = own.trust - own.deserved - own.band
    is_failing = own.recent_failures >= MANY_FAILURES and margin > 0
    return own.self_assessed or is_failing or margin > SURE * own.deserved_stddev
