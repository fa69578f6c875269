"""The samplers and the observer, for a robot."""

from typing import Any

from launch import LaunchDescription

from trust_observer.launching import SAMPLERS, Arguments, describe, is_set, node, recorder


def build(arguments: Arguments) -> list[Any]:
    console = ["console_node"] * is_set(arguments, "console")
    nodes = [node(executable, arguments) for executable in (*SAMPLERS, "observer_node", *console)]
    return [*nodes, *recorder(arguments)]


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "use_sim_time": ("", "Follow /clock. Empty leaves it to params_file, then false."),
            "console": ("false", "Serve the trust buttons and the estimate to a browser."),
        },
    )
