"""What the launch files make of their arguments. These tests do not need `launch`."""

import json
from pathlib import Path

import pytest

from support.bags import sample, write_ros2
from support.graph import executable
from trust_observer.ros.launching.parameter_files import UserParameters
from trust_observer.ros.launching.recording import record_command, recorded_robots

OWN = """{ros__parameters: {
  profile: optimistic, initial_trust: 20, step_delay: 2, state_file: "1.50", model: 7,
  late_window: 1.0, request: {min_gap: 1, max_gap: "50"}, calibration.band: 5}}"""
OVERRIDES = {
    "model": "published",
    "profile": "pessimistic",
    "initial_trust": "",
    "late_window": "10",
    "request.min_gap": 10.5,
    "calibration.band": "12",
}
DEFAULTS = {"step_delay": 0.5, "max_gap": 7, "request.max_gap": 99}
RESULT = OVERRIDES | {
    "initial_trust": 20.0,
    "late_window": 10.0,
    "calibration.band": 12.0,
    "step_delay": 2.0,
    "max_gap": 7.0,
    "request.max_gap": 50.0,
    "state_file": "1.50",
}


@pytest.mark.parametrize(
    "text",
    [
        f"/**: {OWN}",
        f"/**: {{ros__parameters: {{profile: ambivalent}}}}\n/ann/observer: {OWN}",
        f"ann: {{observer: {OWN}}}",
    ],
    ids=["every node", "both", "nested"],
)
def test_an_argument_wins_over_the_file_and_that_over_a_default_whatever_the_types(graph, text):
    (file := graph.folder / "p.yaml").write_text(text)
    files = UserParameters(str(file)).files(OVERRIDES, DEFAULTS)
    words = [word for path in files for word in ("--params-file", path)]
    node = graph.spawn(executable("observer_node"), "--ros-args", "-r", "__ns:=/ann", *words)
    graph.wait(lambda: "settings:" in node.log or node.child.poll() is not None)
    assert [name for name, value in RESULT.items() if f" {name}={value!r}" not in node.log] == []
    assert "WARN" not in node.log


def test_the_recorder_takes_each_robots_topics_and_the_backlog_of_its_events():
    command = record_command({"use_sim_time": "", "record_to": ""}, "/hall", ["r1", "r2"])
    each_robots = "trust/estimate", "trust/event", "trust/used/outcome", "status/sampled"
    wanted = {f"/hall/{robot}/{topic}" for robot in ("r1", "r2") for topic in each_robots}
    assert {*wanted, "/hall/trust/report", "/hall/trust/settings"} <= set(command)
    assert "/hall/r1/trust/settings" not in command
    overrides = command[command.index("--qos-profile-overrides-path") + 1]
    profiles = json.loads(Path(overrides).read_text())
    assert profiles["/hall/r2/trust/event"]["durability"] == "transient_local"


def test_a_played_bag_names_the_robots_to_record(tmp_path):
    homes = "/hall", "/hall/r2", "/hall/east/r1", "/hallway/r3"
    messages = [(f"{home}/trust/estimate", 1, sample(1, 50.0)) for home in homes]
    bag = write_ros2(tmp_path / "bag", messages)
    assert recorded_robots(bag, "/hall") == ("east/r1", "r2")
    assert recorded_robots(bag, "/hallway/r3") == ()
    assert len(recorded_robots(bag, "/")) == 4
