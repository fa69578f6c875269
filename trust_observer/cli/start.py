"""Starts the programs of this package so that a signal leaves no traceback and no litter."""

import signal
from typing import Any

from trust_observer.nodes.main import hold_signals


def main() -> int:
    # A KeyboardInterrupt within numpy's import would come out as an ImportError.
    interrupts: list[int] = []
    before = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    from trust_observer.cli import main as command

    signal.signal(signal.SIGINT, before)
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:  # Not under nohup.
            signal.signal(number, _leave)
    return 130 if interrupts else command.main()


def replay_node() -> int:
    hold_signals()
    from trust_observer.cli import libraries
    from trust_observer.nodes.process import Stop, run_process

    def play(executor: Any, stop: Stop) -> None:
        libraries.require(*libraries.BAGS)
        from trust_observer.cli.play import run

        run(executor, stop)

    return run_process(play)


def _leave(number: int, _frame: object) -> None:
    """By an exception, so that drafts and scratch files are removed on the way out."""
    signal.signal(number, signal.SIG_IGN)
    raise SystemExit(128 + number)
