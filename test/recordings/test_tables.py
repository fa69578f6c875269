import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from support.command import column, table

HEAD = "supervisor,mission,time,status,trust\n"
ROWS = "Zoë,1,0,0,50\nZoë,1,1.5,3.25,\nZoë,1,4,10,62.5\n"
CLEAN = HEAD + ROWS
FORMS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16 with no mark": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.encode("cp1252"),
    "mission as a float": CLEAN.replace("Zoë,1,", "Zoë,1.0,"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted commas": HEAD + 'Zoë,1,0,0,50\nZoë,1,"1,5","3,25",\nZoë,1,4,10,"62,5"\n',
    "title": "Field trial, day 2\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "NA": CLEAN.replace("3.25,", "3.25,NA"),
    "headers": " Supervisor , MISSION,Time (s),Status [%],trust_pct\n" + ROWS,
    "percent": CLEAN.replace("62.5", "62.5 %").replace("3.25", "3.25%"),
    "index": "," + HEAD + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS.split())),
    "unsorted": HEAD + "\n".join(reversed(ROWS.split())),
    "milliseconds": HEAD.replace("time", "time_ms")
    + ROWS.replace("1.5", "1500").replace(",4,", ",4000,"),
    "dates": HEAD
    + "Zoë,1,1970-01-01T00:00:00Z,0,50\nZoë,1,1970-01-01 01:00:01.5+01:00,3.25,\n"
    + "Zoë,1,1970-01-01T00:00:04,10,62.5\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_tables_as_people_save_them_give_the_clean_result(cli, form):
    assert cli.replay(table(FORMS[form])) == cli.replay(table(CLEAN))


def test_other_headers_and_fractions_have_options(cli):
    other = table(
        "supervisor,mission,t,status,Rating\n" + ROWS.replace("50", "0.5").replace("62.5", "0.625"),
        "o.csv",
    )
    names = "--column", "time=t", "--column", "trust=Rating"
    assert "--reports-range 0 1" in cli.refuses("replay", other, *names, "--out", "e.csv")
    assert cli.replay(other, *names, "--reports-range", 0, 1) == cli.replay(table(CLEAN))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("3.25", "abc"), "t.csv: row 3, column 'status': 'abc' is not a finite"),
        (CLEAN.replace("62.5", "120"), "row 4, column 'trust': '120' is outside 0 to 100"),
        (CLEAN.replace("1.5", ""), "row 3, column 'time'"),
        (CLEAN.replace("1.5", "01/02/2024"), "ISO date"),
        (CLEAN.replace("time", "when"), "--column time=NAME"),
        (CLEAN + "Zoë,1,1700000000,10,\n", "stray stamp"),
        (CLEAN + "Zoë,1,5,10,5,5\n", "row 5 has 6 cells"),
        (CLEAN.replace("trust", "trust (1-70)"), "--reports-range 1 70"),
        ("time,status\n23:59:58,0\n00:00:05,1\n", "row 3: the time of day passes midnight"),
        ("time,status\n17000000000000,0\n", "--time-unit"),
        (CLEAN.replace("Zoë,1,1.5", '"Zoë,1,1.5'), "row 3 opens a quote"),
        (HEAD, "no samples"),
        ("", "empty"),
        (b"PK\x03\x04\0\0\0\0\xff\xfe binary", "not a readable .xlsx workbook"),
        (b"\xd0\xcf\x11\xe0\0\0\xff\xfe binary", "not a text file"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_table_is_refused_and_old_output_survives(cli, content, message):
    Path("e.csv").write_text("earlier")
    assert message in cli.refuses("replay", table(content), "--out", "e.csv")
    assert Path("e.csv").read_text() == "earlier"
    assert sorted(path.name for path in Path().iterdir()) == ["e.csv", "t.csv"]


def test_a_table_past_a_limit_is_refused_by_its_name(cli):
    with open("huge.csv", "wb") as file:
        file.truncate(257 << 20)
    assert "limit of 256 MiB" in cli.refuses("replay", "huge.csv", "--out", "e.csv")
    long = table(HEAD + "\n" * 5_000_000)
    assert "limit of 5,000,000 lines" in cli.refuses("replay", long, "--out", "e.csv")
    many = table("mission,time,status\n" + "".join(f"{i},0,0\n" for i in range(100_001)))
    assert "limit of 100,000 missions" in cli.refuses("replay", many, "--out", "e.csv")


def test_a_fault_far_down_a_table_is_placed_exactly(cli):
    rows = "".join(f"{i / 1000},{'x' if i == 17_000 else 5}\n" for i in range(20_000))
    assert "row 17002," in cli.refuses("replay", table("time,status\n" + rows), "--out", "e.csv")


def test_output_never_replaces_an_input(cli):
    Path("link.csv").symlink_to(table(CLEAN))
    for out in ("t.csv", "link.csv"):
        assert "is an input" in cli.refuses("replay", "t.csv", "--out", out)
    assert "is an input" in cli.refuses("replay", ".", "--out", "t.csv")
    assert Path("t.csv").read_text() == CLEAN


def test_names_stay_text_in_a_spreadsheet_and_in_the_page(cli):
    name = "=1+<script>alert(1)</script>$x^$"
    rows = cli.replay(table(CLEAN.replace("Zoë", name)), "--html", "r.html")
    assert rows[0]["supervisor"] == f"'{name}"
    page = Path("r.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page


def test_a_folder_gives_each_file_its_own_missions(cli):
    Path("runs").mkdir()
    for name, trust in (("ann", 20), ("bo", 80)):
        table(f"time,status,trust\n0,0,{trust}\n", f"runs/{name}.csv")
    rows = cli.replay("runs", "--estimator", "switched")
    assert ([row["supervisor"] for row in rows], column(rows, "trust")) == (["ann", "bo"], [20, 80])


@pytest.mark.parametrize(
    "inputs", [["m"], ["m/ann", "m/bo"], ["m/ann/mon.csv", "m/bo/mon.csv"]], ids=" ".join
)
def test_a_persons_folder_names_them_however_it_is_reached(cli, inputs):
    for name in ("ann", "bo"):
        Path("m", name).mkdir(parents=True)
        table("time,status\n0,0\n", f"m/{name}/mon.csv")
    assert [row["supervisor"] for row in cli.replay(*inputs)] == ["ann", "bo"]


def test_columns_that_seem_to_matter_are_mentioned(cli):
    cli.replay(table("person,time,status,rating\na,0,0,50\nb,0,10,60\n"))
    assert "--column supervisor=NAME" in cli.err
    assert "--column trust=NAME" in cli.err


def test_a_bad_output_path_is_refused_before_any_work(cli):
    options = "--out", "e.csv", "--html", "t.csv/r.html"
    assert "it is a file" in cli.refuses("replay", table(CLEAN), *options)
    assert not Path("e.csv").exists()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGHUP], ids=lambda stop: stop.name)
