"""The executables."""

from trust_observer.ros.main import run_node


def simulator() -> int:
    return run_node("swarm_sim.world_node", "WorldNode")


def supervisor() -> int:
    return run_node("swarm_sim.supervisor_node", "SupervisorNode")
