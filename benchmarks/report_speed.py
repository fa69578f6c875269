"""`evaluate --html` against `evaluate`, on 51 simulated people."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import report_target, run_process

COMMAND = sys.executable, "-m", "trust_observer"


def main() -> None:
    with TemporaryDirectory() as folder:
        cohort, page = Path(folder, "cohort"), Path(folder, "report.html")
        run_process([*COMMAND, "simulate", "--supervisors", "51", "--out", cohort])
        plain, with_page = (
            min(run_process([*COMMAND, "evaluate", cohort, *options])[0] for _ in range(2))
            for options in ((), ("--html", str(page)))
        )
    print(f"evaluate: {plain:.1f} s; with --html: {with_page:.1f} s")
    report_target("evaluate --html against evaluate", with_page / plain, 3)


if __name__ == "__main__":
    main()
