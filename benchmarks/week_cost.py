"""`evaluate` and the report on a simulated week, against reading its table and filtering its facts.

It then spreads the same facts over ten times the duration.
"""

import io
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import best_seconds, verdict
from swarm_sim.week import MONDAY, Week
from trust_observer.cli.main import main as run_command
from trust_observer.cli.simulate import write_week
from trust_observer.core import make_estimator
from trust_observer.core.facts import shifted
from trust_observer.core.mission import Playback
from trust_observer.formats import load_model
from trust_observer.recordings.inputs import find_sources, read_missions
from trust_observer.recordings.options import ReadOptions

REPEATS = 2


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
        reference = best_seconds(partial(read_and_filter, week), REPEATS)
        print(f"reading and filtering 24,000 tasks: {reference:.1f} s")
        for name, flags in (("evaluate", ()), ("replay", ("--html", page))):
            plain, long = (
                best_seconds(partial(command, name, table, *flags), REPEATS)
                for table in (week, spread)
            )
            label = " ".join((name, *map(str, flags[:1])))
            verdict(f"{label}, {plain:.1f} s, against that", plain / reference, 3)
            verdict(f"{label} over ten times the duration", long / plain, 1.3)


if __name__ == "__main__":
    main()
