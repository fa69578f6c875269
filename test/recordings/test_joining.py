"""Missions in several files, flags that fit only some inputs, and whose each file is."""

import pytest

from support.bags import EPOCH, sample, write_ros2
from support.command import CASES, column, numbers, table

CASE = CASES / "ratings-in-separate-file"
OUT = "--out", "e.csv"


def robot(name, start=0, who=""):
    head, cells = ("supervisor,mission,", f"{who},") if who else ("", "")
    return table(f"{head}time,status\n{cells}{start},0\n{cells}{start + 20},50\n", name)


def ratings(name, *rows, head="time,trust"):
    return table("\n".join([head, *rows]), name)


def first_trust(cli, *inputs):
    """Of each mission, by supervisor and first time."""
    firsts = {}
    for row in cli.replay(*inputs, "--estimator", "switched"):
        firsts.setdefault((row["supervisor"], row["mission"]), float(row["trust"]))
    return [(supervisor, trust) for (supervisor, _), trust in firsts.items()]


@pytest.mark.parametrize(
    "inputs",
    [
        ["with-bag/robot", "with-bag/ratings.csv"],
        ["with-bag/ratings.csv", "with-bag/robot"],
        ["with-bag"],
        ["with-bag/robot", "two-tables/ratings.csv"],
        ["two-tables"],
        ["two-tables/robot.csv", "with-bag/ratings.csv"],
    ],
    ids=" ".join,
)
def test_ratings_in_one_file_and_the_robot_in_another_are_one_mission(cli, inputs):
    flags = ["--status", "/progress:data"] * any(i.endswith(("robot", "bag")) for i in inputs)
    rows = cli.replay(*(CASE / name for name in inputs), *flags)
    assert "warning" not in cli.err
    assert (rows[0]["supervisor"] == "p01") == ("two-tables" in " ".join(inputs))
    assert numbers(rows) == numbers(cli.replay(CASE / "clean.csv"))


def test_ratings_inside_a_bag_are_mentioned_and_join_it_once_named(cli):
    write_ros2("run", [("/status", EPOCH + t, sample(EPOCH + t, 5.0 * t)) for t in (0, 9)])
    said = ratings("run/said.csv", f"{EPOCH},70")
    cli.replay("run")
    assert "run/said.csv is inside a bag" in cli.err
    assert [trust for _, trust in first_trust(cli, "run", said)] == [70]


def test_each_bag_gives_the_topics_that_it_has(cli):
    write_ros2("a", [("/done", EPOCH + t, sample(EPOCH + t, 5.0 * t)) for t in (0, 9)])
    write_ros2("b", [("/said", EPOCH + 4, sample(EPOCH + 4, 70.0))])
    rows = cli.replay("a", "b", "--status", "/done:value", "--reports", "/said:value")
    clean = f"time,status,trust\n{EPOCH},0,\n{EPOCH + 4},,70\n{EPOCH + 9},45,\n"
    assert numbers(rows) == numbers(cli.replay(table(clean)))
    assert "no topic /sad" in cli.refuses("replay", "a", "b", "--reports", "/sad:value", *OUT)


def test_an_action_is_read_from_the_bags_that_have_it(cli):
    goals, action = CASES / "action-feedback-bag/bag", ("--actions", "navigate_to_pose")
    start = column(cli.replay(goals, *action), "time")[0]
    write_ros2("said", [("/trust/report", start, sample(start, 70.0))])
    flags = *action, "--reports", "/trust/report:value"
    assert [trust for _, trust in first_trust(cli, goals, "said", *flags)] == [70]
    assert "has no topics" in cli.refuses("replay", robot("a.csv"), *action, *OUT)


def test_a_flag_that_fits_no_input_is_refused(cli):
    inputs = robot("a.csv"), ratings("b.csv", "0,70")
    assert "no column 'Q1'" in cli.refuses("replay", *inputs, "--column", "trust=Q1", *OUT)
    assert "has no topics" in cli.refuses("replay", *inputs, "--status", "/a:b", *OUT)
    assert "--column status=NAME" in cli.refuses("replay", "b.csv", *OUT)


def test_names_tell_missions_on_one_clock_apart(cli):
    named = ratings("r.csv", "bo,1,0,80", "ann,1,0,20", head="supervisor,mission,time,trust")
    inputs = robot("a.csv", who="ann,1"), robot("b.csv", who="bo,1"), named
    assert first_trust(cli, *inputs) == [("ann", 20), ("bo", 80)]


