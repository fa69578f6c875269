"""The manual's links lead somewhere, its commands run, and its tables are the code's."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
import yaml

from support.command import CASES, table
from support.data import ROOT, public
from trust_observer.cli.main import COMMANDS, command_parser, parse_command

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def lines(page):
    text = "".join(blocks(page, "sh")).replace("\\\n", "")
    return [words for line in text.splitlines() if (words := shlex.split(line, comments=True))]


def commands(page):
    """The words after `trust-observer` or `./run`, for each of the package's commands."""
    ours = (words[1:] for words in lines(page) if words[0] in ("trust-observer", "./run"))
    return [words for words in ours if words[0] in COMMANDS]


@each_page
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_code_points_only_at_pages_that_exist():
    folders = "trust_observer", "swarm_sim", "benchmarks", "config", "examples", "launch"
    files = (f for folder in folders for f in (ROOT / folder).rglob("*.*") if f.suffix != ".pyc")
    named = {name for f in files for name in re.findall(r"docs/[\w/-]+\.md", f.read_text())}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


@each_page
def test_every_command_launch_file_and_setting_exists(page, cli):
    for name, *words in commands(page):
        assert parse_command(command_parser(name), words)
    for name in re.findall(r"\./run bench (\w+)", page.read_text()):
        assert (ROOT / f"benchmarks/{name}.py").exists()
    for name in re.findall(r"ros2 launch trust_observer (\S+)", page.read_text()):
        assert (ROOT / "launch" / name).exists()
    for text in blocks(page, "yaml"):
        if "/**" in yaml.safe_load(text):
            cli.replay(table("time,outcome\n0,1\n"), "--params", table(text, "robot.yaml"))
            assert "did you mean" not in cli.err


@pytest.mark.parametrize("name", ["README.md", "docs/recordings.md"])
def test_the_offline_commands_and_the_python_run(cli, name):
    shutil.copytree(CASES / "server-restart/bag", "my_bag")
    shutil.copytree(ROOT / "examples", "examples")
    for case in ("foxglove-plot-csv", "qualtrics", "jspsych"):
        shutil.copytree(CASES / case, ".", dirs_exist_ok=True)
    for text in blocks(ROOT / name, "csv"):
        assert cli.replay(table(text, "log.csv"))
    offline = [words for words in commands(ROOT / name) if words[0] != "demo"]
    assert offline
    for words in offline:
        cli.ok(*words)
        assert "warning" not in cli.err
    for text in blocks(ROOT / name, "python"):
        exec(text, {})
    assert list(Path("figures").glob("*.svg"))


def test_the_references_python_runs(capsys):
    (text,) = blocks(ROOT / "docs/reference/python.md", "python")
    exec(text, {})
    trust, lower, upper = map(float, capsys.readouterr().out.split())
    assert lower < trust < min(upper, 70)


def test_the_worked_run_shows_what_init_prints(cli):
    shutil.copy(public("data/nav2/rescues.mcap"), ".")
    command, shown = blocks(ROOT / "docs/robot.md", "console")[0].split("\n", 1)
    assert cli.ok(*command.split()[2:]).startswith(shown)


def test_the_generated_files_are_up_to_date():
    pytest.importorskip("rclpy", reason="some parameters' tables are in the nodes")
    for path, text in runpy.run_path(ROOT / "docs/generate.py")["generated"]().items():
        assert path.read_text() == text, f"run './run docs' to renew {path.name}"