def test_being_stopped_leaves_no_draft_and_keeps_the_old_output(cli, stop):
    Path("e.csv").write_text("earlier")
    month = table("time,performance\n" + "".join(f"{t},1\n" for t in range(0, 2_000_000, 100)))
    command = sys.executable, "-m", "trust_observer", "replay", month, "--out", "e.csv"
    hear = partial(signal.signal, stop, signal.SIG_DFL)  # The tests may run under nohup.
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=hear) as process:
        while process.poll() is None and not list(Path().glob(".*.part")):
            time.sleep(0.02)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 128 + stop
    assert sorted(path.name for path in Path().iterdir()) == ["e.csv", "t.csv"]
    assert Path("e.csv").read_text() == "earlier"


def test_standard_output_is_added_to_and_holds_only_the_estimates(cli):
    Path("log").write_text("earlier\n")
    command = "-m", "trust_observer", "replay", table(CLEAN), "--out", "/dev/stdout"
    with open("log", "a") as log:
        subprocess.run([sys.executable, *command], stdout=log, check=True)
    cli.replay("t.csv")
    assert Path("log").read_text() == "earlier\n" + Path("estimates.csv").read_text()


@pytest.mark.parametrize(("steady", "is_warned"), [(1, False), (5, True)])
def test_one_steady_person_in_a_study_is_not_taken_for_a_held_column(cli, steady, is_warned):
    rows = (
        f"p{person},{trial},1,{50 if person < steady else 40 + trial}\n"
        for person in range(5)
        for trial in range(20)
    )
    cli.replay(table("supervisor,time,performance,trust\n" + "".join(rows)))
    assert ("--held trust" in cli.err) is is_warned
