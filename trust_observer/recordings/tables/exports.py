"""The exports of other programs, known by their headers, and what is peculiar to each."""

import re
from collections.abc import Sequence
from typing import NamedTuple


class Export(NamedTuple):
    """Headers are in lower case."""

    name: str = ""
    times: tuple[str, ...] = ()
    """The first of these that is there is the time, if no column is called that."""
    units: tuple[tuple[str, str], ...] = ()
    """A pattern of headers, and the unit of their times."""
    own: tuple[str, ...] = ()
    """The program's columns that are called as ours are, or nearly."""

    def unit(self, header: str) -> str:
        return next((unit for name, unit in self.units if re.fullmatch(name, header.lower())), "")


PLAIN = Export()
FOXGLOVE = Export("Foxglove", ("receive time", "log time", "timestamp", "elapsed time"))
"""Long form: `topic` says which series a row's `value` belongs to."""
JSPSYCH = Export("jsPsych", ("time_elapsed",), (("time_elapsed", "ms"),))
"""`response` holds whatever the row's kind of trial, its `trial_type`, asked for."""
QUALTRICS = Export("Qualtrics", ("enddate", "recordeddate", "startdate"), own=("status",))
"""Up to two rows of labels follow the header. The last names the time zone."""
ROSTOPIC = Export("rostopic", ("%time",), ((r"%time|field\..*stamp", "ns"),))

RATING_TRIALS = ("slider", "likert")
"""In jsPsych, reports come from the first of these kinds of trial that the file has."""

ECHO_OF_GOALS = (
    "this is an echoed list of goals, which repeats old goals and moves them between columns; read "
    "the bag instead, with --actions NAME, or record a bag of the action's status topic"
)
_ECHO_OF_GOALS = re.compile(
    # ROS 1 takes its header from the first message, whose list may be empty.
    r"%time,field\.header\.seq,[^\n]*(status_list|frame_id\n[\s\S]*?,/[\w/]+-\d+-[\d.]+,\d,)"
    # ROS 2 writes no header. A goal is 16 bytes of its id, its stamp and its state.
    r"|\s*(\d{1,3},){16}\d+,\d+,[0-6][,\n]"
)


def recognise(cells: Sequence[str], following: Sequence[str]) -> Export:
    """From the header's cells, and the lines under it."""
    names = {cell.lower() for cell in cells}
    labelled = any(re.search(r"""\{["']+ImportId["']""", line) for line in following[:2])
    if labelled or ("responseid" in names and names.intersection(QUALTRICS.times)):
        return QUALTRICS
    if {"trial_type", "time_elapsed"} <= names:
        return JSPSYCH
    if {"topic", "value"} <= names:
        return FOXGLOVE
    return ROSTOPIC if "%time" in names else PLAIN


def is_echo_of_goals(text: str) -> bool:
    """Whether `rostopic echo -p` or `ros2 topic echo --csv` wrote this from an action's status."""
    return bool(_ECHO_OF_GOALS.match(text))


def series_name(text: str) -> str:
    """Foxglove's `/odom.pose.x` and our `odom:pose.x` are the same series."""
    return text.strip().lstrip("/").replace(":", ".", 1 if re.match(r"[\w/ ]+:", text) else 0)


def zone_in(label: str) -> str:
    """The time zone that one of Qualtrics' labels names, if it does."""
    found = re.search(r'"timeZone": ?"([^"]+)"', label)
    return found[1].replace("\\/", "/") if found else ""
