"""`replay_node`: a player and an observer in one process, joined by real topics.

`ros2 bag play` runs its clock whether or not the observer has heard the last sample, and stops it
at the last input. Here the clock waits, so the rate changes nothing and no estimate is lost.
"""

import logging
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from rclpy.node import Node

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.formats.model_file import GENERAL, SHIPPED, load_model
from trust_observer.formats.resources import user_path
from trust_observer.formats.run_settings import MODEL_TEXT
from trust_observer.recordings.bags.installed import installed_definitions
from trust_observer.recordings.bags.layout import bag_at, read_layout
from trust_observer.recordings.bags.raw import RawBag
from trust_observer.recordings.bags.reader import read_bag
from trust_observer.recordings.options import ReadOptions
from trust_observer.ros.lockstep import Lockstep
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.nodes.player import STEP_DELAY, PlayerNode
from trust_observer.ros.parameters import given
from trust_observer.ros.process import Stop, spin
from trust_observer.wiring import settings
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.settings_file import ESTIMATING, TABLES, recorded_settings


class _Stopped(Exception):
    """A signal came while the bag was being read."""


def run(executor: Any, stop: Stop) -> None:
    logging.basicConfig(format="%(levelname)s: %(message)s", level=logging.INFO)
    steps = Lockstep(executor, stop, {})
    player: PlayerNode = steps.add(PlayerNode, steps)
    bag, raw = bag_at(user_path(player.settings["bag"])), player.settings["topics"].split()
    with TemporaryDirectory(prefix="trust_observer_") as scratch, suppress(_Stopped):
        shown = RawBag(bag, raw) if raw else None
        types = shown.types if shown else {}
        chosen = _chosen_parameters()
        found = _read(bag, chosen, installed_definitions(types.values()), stop)
        missions = _choose(bag, found, player.get_namespace(), bool(raw))
        player.offer(missions[0].robots, types)
        steps.values = _observer_parameters(chosen, missions, Path(scratch))
        observer = steps.add(ObserverNode)
        period = load_model(steps.values["model"] or GENERAL).sample_period
        steps.connect()
        for mission in cycle(missions) if player.settings["loop"] else missions:
            mission.steps(period)  # Refuses a span that only a stray stamp would explain.
            player.begin(mission.start)
            observer.start_at(mission.start)
            player.play(mission, shown or (), period, observer.introduce)
            if stop.requested:
                return
        player.get_logger().info("the bag is played; Ctrl-C stops")
        spin(executor, stop)


def _chosen_parameters() -> dict[str, Any]:
    """What ROS gives the observer and the samplers, as if they ran."""
    values: dict[str, Any] = {}
    for name, table in TABLES.items():
        node = Node(name, start_parameter_services=False, enable_rosout=False)
        found = given(node)
        node.destroy_node()
        values |= {p.name: p.check(found[p.name]) for p in table if p.name in found}
    return values


def _read(
    bag: Path, chosen: dict[str, Any], definitions: tuple[str, ...], stop: Stop
) -> dict[str, list[Mission]]:
    """The missions that `trust-observer replay` finds, by namespace."""

    def check(count: int) -> None:
        if stop.requested:
            raise _Stopped

    root = read_layout(bag).custom.get("supervisor", "")
    found: dict[str, list[Mission]] = {}
    options = ReadOptions(wiring=Wiring.of(chosen), definitions=definitions, progress=check)
    for mission in read_bag(bag, options, root):
        name = "" if mission.supervisor == root else mission.supervisor
        found.setdefault(f"/{name}", []).append(mission)
    return found


def _choose(bag: Path, found: dict[str, list[Mission]], namespace: str, raw: bool) -> list[Mission]:
    if raw and list(found) == ["/"]:  # A robot's absolute topics serve any namespace.
        return found["/"]
    if namespace not in found:
        raise InputError(
            f"{bag} has no inputs in the namespace {namespace}; it has {', '.join(found)}, so pass "
            f"namespace:={next(iter(found))}"
        )
    return found[namespace]


def _observer_parameters(
    chosen: dict[str, Any], missions: list[Mission], scratch: Path
) -> dict[str, Any]:
    """The user's choices, then the recorded observer's. The rest are defaults: the samples come
    ready, so there is no wiring, and a robot's state file must stay as it is."""
    kept = (*ESTIMATING, *(param.name for param in settings.LIVE))
    own = {name: chosen[name] for name in kept if chosen.get(name, "") != ""}
    recorded = {name: v for name, v in recorded_settings(missions).items() if v != ""}
    text = recorded.pop(MODEL_TEXT, "")
    if "model" in own:  # The recorded profile was another model's.
        recorded.pop("profile", None)
    elif text:
        recorded["model"] = str(scratch / "recorded_model.yaml")
        Path(recorded["model"]).write_text(text, encoding="utf-8")
    elif recorded.get("model") not in SHIPPED:
        recorded.pop("model", None)
    defaults = {param.name: param.default for param in settings.OBSERVER}
    defaults["intervention.means"] = missions[0].intervention_means
    # The samples have been counted once already, so none of them is a repeat.
    played = {"outcome.actions": [""], "outcome.repeat_gap": 0.0, "step_delay": STEP_DELAY}
    return defaults | played | {"robots": [*missions[0].robots] or [""]} | recorded | own
