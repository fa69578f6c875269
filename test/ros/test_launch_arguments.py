"""The parameter files that the launch files make, given to a real node."""

import pytest

from support.graph import executable
from trust_observer.ros.launching.arguments import parameter_files

OWN = "{ros__parameters: {profile: optimistic, initial_trust: 20, step_delay: 2}}"


@pytest.mark.parametrize(
    "text",
    [
        f"/**: {{ros__parameters: {{profile: ambivalent}}}}\n/ann/observer: {OWN}",
        f"ann: {{observer: {OWN}}}",
        f"/**/observer: {OWN}",
    ],
)
def test_an_argument_wins_over_any_section_and_that_over_a_default(graph, text):
    (file := graph.folder / "p.yaml").write_text(text)
    given = {"profile": "pessimistic", "initial_trust": "", "state_file": "y"}
    files = parameter_files({"params_file": str(file)}, given, {"step_delay": 0.5, "max_gap": 7})
    words = [word for path in files for word in ("--params-file", path)]
    node = graph.spawn(executable("observer_node"), "--ros-args", "-r", "__ns:=/ann", *words)
    graph.wait(lambda: "settings:" in node.log)
    wanted = "profile='pessimistic'", "initial_trust=20.0", "step_delay=2.0", "max_gap=7.0"
    assert [setting for setting in (*wanted, "state_file='y'") if setting not in node.log] == []
    assert "WARN" not in node.log
