"""A simulated search with a simulated supervisor, or with you at the console."""

from typing import Any

from launch import LaunchDescription

from swarm_sim import settings
from swarm_sim.world import CLEAR_SHARE, INTERVENTION_MEANS
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core.errors import InputError
from trust_observer.formats.model_file import PUBLISHED
from trust_observer.formats.resources import user_path
from trust_observer.ros.launching.arguments import Arguments, is_set
from trust_observer.ros.launching.description import describe
from trust_observer.ros.launching.processes import SAMPLERS, Processes
from trust_observer.wiring.settings import CONSOLE

NUMBERS = {
    "sim.speed": "speed",
    "sim.duration": "duration",
    "sim.seed": "seed",
    "supervisor.seed": "seed",
    "console.port": "port",
}
"""Parameters, and the arguments that set them."""
TABLE = {param.name: param for param in (*settings.WORLD, *settings.SUPERVISOR, *CONSOLE)}


def build(arguments: Arguments, processes: Processes) -> None:
    study, sim_time = arguments["study"], is_set(arguments, "use_sim_time")
    console = is_set(arguments, "console") or bool(study)
    if console and not sim_time:
        raise InputError("the console pauses and restarts the clock, so it needs use_sim_time")
    executables = ["swarm_sim_node", *SAMPLERS, "observer_node"]
    executables.append("console_node" if console else "sim_supervisor_node")
    if is_set(arguments, "guide") or (study and load_protocol(user_path(study)).needs_guide):
        executables.append("guide_node")
    values: dict[str, Any] = {
        "intervention.means": INTERVENTION_MEANS,
        "sim.publish_clock": sim_time,
        "sim.wait_for_nodes": len(executables) + is_set(arguments, "record"),
        "sim.autostart": not console,
        "console.study": study,
    }
    for name, argument in NUMBERS.items():
        if arguments[argument]:
            TABLE[name].check(arguments[argument])
            values[name] = arguments[argument]
    # Simulated samples arrive a moment after their stamps. The swarm flies the paper's task, so
    # the paper's model is the default.
    defaults: dict[str, Any] = {"step_delay": 0.5, "model": PUBLISHED}
    if is_set(arguments, "guide"):
        known = processes.file_values("swarm_sim") | values
        duration = TABLE["sim.duration"]
        fuel = float(duration.check(known.get(duration.name, duration.default)))
        defaults["sim.smoke_at"] = CLEAR_SHARE * fuel
    processes.stay_local()
    for executable in executables:
        processes.node(executable, values, defaults)
    if is_set(arguments, "rviz"):
        processes.rviz()
    processes.recorder()


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "use_sim_time": ("true", "The simulator publishes /clock, and all nodes follow it."),
            "speed": ("", "Simulated seconds in a real one. Empty leaves it to params_file."),
            "duration": ("", "Seconds of fuel. Empty leaves it to params_file."),
            "seed": ("", "Of the world and the supervisor. Empty leaves it to params_file."),
            "console": ("false", "Supervise the swarm yourself, in a browser."),
            "port": ("", "The console's port. Empty leaves it to params_file."),
            "study": ("", "Run this study file's protocol in the console."),
            "guide": ("false", "Smoke arrives, and the guide acts on over- and under-trust."),
            "rviz": ("false", "Show the swarm in RViz."),
        },
    )
