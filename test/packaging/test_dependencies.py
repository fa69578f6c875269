"""Every import is declared, for pip and for rosdep, and every library is pinned."""

import ast
import re
import runpy
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import pytest

from support.data import ROOT

SHIPPED = ("trust_observer", "swarm_sim", "launch", "examples")
OWN = {"trust_observer", "swarm_sim", "support", "benchmarks"}
STANDARD = {*sys.stdlib_module_names, "compression"}  # The last is new in Python 3.14.
OPTIONAL = {"nav2_msgs", "py_trees"}
"""Only the speed-limit node needs the first, and only one example the second."""
PIP_NAMES = {"backports": "backports-zstd", "sklearn": "scikit-learn", "yaml": "pyyaml"}
ROSDEP_KEYS = {"markupsafe": "python3-jinja2"}
"""rosdep has no key named for these modules, so each has the key that installs it."""
FOR_BAGS = {"backports", "lz4", "mcap", "rosbags"}
"""Only pip installs these, and a robot does without them."""
NOT_IN_UBUNTU = {"backports-zstd", "mcap", "rosbags"}


def modules_in(source):
    """The top-level modules that this code imports, by a statement or by `import_module`."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.append(node.module)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "import_module":
            names += re.findall(r"^f?'(\w+)", ast.unparse(node.args[0]))
    return {name.partition(".")[0] for name in names}


@cache
def imported(*folders):
    files = (file for folder in folders for file in (ROOT / folder).rglob("*.py"))
    found = set().union(*(modules_in(file.read_text(encoding="utf-8")) for file in files))
    return found - STANDARD - OWN - OPTIONAL


def rosdep_keys(*tags):
    package = ElementTree.parse(ROOT / "package.xml")
    return {entry.text for tag in tags for entry in package.iter(tag)}


def distributions(requirements):
    names = (re.match(r"[\w.-]*", line)[0] for line in requirements)
    return {re.sub(r"[._]", "-", name).lower() for name in names if name}


def pinned_in(name):
    return distributions((ROOT / name).read_text().splitlines())


@pytest.fixture
def package(monkeypatch):
    """The keywords that setup.py passes to `setup`."""
    keywords = {}
    monkeypatch.setattr(pytest.importorskip("setuptools"), "setup", keywords.update)
    monkeypatch.chdir(ROOT)
    runpy.run_path("setup.py")
    return keywords


def test_imports_are_found_wherever_they_stand():
    source = "import a.b\ndef f():\n    from c.d import e\n    import_module('g.h')"
    assert modules_in(source) == {"a", "c", "g"}


def test_package_xml_declares_every_import():
    keys = rosdep_keys("exec_depend")
    needed = imported(*SHIPPED) - FOR_BAGS
    assert not {n for n in needed if not keys & {n, f"python3-{n}", ROSDEP_KEYS.get(n)}}
    assert not {key for key in keys if key.endswith("-pip") or "mcap-" in key}
    assert {"ros2bag", "ros2launch", "rosbag2_storage_mcap"} <= keys


def test_pip_installs_every_library_that_is_not_part_of_ros(package):
    libraries = imported(*SHIPPED) - rosdep_keys("exec_depend")
    required = distributions(package["install_requires"])
    assert not {PIP_NAMES.get(name, name) for name in libraries} - required


def test_the_extras_install_what_the_tests_and_benchmarks_import(package):
    extras = package["extras_require"]
    required = distributions([*package["install_requires"], *extras["test"], *extras["dev"]])
    libraries = imported("test", "benchmarks") - rosdep_keys("exec_depend", "test_depend")
    assert not {PIP_NAMES.get(name, name).replace("_", "-") for name in libraries} - required


def test_every_library_has_a_pinned_and_an_oldest_version(package):
    required = distributions(package["install_requires"])
    assert not required - pinned_in("constraints.txt")
    assert required - pinned_in(".ci/oldest.txt") == NOT_IN_UBUNTU


@pytest.mark.parametrize("name", ["package.xml", "trust_msgs/package.xml"])
def test_pip_and_ros_agree_on_the_version(package, name):
    assert ElementTree.parse(ROOT / name).findtext("version") == package["version"]


@pytest.mark.parametrize(
    ("library", "options"), [("rosbags", []), ("jinja2", []), ("aiohttp", ["--console"])]
)
def test_the_demo_names_a_missing_library_before_it_flies(cli, monkeypatch, library, options):
    monkeypatch.setitem(sys.modules, library, None)
    assert f"pip install {library}" in cli.refuses("demo", *options)


def test_a_robot_without_pip_reads_tables_and_is_told_what_a_bag_needs(tmp_path):
    def run(*words):
        code = (
            f"import sys; sys.modules |= dict.fromkeys({FOR_BAGS}); import trust_observer.__main__"
        )
        command = sys.executable, "-c", code, *words
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    (tmp_path / "day.csv").write_text("time,outcome\n1,1\n2,-1\n")
    assert run("replay", "day.csv", "--out", "estimates.csv").returncode == 0
    assert (tmp_path / "estimates.csv").exists()
    refused = run("replay", ROOT / "test/formats/stored/bag_1", "--out", "bag.csv")
    assert (refused.returncode, "pip install mcap rosbags" in refused.stderr) == (2, True)
