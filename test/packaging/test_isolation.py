"""What a simulated run does to its environment. test/ros/test_network.py watches the wire."""

import pytest

from trust_observer.core import InputError
from trust_observer.ros.isolation import WAYS_OUT, claim_domain, keep_on_this_machine


@pytest.mark.parametrize("distribution", ["humble", "jazzy"])
def test_no_setting_that_reaches_other_machines_is_left(distribution):
    environment = dict.fromkeys(WAYS_OUT, "robot") | {"ROS_DISTRO": distribution}
    keep_on_this_machine(environment)
    assert "robot" not in environment.values()
    assert environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
    assert ("ROS_LOCALHOST_ONLY" in environment) == (distribution == "humble")


@pytest.mark.parametrize("middleware", ["rmw_zenoh_cpp", "rmw_connextdds"])
def test_a_middleware_that_ignores_the_discovery_range_is_refused(cli, monkeypatch, middleware):
    monkeypatch.setenv("RMW_IMPLEMENTATION", middleware)
    error = cli.refuses("demo")
    assert middleware in error
    assert "RMW_IMPLEMENTATION=rmw_fastrtps_cpp" in error


def test_so_is_one_that_ros_would_choose_as_the_only_one_installed(tmp_path):
    index = tmp_path / "share/ament_index/resource_index/rmw_typesupport"
    index.mkdir(parents=True)
    for name in ("rmw_implementation", "rmw_zenoh_cpp"):
        (index / name).touch()
    environment = {"AMENT_PREFIX_PATH": str(tmp_path), "ROS_DOMAIN_ID": "5"}
    with pytest.raises(InputError, match="rmw_zenoh_cpp"):
        keep_on_this_machine(environment)
    (index / "rmw_fastrtps_cpp").touch()
    keep_on_this_machine(environment)
    assert environment["ROS_DOMAIN_ID"] == "5"


def test_a_claimed_domain_is_given_to_nobody_else():
    # Thirty draws from 82 domains would otherwise repeat one 199 times in 200.
    domains, claims = zip(*(claim_domain() for _ in range(30)), strict=True)
    for claim in claims:
        claim.close()
    assert len(set(domains)) == 30
