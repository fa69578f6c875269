"""Plays a bag's inputs into a live observer. The recorded estimates are not played."""

from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import ExecuteProcess, Shutdown

from trust_observer.formats.topics import SAMPLED
from trust_observer.launching import (
    PATIENT,
    SAMPLERS,
    Arguments,
    describe,
    is_set,
    node,
    recorder,
    stay_local,
    topic,
)


def stop_on_failure(event: Any, context: Any) -> list[Any]:
    return [Shutdown(reason="the bag could not be played")] if event.returncode else []


def build(arguments: Arguments) -> list[Any]:
    bag, raw = Path(arguments["bag"]).expanduser(), arguments["topics"].split()
    if not bag.exists():
        raise FileNotFoundError(f"bag: there is no {bag}")
    topics = raw or [topic(arguments, name) for name in SAMPLED.values()]
    # The delay gives the nodes time to start and to find the player's topics.
    play = ["ros2", "bag", "play", str(bag), "--clock", "--delay", "4", "--rate", arguments["rate"]]
    play += ["--loop"] * is_set(arguments, "loop")
    player = ExecuteProcess(
        cmd=[*play, "--topics", *topics], output="screen", on_exit=stop_on_failure
    )
    nodes = [
        node(name, arguments, {}, PATIENT) for name in ("observer_node", *(SAMPLERS if raw else ()))
    ]
    return [*stay_local(), *nodes, player, *recorder(arguments)]


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "bag": (None, "The bag to play."),
            "use_sim_time": ("true", "Follow the player's /clock."),
            "rate": ("1.0", "Speed of playback."),
            "loop": ("false", "Play the bag again and again. Each pass is a new mission."),
            "topics": (
                "",
                "Another robot's raw topics, separated by spaces, which params_file wires to the "
                "samplers. Empty means the observer's own inputs.",
            ),
        },
    )