def test_folders_tell_missions_on_one_clock_apart(cli):
    for name, trust in (("ann", 20), ("bo", 80)):
        robot(f"m/{name}/robot.csv")
        ratings(f"m/{name}/said.csv", f"0,{trust}")
    assert first_trust(cli, "m") == [("ann", 20), ("bo", 80)]


def test_one_days_ratings_are_shared_out_by_time(cli):
    day = ratings("r.csv", "0,20", "1000,80", "90000,5")
    assert first_trust(cli, robot("p1.csv"), robot("p2.csv", 1000), day) == [("p1", 20), ("p2", 80)]
    assert "nearest in time" in cli.err
    assert "left out 1 values" in cli.err


def test_two_people_who_rated_one_run_each_have_a_mission(cli):
    both = ratings("r.csv", "ann,0,20", "bo,0,80", head="supervisor,time,trust")
    assert first_trust(cli, robot("a.csv"), both) == [("ann", 20), ("bo", 80)]


def test_what_is_ambiguous_or_on_another_clock_is_said(cli):
    one, two = robot("runs/a.csv"), robot("runs/b.csv")
    said, again = ratings("runs/r.csv", "5,70"), ratings("again.csv", "5,20")
    assert "runs/a.csv or to runs/b.csv" in cli.refuses("replay", one, two, said, *OUT)
    assert "could both belong" in cli.refuses("replay", robot("x/a.csv"), said, again, *OUT)
    late = ratings("late.csv", "7220,70")
    assert "2 hours from runs/a.csv" in cli.refuses("replay", one, late, *OUT)
    assert len(first_trust(cli, "runs")) == 2
    assert "passed over runs/r.csv" in cli.err


def test_one_name_joins_different_signals_but_not_a_repeat(cli):
    tasks = table("supervisor,mission,time,outcome\nann,1,5,-1\n", "tasks.csv")
    assert len(first_trust(cli, robot("a.csv", who="ann,1"), tasks)) == 1
    assert len(first_trust(cli, "a.csv", robot("b.csv", who="ann,1"))) == 2


@pytest.mark.parametrize(
    ("files", "flags", "people"),
    [
        ("ann/monday.csv ann/tuesday.csv", [], {"ann"}),
        ("ann/run_1.csv ann/2025-03-14.csv", [], {"ann"}),
        ("p07/hall.csv p07/yard.csv", [], {"p07"}),
        ("ann/hall.csv ann/yard.csv", ["--person-per", "folder"], {"ann"}),
        ("ann/1.csv ann/2.csv", ["--person-per", "file"], {"1", "2"}),
        ("pilot/p1.csv pilot/p2.csv", [], {"p1", "p2"}),
        ("pilot/ann.csv pilot/bo.csv", [], {"ann", "bo"}),
        (" ".join(f"chess/{n}.csv" for n in "123456"), [], set("123456")),
        ("data/1.csv data/2.csv", [], {"1", "2"}),
    ],
)
def test_files_in_one_persons_folder_are_one_person(cli, files, flags, people):
    names = [robot(name) for name in files.split()]
    for inputs in (names, [files.partition("/")[0]]):
        found = first_trust(cli, *inputs, *flags)
        assert (len(found), {supervisor for supervisor, _ in found}) == (len(names), people)


def test_each_bag_gives_its_own_part_of_a_list(cli):
    for bag, topic in (("a", "/joy"), ("b", "/keys")):
        write_ros2(bag, [(topic, EPOCH + t, sample(EPOCH + t, t % 2)) for t in (0, 5, 10)])
    cli.replay("a", "b", "--intervention", "/joy:value,/keys:value")
    assert {line.partition(":")[0] for line in cli.out.splitlines()[1:]} == {"joy", "keys"}
    flag = "--intervention", "/joy:value,/kys:value"
    assert "no topic /kys" in cli.refuses("replay", "a", "b", *flag, *OUT)


def test_a_ros1_action_is_read_from_the_bags_that_have_it(cli):
    write_ros2("said", [("/said", 1_600_000_030, sample(1_600_000_030, 70.0))])
    flags = "--actions", "/move_base", "--reports", "/said:value"
    cli.replay(CASES / "ros1-actionlib/run.bag", "said", *flags)
    assert "move_base: 2 succeeded, 2 failed" in cli.out
    assert "said: 1 report" in cli.out
