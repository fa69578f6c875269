"""Plays a bag's inputs into a live observer. The recorded estimates are not played."""

from launch import LaunchDescription

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import user_path
from trust_observer.recordings.bags.layout import bag_at
from trust_observer.ros.launching.arguments import Arguments, is_set
from trust_observer.ros.launching.description import describe
from trust_observer.ros.launching.processes import Processes


def build(arguments: Arguments, processes: Processes) -> None:
    if not (bag := user_path(arguments["bag"])).exists():
        raise InputError(f"bag: there is no {bag}")
    values = {
        "replay.bag": str(bag),
        "replay.rate": arguments["rate"],
        "replay.loop": is_set(arguments, "loop"),
        "replay.topics": arguments["topics"],
        "replay.await_node": "rosbag2_recorder" if is_set(arguments, "record") else "",
    }
    processes.stay_local()
    processes.node("replay_node", values)
    processes.recorder(played=bag_at(bag))


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "bag": (None, "The bag to play."),
            "use_sim_time": ("true", "Follow the player's /clock."),
            "rate": ("1.0", "Speed of playback, at most. It changes no estimate."),
            "loop": ("false", "Play the bag again and again. Each pass is a new mission."),
            "topics": (
                "",
                "A robot's own topics to play as well, separated by spaces. Those that "
                "params_file wires are read whether or not they are named here.",
            ),
        },
    )
