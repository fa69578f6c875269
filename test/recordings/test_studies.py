"""Which of a study folder's tables count, and whose they are."""

from pathlib import Path

from support.command import table
from trust_observer.recordings.inputs import find_sources, read_missions
from trust_observer.recordings.options import ReadOptions


def flown(*paths):
    for path in map(Path, paths):
        names = f"{path.parent.name},{path.name.partition('.')[0].removeprefix('mission_')}"
        table(f"supervisor,mission,time,status,trust\n{names},0,0,60\n{names},9,10,\n", path)


def read(*inputs, person_per=None):
    missions = read_missions(find_sources(inputs, person_per), ReadOptions())
    return [(mission.supervisor, mission.name) for mission in missions]


def test_a_mission_that_was_cut_and_flown_again_counts_once(cli):
    cut = "mission_1", "mission_1_2", "mission_10", "practice"
    flown("s/P1/mission_1_3.csv", *(f"s/P1/{name}.incomplete.csv" for name in cut))
    rows = cli.replay("s")
    assert {row["mission"] for row in rows} == {"1_3", "10"}
    again, kept = (
        next(line for line in cli.err.splitlines() if words in line)
        for words in ("flown again", "counted")
    )
    assert "mission_1_2.incomplete.csv" in again
    assert "mission_10.incomplete.csv" in kept
    assert read("s/P1/mission_1.incomplete.csv") == [("P1", "1")]


def test_two_studies_do_not_share_their_first_participant(cli):
    flown("all/a/1/mission_1.csv", "all/a/1/mission_2.csv", "all/a/2/mission_1.csv")
    flown("all/b/1/mission_1.csv")
    apart = [("1 (a)", "1"), ("1 (a)", "2"), ("2", "1"), ("1 (b)", "1")]
    assert read("all/a", "all/b") == read("all") == apart
    assert {person for person, _ in read("all", person_per="folder")} == {"1", "2"}


def test_two_tables_with_the_same_people_say_how_to_keep_them_apart(cli):
    rows = "supervisor,time,outcome\n1,1,1\n1,2,1\n2,1,1\n2,2,1\n"
    tables = table(rows, "a.csv"), table(rows, "b.csv")
    assert {row["supervisor"] for row in cli.replay(*tables)} == {"1", "2"}
    assert "--person-per file" in cli.err
    assert len({person for person, _ in read(*tables, person_per="file")}) == 4
