"""What the benchmarks share."""

import os
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path


def report_target(
    label: str, value: float, limit: float, *, at_least: bool = False, unit: str = "×"
) -> None:
    met = value >= limit if at_least else value <= limit
    target = f"{'at least' if at_least else 'at most'} {limit:g}{unit}"
    print(f"{label}: {value:.2f}{unit} ({target}: {'met' if met else 'MISSED'})", flush=True)


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least CPU time that this process takes for the work."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def run_process(command: Sequence[str | Path]) -> tuple[float, float]:
    """A command's CPU seconds and its peak memory in MB."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000
