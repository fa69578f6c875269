"""colcon installs from the same `setup.py`, so what a wheel lacks, a workspace lacks too."""

import configparser
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from support.data import ROOT

FOLDERS = ("trust_observer", "swarm_sim", "config", "examples", "launch", "trust_msgs")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A clean copy of the sources, and the wheel made from it."""
    pytest.importorskip("setuptools", "70.1", reason="building a wheel needs setuptools 70.1")
    source = tmp_path_factory.mktemp("source")
    for folder in (*FOLDERS, "resource"):
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    files = [path for folder in FOLDERS for path in (source / folder).rglob("*") if path.is_file()]
    for name in ("setup.py", "setup.cfg", "pyproject.toml", "package.xml"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        yield {str(path.relative_to(source)) for path in files}, wheel


def test_it_holds_every_file(built):
    files, wheel = built
    assert not files - {re.sub(r".*/share/trust_observer/", "", n) for n in wheel.namelist()}


def test_it_has_every_executable_that_a_launch_file_starts(built):
    _, wheel = built
    points = configparser.ConfigParser()
    name = next(name for name in wheel.namelist() if name.endswith("entry_points.txt"))
    points.read_string(wheel.read(name).decode())
    files = *ROOT.glob("launch/*.py"), ROOT / "trust_observer/ros/launching/processes.py"
    started = {name for file in files for name in re.findall(r'"(\w+_node)"', file.read_text())}
    assert {"replay_node", "guide_node"} <= started <= set(points["console_scripts"])
