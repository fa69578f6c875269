"""The folders that the console writes in a study: `STUDY/CODE/mission_1.csv` and the like."""

import logging
import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from trust_observer.core.mission import Mission
from trust_observer.recordings.names import fold
from trust_observer.recordings.people import PER_FILE, PER_FOLDER

log = logging.getLogger(__name__)

_TABLE = re.compile(r"(?P<session>practice|mission_\d+)(_\d+)?(?P<cut>\.incomplete)?\.csv")


def is_left_out(path: Path) -> bool:
    """Whether a table is a practice, or was cut short and then flown again to its end."""
    if not (own := _TABLE.fullmatch(path.name)):
        return False
    if not own["cut"] or own["session"] == "practice":
        return own["session"] == "practice"
    others = filter(None, (_TABLE.fullmatch(other.name) for other in path.parent.iterdir()))
    return any(other["session"] == own["session"] and not other["cut"] for other in others)


def mention_cut(missions: Sequence[Mission]) -> None:
    """Say which of the missions that count did not run to their end."""
    sources = dict.fromkeys(mission.source for mission in missions)
    if cut := [source for source in sources if source.endswith(".incomplete.csv")]:
        log.warning("cut short, and counted as far as they go: %s", ", ".join(cut))


def with_namesakes_apart(missions: Sequence[Mission], person_per: str | None) -> list[Mission]:
    """Where two studies both have a participant 1, each name gains its study's.

    A study is a folder that the console wrote, or with `--person-per file` any table.
    """
    studies = [_study(mission, person_per) for mission in missions]
    by_person: dict[str, set[Path]] = defaultdict(set)
    for mission, study in zip(missions, studies, strict=True):
        by_person[mission.supervisor].update(filter(None, [study]))
    shared = [person for person, own in by_person.items() if len(own) > 1]
    if not shared:
        if not person_per:
            _mention_namesakes(missions)
        return list(missions)
    log.info(
        "several studies have a participant '%s', who is taken as another person in each; if they "
        "are one, pass --person-per folder",
        shared[0],
    )
    root = os.path.commonpath([study.parent for study in studies if study])
    return [
        replace(mission, supervisor=f"{mission.supervisor} ({study.relative_to(root)})")
        if study and len(by_person[mission.supervisor]) > 1
        else mission
        for mission, study in zip(missions, studies, strict=True)
    ]


def _study(mission: Mission, person_per: str | None) -> Path | None:
    path = Path(os.path.abspath(mission.source))
    is_in_own_folder = fold(path.parent.name) == fold(mission.supervisor)
    if person_per != PER_FOLDER and is_in_own_folder and _TABLE.fullmatch(path.name):
        return path.parent.parent
    return path if person_per == PER_FILE else None


def _mention_namesakes(missions: Sequence[Mission]) -> None:
    """Tables of several people that share a person's mission may be two days, or two studies."""
    people, sources = defaultdict(set), defaultdict(list)
    for mission in missions:
        people[mission.source].add(mission.supervisor)
    for mission in (mission for mission in missions if len(people[mission.source]) > 1):
        sources[mission.supervisor, mission.name].append(mission.source)
    for (person, _), own in sources.items():
        if own[0] != own[-1]:
            log.warning(
                "%s and %s both have a supervisor '%s', who is taken as one person; if these are "
                "two studies, pass --person-per file",
                *(own[0], own[-1], person),
            )
            return
