"""The parameters of the simulator and the simulated supervisor. config/ explains them."""

from dataclasses import asdict

from swarm_sim.supervisor import Habits
from swarm_sim.world import MAX_RADIUS, MIN_RADIUS, Task
from trust_observer.wiring.input_params import CLOCK_TOLERANCE, DAY
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.settings import MODEL

MAX_SEED = 2**32 - 1

_TASK = {
    "duration": ("Seconds of fuel.", 1, 31 * DAY),
    "side": ("Side of the square, km.", 1, 1000),
    "survivors": ("Survivors in the square.", 1, 1000),
    "sensing_range": ("Distance at which an agent senses a survivor, km.", 0, 1000),
    "agents": ("Agents on the ring.", 2, 200),
    "speed_per_radius": ("The centre's speed in km/s for each km of radius.", 0, 10),
    "waves": ("Waves of the path in one crossing of the square.", 0, 100),
    "confirm_time": ("Seconds with two or more agents in range that confirm a survivor.", 0.1, DAY),
}
_HABITS = {
    "initial_trust": ("Hidden trust at the start.", 0, 100),
    "process_noise": ("Standard deviation of the hidden trust's noise, points a step.", 0, 100),
    "report_noise": ("Standard deviation of a report before it is rounded to 5 points.", 0, 100),
    "report_interval": ("Most seconds between reports.", 0, 31 * DAY),
    "report_change": ("Report unasked when trust has moved this far. 0: never.", 0, 100),
    "intervention_interval": ("Mean seconds between changes of the radius.", 0, DAY),
    "radius_at_no_trust": ("Radius chosen at trust 0, km.", MIN_RADIUS, MAX_RADIUS),
    "radius_at_full_trust": ("Radius chosen at trust 100, km.", MIN_RADIUS, MAX_RADIUS),
    "radius_noise": ("Standard deviation of the chosen radius, km.", 0, MAX_RADIUS),
    "cue_response": ("Share of the way to its figure that a cue moves trust.", -1, 1),
}

WORLD = [
    Param("sim.seed", 0, "Seed of the survivors' layout.", 0, MAX_SEED),
    Param("sim.publish_clock", False, "Publish /clock. Otherwise follow the node's own clock."),
    Param("sim.speed", 1.0, "Simulated seconds in a real one, when publishing /clock.", 0.01, 1e6),
    Param("sim.wait_for_nodes", 0, "Subscribers of /clock to wait for before starting.", 0, 100),
    Param("sim.autostart", True, "Start at once. Otherwise wait for swarm/command."),
    Param("sim.smoke_at", -1.0, "Seconds until smoke. -1: none, and no reliability.", -1, 31 * DAY),
    *(Param(f"sim.{name}", value, *_TASK[name]) for name, value in asdict(Task()).items()),
]

SUPERVISOR = [
    MODEL,
    CLOCK_TOLERANCE,
    Param("supervisor.profile", "", "The hidden trust's profile. Empty draws a cluster by seed."),
    Param("supervisor.seed", 0, "Seed of the noise.", 0, MAX_SEED),
    Param("supervisor.step_delay", 0.25, "Seconds to wait for a step's status.", 0, 3600),
    *(Param(f"supervisor.{k}", value, *_HABITS[k]) for k, value in asdict(Habits()).items()),
]
