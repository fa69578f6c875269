"""A console's panel with the test as its world: the test sets the clock and flies the swarm."""

import math
import threading
from contextlib import contextmanager
from pathlib import Path

from swarm_sim.world import TICK, Task, World
from trust_observer.console.access import Access
from trust_observer.console.commands import Command
from trust_observer.console.fleet_panel import FleetPanel
from trust_observer.console.guide_feed import Levers
from trust_observer.console.health import GUIDE, OBSERVER, Status
from trust_observer.console.operator_panel import OperatorPanel
from trust_observer.console.rating import QUIET
from trust_observer.console.server import Server
from trust_observer.console.study.procedure import Study
from trust_observer.console.swarm import Scene
from trust_observer.core import Sample, Signal, make_estimator
from trust_observer.core.facts import Handover, Ignored, TaskResult, fact_of
from trust_observer.core.observer import Observer
from trust_observer.formats import load_model
from trust_observer.formats.run_settings import BEGAN, RECORD, dump_settings
from trust_observer.wiring.fleet import on_robot

EXAMPLE_STUDY = Path(__file__).parents[2] / "examples/guide_study.yaml"


def _points(points):
    return [(point.real, point.imag) for point in points]


class Desk:
    """With a protocol, it runs that study. The roles in `alive` keep giving signs of life."""

    def __init__(self, protocol=None, *, swarm=False, robots=(), **options):
        self.now, self.sent, self.attended, self.alive = 0.0, [], True, {OBSERVER}
        self.world = World(Task(), 0) if swarm or protocol else None
        self.lock, self._mission, self._observer = threading.RLock(), 0, None
        if protocol:
            self.panel = Study(self._send, protocol, clock=lambda: self.now)
        elif robots:
            self.panel = FleetPanel(self._send, 50.0, robots, clock=lambda: self.now, **options)
        else:
            self.panel = OperatorPanel(self._send, 50.0, clock=lambda: self.now, **options)
        self.tick()

    @property
    def reports(self):
        return [sample.value for sample in self.sent if sample.signal is Signal.REPORT]

    def do(self, kind, value=None, robot=""):
        with self.lock:
            self.panel.obey(Command(kind, value, robot))
            self.tick()

    def report(self, trust, robot=""):
        self.do("trust", trust, robot)
        self.wait(QUIET)

    def finish(self, *outcomes, robot="", task="navigate_to_pose", note="", seconds=2, **fields):
        """The robot ends a task every few seconds, and a real observer tells the panel of it."""
        with self.lock:
            observer = self._observer or self._start_observer()
            for outcome in outcomes:
                self.wait(seconds - 1)
                source = on_robot(robot, task)
                end = TaskResult(self.panel.time, outcome, robot, source, note, task=task, **fields)
                if math.isnan(outcome):
                    end = Ignored(
                        end.time, Signal.OUTCOME, robot, source, note, task=task, **fields
                    )
                observer.add(end)
                self.wait(1)
                self.observe()

    def observe(self, *, after_a_gap=False):
        """Pass on what the observer has to say by now, and any handover that the console asks."""
        with self.lock:
            panel, observer = self.panel, self._observer or self._start_observer()
            if after_a_gap:
                observer.cross_gap(panel.time - 2)
            if panel.duty.is_pending:
                self.wait(1.5)
                observer.add(Handover(panel.time, panel.duty.named))
                self.wait(1)
            for estimate in observer.advance(panel.time):
                panel.on_estimate(estimate, estimate.robot)
            for robot in panel.robots:
                forecast = observer.forecast(robot)._replace(record_began=self._record)
                panel.on_forecast(forecast, robot)

    def tick(self):
        panel = self.panel
        if self.world:
            if panel.order and panel.order.mission != self._mission:
                self._mission, seed, duration, _ = panel.order
                self.world = World(Task(duration=duration or 600), seed)
            self._show_world()
        if OBSERVER in self.alive:
            panel.health.on_alive(OBSERVER)
        if GUIDE in self.alive:
            panel.on_switches(state := panel.levers or Levers(cues=True, adjustments=True))
            levers = state._asdict()
            panel.health.on_alive(
                GUIDE, {"guide": Status(0, "", {k: str(levers[k]) for k in levers})}
            )
        panel.tick(self.attended)

    def wait(self, seconds):
        """Let real time pass, in which the swarm flies if it has been told to."""
        with self.lock:
            for _ in range(round(seconds / TICK)):
                self.now += TICK
                if not (world := self.world):
                    self.panel.time += TICK
                elif (order := self.panel.order) and order.running and not world.over:
                    status = world.status if world.time else None
                    world.step()
                    if world.status != status and isinstance(self.panel, Study):
                        self.panel.on_sample(Sample(world.time, Signal.STATUS, world.status))
                self.tick()

    @contextmanager
    def served(self):
        """Gives the address of its page. Hold `lock` to touch the panel meanwhile."""
        woken, stopped = threading.Event(), threading.Event()
        server = Server(Access("127.0.0.1"), 0, woken.set)

        def serve():
            while not stopped.is_set():
                woken.clear()
                with self.lock:
                    server.serve_commands(self.panel.obey)
                    self.tick()
                    server.show(self.panel.view)
                woken.wait(0.03)

        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield server.address
        finally:
            stopped.set()
            thread.join()
            self.panel.close()
            server.show(self.panel.view)
            server.close()

    def _start_observer(self):
        self._observer = Observer(
            make_estimator(load_model("general")),
            robots=[name for name in self.panel.robots if name],
            late_window=10,
            on_event=lambda event: self.panel.on_event(event, event.robot),
        )
        self._observer.start_at(round(self.panel.time))
        self._record = 1.8e9 + self.now
        run = {RECORD: self._record, BEGAN: self.panel.time}
        self.panel.on_settings(dump_settings(run))
        return self._observer

    def _send(self, signal, value, robot):
        self.sent.append(fact_of(self.panel.time, signal, value, robot))
        if self._observer:
            self._observer.add(self.sent[-1])
        return Sample(self.panel.time, signal, value)

    def _show_world(self):
        world, task = self.world, self.world.task
        numbers = self._mission, world.time, world.fuel, task.side, world.radius, task.survivors
        marks = map(_points, (world.agents, world.suspected, world.confirmed))
        scene = Scene(*numbers, *_points([world.centre]), *marks)
        self.panel.time = world.time
        if scene != self.panel.scene:
            self.panel.on_scene(scene)
