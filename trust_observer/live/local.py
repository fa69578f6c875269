"""Keeps simulated runs away from real robots."""

import random
import socket
from collections.abc import MutableMapping

_DOMAINS = range(20, 102)
"""Those whose ports are safe on every platform, less the low ones that robots tend to use."""


def keep_on_this_machine(environment: MutableMapping[str, str]) -> None:
    """Limit discovery to localhost, on a free domain unless the user has chosen one."""
    environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    environment["ROS_STATIC_PEERS"] = ""
    if environment.get("ROS_DISTRO") == "humble":
        environment["ROS_LOCALHOST_ONLY"] = "1"
    if not environment.get("ROS_DOMAIN_ID"):
        environment["ROS_DOMAIN_ID"] = str(free_domain())


def free_domain() -> int:
    """A domain on whose first discovery ports nothing on this machine listens."""
    domains = random.SystemRandom().sample(_DOMAINS, len(_DOMAINS))
    return next((domain for domain in domains if _is_free(domain)), domains[0])


def _is_free(domain: int) -> bool:
    for participant in range(8):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.bind(("127.0.0.1", 7410 + 250 * domain + 2 * participant))
            except OSError:
                return False
    return True
