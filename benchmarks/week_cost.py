"""`evaluate` and the report on a simulated week, against reading its table and filtering its facts.

It then spreads the same facts over ten times the duration.
"""

import io
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import best_seconds, report_target
from swarm_sim.week import MONDAY, Week
from trust_observer.cli.main import main as run_command
from trust_observer.cli.simulate import write_week
from trust_observer.core import make_estimator
from trust_observer.core.facts import shifted
from trust_observer.core.mission import Playback
from trust_observer.formats import load_model
from trust_observer.recordings.inputs import find_sources, read_missions
from trust_observer.recordings.options import ReadOptions

ROUNDS = 3
"""Each round runs every case once, so that a busy spell of the machine falls on them alike."""


def read_and_filter(table: Path) -> None:
    (mission,) = read_missions(find_sources([table], None), ReadOptions(shifts=True))
    Playback(mission, make_estimator(load_model("general"))).finish()


def command(*words: object) -> None:
    with redirect_stdout(io.StringIO()), redirect_stderr(errors := io.StringIO()):
        code = run_command([*map(str, words), "--shifts"])
    if code:
        raise RuntimeError(errors.getvalue())


def main() -> None:
    with TemporaryDirectory() as folder:
        week, spread, page = (Path(folder, name) for name in ("a.csv", "b.csv", "report.html"))
        write_week(week, Week().facts())
        write_week(spread, (shifted(fact, 9 * (fact.time - MONDAY)) for fact in Week().facts()))
        flags = {"evaluate": (), "replay": ("--html", page)}
        cases = {("read", week): partial(read_and_filter, week)} | {
            (name, table): partial(command, name, table, *flags[name])
            for name in flags
            for table in (week, spread)
        }
        rounds = [
            {key: best_seconds(work, 1) for key, work in cases.items()} for _ in range(ROUNDS)
        ]
    seconds = {key: min(own[key] for own in rounds) for key in cases}
    print(f"reading and filtering 24,000 tasks: {seconds['read', week]:.1f} s")
    for name, label in (("evaluate", "evaluate"), ("replay", "replay --html")):
        plain = seconds[name, week]
        report_target(f"{label}, {plain:.1f} s, against that", plain / seconds["read", week], 3)
        report_target(f"{label} over ten times the duration", seconds[name, spread] / plain, 1.3)


if __name__ == "__main__":
    main()
