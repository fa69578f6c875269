"""All that the code imports is declared, for pip and for rosdep."""

import ast
import re
import sys
from xml.etree import ElementTree

import pytest

from support.data import ROOT

PIP = {"yaml": "pyyaml"}
ROSDEP = {"rosbags": "python3-rosbags-pip", "mcap": "mcap-ros2-support"}
INDIRECT = {"backports", "compression", "lz4", "zstandard", "markupsafe"}
"""rosbags, mcap and Jinja2 bring these."""


def imported():
    names = set()
    for folder in ("trust_observer", "swarm_sim", "launch"):
        for file in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import):
                    names.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    names.add(node.module)
    own = {"trust_observer", "swarm_sim"}
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - own - INDIRECT


def rosdep_keys():
    return {entry.text for entry in ElementTree.parse(ROOT / "package.xml").iter("exec_depend")}


def test_package_xml_declares_every_import():
    keys = rosdep_keys()
    assert not {n for n in imported() if not keys & {n, f"python3-{n}", ROSDEP.get(n)}}
    assert {"ros2bag", "ros2launch", "rosbag2_storage_mcap"} <= keys


def test_pip_installs_every_library_that_is_not_part_of_ros():
    listed = re.search(r"install_requires=\[(.*?)\]", (ROOT / "setup.py").read_text(), re.S)[1]
    required = {name.lower() for name in re.findall(r'"([\w-]+)', listed)}
    assert {PIP.get(name, name) for name in imported() - rosdep_keys()} <= required


@pytest.mark.parametrize(
    ("library", "options"), [("rosbags", []), ("jinja2", []), ("aiohttp", ["--console"])]
)
def test_the_demo_names_a_missing_library_before_it_flies(cli, monkeypatch, library, options):
    monkeypatch.setitem(sys.modules, library, None)
    assert f"pip install {library}" in cli.refuses("demo", *options)
