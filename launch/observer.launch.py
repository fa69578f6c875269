"""The samplers and the observer, for a robot."""

from launch import LaunchDescription

from trust_observer.ros.launching.arguments import Arguments, is_set
from trust_observer.ros.launching.description import describe
from trust_observer.ros.launching.processes import SAMPLERS, Processes


def build(arguments: Arguments, processes: Processes) -> None:
    optional = [f"{name}_node" for name in ("guide", "console") if is_set(arguments, name)]
    for executable in (*SAMPLERS, "observer_node", *optional):
        processes.node(executable)
    processes.recorder()


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "use_sim_time": ("", "Follow /clock. Empty leaves it to params_file, then false."),
            "console": ("false", "Serve the trust buttons and the estimate to a browser."),
            "guide": ("false", "Publish cues and a reference that guide trust."),
        },
    )
