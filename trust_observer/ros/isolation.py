"""Keeps simulated runs away from real robots."""

import atexit
import random
import socket
import sys
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import resource

WAYS_OUT = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_SUPER_CLIENT",
    "ROS2_EASY_MODE",
    "FASTDDS_BUILTIN_TRANSPORTS",
    "FASTDDS_ENVIRONMENT_FILE",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "CYCLONEDDS_URI",
)
"""Variables with which DDS finds other machines, whatever the discovery range."""

_FAST_DDS = "rmw_fastrtps_cpp"
_CONTAINABLE = (_FAST_DDS, "rmw_fastrtps_dynamic_cpp", "rmw_cyclonedds_cpp")
_CYCLONE_ON_LOOPBACK = (
    '<CycloneDDS><Domain><General><Interfaces><NetworkInterface address="127.0.0.1"/>'
    "</Interfaces></General></Domain></CycloneDDS>"
)
_DOMAINS = range(20, 102)
"""Those whose ports are safe on every platform, less the low ones that robots tend to use."""


def keep_on_this_machine(environment: MutableMapping[str, str]) -> None:
    """Limit ROS to this machine, on a free domain unless the user has chosen one.

    Raises `InputError` for a middleware that cannot be limited. Call it before importing rclpy.
    """
    if (middleware := _middleware(environment)) not in _CONTAINABLE:
        raise InputError(
            f"{middleware} cannot be kept on this machine, so the simulated /clock could reach a "
            f"robot; set RMW_IMPLEMENTATION={_FAST_DDS} for this run"
        )
    for name in WAYS_OUT:
        environment.pop(name, None)
    environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    environment["SKIP_DEFAULT_XML_FILE"] = "1"  # Fast DDS looks for one in the working folder.
    # The range only limits whom we call. A robot that has us as a static peer could still call.
    if environment.get("ROS_DISTRO") == "humble":
        environment["ROS_LOCALHOST_ONLY"] = "1"
    else:
        environment[_profile_variable(environment)] = str(resource("config/fastdds_local.xml"))
        environment["CYCLONEDDS_URI"] = _CYCLONE_ON_LOOPBACK
    if not environment.get("ROS_DOMAIN_ID"):
        domain, claim = claim_domain()
        atexit.register(claim.close)
        environment["ROS_DOMAIN_ID"] = str(domain)


def claim_domain() -> tuple[int, socket.socket]:
    """A domain that is not in use on this machine, and that no other caller is given until the
    socket is closed. The socket holds one of the domain's ports that DDS never takes."""
    for domain in random.SystemRandom().sample(_DOMAINS, len(_DOMAINS)):
        with suppress(OSError):
            for participant in range(8):
                _bind(domain, 10 + 2 * participant).close()
            return domain, _bind(domain, 9)
    raise InputError("found no free ROS domain on this machine; set ROS_DOMAIN_ID")


def _bind(domain: int, offset: int) -> socket.socket:
    probe = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        probe.bind(("127.0.0.1", 7400 + 250 * domain + offset))
    except OSError:
        probe.close()
        raise
    return probe


def _profile_variable(environment: Mapping[str, str]) -> str:
    """Before Kilted only the old name is read. Since then it is still read, with a warning."""
    if wheels := [file.name for file in Path(sys.prefix, "lib").glob("libfast*.so")]:
        renamed = "libfastdds.so" in wheels
    else:
        renamed = environment.get("ROS_DISTRO", "") >= "kilted"
    return f"{'FASTDDS' if renamed else 'FASTRTPS'}_DEFAULT_PROFILES_FILE"


def _middleware(environment: Mapping[str, str]) -> str:
    """The one that ROS will load: the one named, else Fast DDS, else the first installed."""
    index = "share/ament_index/resource_index/rmw_typesupport"
    prefixes = filter(None, environment.get("AMENT_PREFIX_PATH", "").split(":"))
    installed = {entry.name for prefix in prefixes for entry in Path(prefix, index).glob("rmw_*")}
    installed.discard("rmw_implementation")
    default = _FAST_DDS if _FAST_DDS in installed else min(installed, default=_FAST_DDS)
    return environment.get("RMW_IMPLEMENTATION") or default
