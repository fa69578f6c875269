"""The eight studies of real people. docs/evidence.md describes them."""

import os
from pathlib import Path

from trust_observer.core.mission import Mission
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table

DATA = Path(os.environ.get("TRUST_OBSERVER_DATA", Path(__file__).parents[2] / "shared"), "data")
CITATIONS = {
    "chess": "Chong, Zhang, Goucher-Lambert, Kotovsky and Cagan, Computers in Human Behavior 127 "
    "(2022), doi:10.17632/ng33vg479n.1",
    "drones": "Guo, Yang and Shi, arXiv 2301.10928",
    "tiago": "the repository sdcioc/trust_experiment at e547bc1",
    "car": "Azevedo-Sa et al., arXiv 2106.02194",
    "atc": "the repository lukestrickland/Reliability_Analysis at 2ca785c",
    "xray": "Pearson's dissertation (2019), in carljpearson/Dissertation-Data at 053a35f",
    "trainee": "Aliasghari, Ghafurian, Nehaniv and Dautenhahn, ACM THRI (2022)",
    "bets": "Dhuliawala, Zouhar, El-Assady and Sachan, EMNLP (2023)",
}
NAMES = tuple(CITATIONS)
PROXIES = ("trainee", "bets")
"""These measure something other than trust."""


def read(relative: str) -> list[Mission]:
    if not (DATA / relative).exists():
        print(f"skipped: there is no {DATA / relative}; CONTRIBUTING.md says what goes there")
        raise SystemExit
    return read_table(DATA / relative, ReadOptions())


def studies() -> dict[str, list[Mission]]:
    return {name: read(f"studies/{name}.csv") for name in NAMES}
