"""The world as messages: its state for the console, and markers for RViz."""

from collections.abc import Iterable

from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from trust_msgs.msg import SwarmState
from visualization_msgs.msg import Marker, MarkerArray

from swarm_sim.world import World
from trust_observer.ros.messages import stamped

FRAME = "map"


def _points(positions: Iterable[complex]) -> list[Point]:
    return [Point(x=float(p.real), y=float(p.imag)) for p in positions]


def state_message(world: World, mission: int, time: float) -> SwarmState:
    state = stamped(
        SwarmState,
        time,
        mission=mission,
        elapsed=world.time,
        fuel=world.fuel,
        side=world.task.side,
        radius=world.radius,
        survivors=world.task.survivors,
        centre=_points([world.centre])[0],
        agents=_points(world.agents),
        suspected=_points(world.suspected),
        confirmed=_points(world.confirmed),
    )
    state.header.frame_id = FRAME
    return state


def marker_message(world: World, path: Iterable[complex], time: float) -> MarkerArray:
    """One RViz metre stands for a km."""
    square = [world.task.side * corner for corner in (0j, 1, 1 + 1j, 1j, 0j)]
    markers = []
    for name, kind, size, (r, g, b), positions in (
        ("region", Marker.LINE_STRIP, 0.15, (0.6, 0.6, 0.6), square),
        ("path", Marker.LINE_STRIP, 0.15, (0.5, 0.7, 0.9), path),
        ("agents", Marker.SPHERE_LIST, 0.6, (0.0, 0.45, 0.7), world.agents),
        ("suspected", Marker.CUBE_LIST, 0.8, (0.9, 0.6, 0.0), world.suspected),
        ("confirmed", Marker.SPHERE_LIST, 1.2, (0.0, 0.6, 0.45), world.confirmed),
    ):
        marker = stamped(Marker, time, ns=name, type=kind, points=_points(positions))
        marker.header.frame_id = FRAME
        marker.action = Marker.ADD if len(marker.points) else Marker.DELETE
        marker.scale.x = marker.scale.y = marker.scale.z = size
        marker.color = ColorRGBA(r=r, g=g, b=b, a=1.0)
        markers.append(marker)
    return MarkerArray(markers=markers)
