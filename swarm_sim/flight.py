"""One mission without ROS: the world, the samplers and the supervisor, in the demo's order."""

from dataclasses import dataclass, field

from swarm_sim.supervisor import Supervisor
from swarm_sim.world import TICK, World
from trust_observer.core.estimate import Estimate
from trust_observer.core.observer import Observer
from trust_observer.core.requests import Requester
from trust_observer.core.sampler import Sampler
from trust_observer.core.samples import Sample, Signal


@dataclass
class Flight:
    samples: list[Sample] = field(default_factory=list)
    truth: dict[float, float] = field(default_factory=dict)
    """The hidden trust at each step's time."""
    estimates: list[Estimate] = field(default_factory=list)


def fly(
    world: World,
    supervisor: Supervisor,
    observer: Observer | None = None,
    requester: Requester | None = None,
) -> Flight:
    """Run until the fuel is gone. With a `requester`, the observer may ask for reports."""
    flight, status, slider = Flight(), Sampler(), Sampler()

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
                    requester.heard_report(time)
            for when, world.radius in slider.offer(time, radius) if radius is not None else ():
                record(when, Signal.INTERVENTION, world.radius)
            for estimate in observer.advance(time) if observer else ():
                flight.estimates.append(estimate)
                if requester and requester.should_ask(estimate):
                    supervisor.hear_request(time)

    while not world.over:
        world.step()
        for time, value in status.offer(world.time, world.status):
            record(time, Signal.STATUS, value)
            supervisor.hear_status(time, value)
        act(world.time - TICK)
    act(world.time)
    return flight
