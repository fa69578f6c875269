"""Starts the programs of this package so that a signal leaves no traceback and no litter."""

import gc
import signal
from types import FrameType
from typing import Any

from trust_observer.ros.main import hold_signals


def main() -> int:
    gc.set_threshold(50_000)  # By default, looking for cycles takes a tenth of a replay.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, _leave)
    try:
        from trust_observer.cli import main as command

        return command.main()
    except KeyboardInterrupt:
        return 130


def replay_node() -> int:
    hold_signals()
    from trust_observer.cli.common import libraries
    from trust_observer.ros.process import Stop, run_process

    def play(executor: Any, stop: Stop) -> None:
        libraries.require(*libraries.BAGS)
        from trust_observer.cli.replay_node import run

        run(executor, stop)

    return run_process(play)


def _leave(number: int, frame: FrameType | None) -> None:
    """By an exception, so that drafts and scratch files are removed on the way out.

    Within a library's import that could be lost, turn into another error or crash, so it waits.
    """
    if _is_importing(frame):
        signal.signal(signal.SIGALRM, lambda _, later: _leave(number, later))
        signal.setitimer(signal.ITIMER_REAL, 0.002)
        return
    if number == signal.SIGINT:
        raise KeyboardInterrupt
    signal.signal(number, signal.SIG_IGN)
    raise SystemExit(128 + number)


def _is_importing(frame: FrameType | None) -> bool:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
