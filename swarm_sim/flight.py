"""One mission without ROS: the world, the samplers and the supervisor, in the demo's order."""

from dataclasses import dataclass, field
from typing import Protocol

from swarm_sim.supervisor import Supervisor
from swarm_sim.world import TICK, World
from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.observer import Observer
from trust_observer.core.sampler import Sampler
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.requests import Requester

STEP_DELAY = 2 * TICK
"""The supervisor acts a tick after a step's status, and the observer a tick after that."""


class Policy(Protocol):
    """What `fly` needs of a guide."""

    @property
    def reference(self) -> float: ...

    def on_request(self, time: float) -> None: ...

    def on_calibration(self, stamp: float, calibration: Calibration) -> None: ...

    def act(self, now: float) -> Advice | None: ...


@dataclass
class Flight:
    samples: list[Sample] = field(default_factory=list)
    truth: dict[float, float] = field(default_factory=dict)
    """The hidden trust at each step's time."""
    estimates: list[Estimate] = field(default_factory=list)
    references: list[float] = field(default_factory=list)
    """One for each estimate, if there was a guide."""


def fly(
    world: World,
    supervisor: Supervisor,
    observer: Observer | None = None,
    requester: Requester | None = None,
    guide: Policy | None = None,
) -> Flight:
    """Run until the fuel is gone. With a `requester`, the observer may ask for reports.

    With a `guide`, which needs the observer, the swarm also states its reliability.
    """
    flight, status, slider, reliability = Flight(), Sampler(), Sampler(), None

    def record(time: float, signal: Signal, value: float) -> None:
        flight.samples.append(Sample(time, signal, value))
        if observer:
            observer.add(flight.samples[-1])

    def act(until: float) -> None:
        while supervisor.next_time <= until:
            time, flight.truth[time], report, radius = supervisor.act()
            if report is not None:
                record(time, Signal.REPORT, report)
                if requester:
                    requester.on_report(time, report)
            for when, chosen in slider.offer(time, radius) if radius is not None else ():
                world.radius = chosen
                record(when, Signal.INTERVENTION, chosen)
            for estimate in observer.advance(time) if observer else ():
                flight.estimates.append(estimate)
                if requester and requester.choose([estimate]):
                    supervisor.on_request(time)
                    if guide:
                        guide.on_request(time)
                if guide:
                    advise(guide, estimate)

    def advise(guide: Policy, estimate: Estimate) -> None:
        now = estimate.time + STEP_DELAY
        guide.on_calibration(estimate.time, estimate.calibration)
        if cue := guide.act(now):
            record(now, Signal.CUE, cue.value)
            supervisor.on_cue(now, cue.value)
            if requester:
                requester.on_cue(now)
        world.reference = guide.reference
        flight.references.append(guide.reference)

    while not world.over:
        world.step()
        if guide and world.reliability != reliability:
            record(world.time, Signal.RELIABILITY, reliability := world.reliability)
        for time, value in status.offer(world.time, world.status):
            record(time, Signal.STATUS, value)
            supervisor.on_status(time, value)
        act(world.time - TICK)
    act(world.time)
    return flight
