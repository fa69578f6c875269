import signal

import pytest

from support.command import column, read_csv
from support.graph import executable


def demo(graph, out, *options):
    return graph.spawn(executable("trust-observer"), "demo", "--out", out, *options)


@pytest.mark.parametrize("estimator", ["adaptive", "switched"])
def test_any_speed_gives_the_same_estimates_and_so_does_the_bag(graph, cli, estimator):
    options = "--duration", 80, "--seed", 3, "--estimator", estimator
    for out, speed in (("fast", 1e6), ("slow", 25)):
        process = demo(graph, out, *options, "--speed", speed)
        assert process.child.wait(120) == 0
    live = read_csv("fast/estimates.csv")
    assert column(live, "time") == list(range(1, 81))
    assert read_csv("slow/estimates.csv") == live
    assert cli.replay("fast/bag") == live
    assert "survivors found" in process.log
    assert "of 320 messages, saving" in (graph.folder / "fast/report.html").read_text()


def test_ctrl_c_keeps_the_mission_so_far(graph):
    estimates = graph.estimates()
    process = demo(graph, "out", "--speed", 5)
    graph.wait(lambda: len(estimates) > 2)
    assert process.stop(signal.SIGINT, signal.SIGINT) == 0
    assert "stopped early" in process.log
    assert 2 <= len(read_csv(graph.folder / "out/estimates.csv")) < 600


def test_the_demo_never_replaces_a_bag_that_it_cannot_make_again(cli, tmp_path):
    (tmp_path / "bag").mkdir()
    assert "so it stays" in cli.refuses("demo", "--out", ".")


def test_the_guided_demo_repeats_itself_and_its_bag_replays_the_cues(graph, cli):
    for out, speed in (("fast", 1e6), ("slow", 40)):
        process = demo(graph, out, "--guide", "--duration", 100, "--speed", speed)
        assert process.child.wait(120) == 0
    live = read_csv("fast/estimates.csv")
    assert read_csv("slow/estimates.csv") == live == cli.replay("fast/bag")
    assert column(live, "deserved") == [85] * 59 + [50] * 41
    assert "Smoke arrived at 40 s" in process.log
    assert "succeed about" in process.log


def test_the_fleets_failing_robot_loses_trust_and_the_bag_gives_the_same_estimates(graph, cli):
    process = demo(
        graph, "out", "--fleet", "--guide", "--duration", 300, "--seed", 1, "--speed", 1e6
    )
    assert process.child.wait(120) == 0
    live, replayed = (
        {(row["robot"], row["time"]): row for row in rows}
        for rows in (read_csv("out/estimates.csv"), cli.replay("out/bag"))
    )
    r1, r2, r3 = (float(live[robot, "300.0"]["trust"]) for robot in ("r1", "r2", "r3"))
    assert r2 < min(r1 - 15, r3)
    assert len(replayed) > 600
    assert all(live[key] == row for key, row in replayed.items())
    assert "r2 asked the supervisor to watch" in process.log
