"""Starts the `trust-observer` command so that an early Ctrl-C gives no traceback."""

import signal


def main() -> int:
    # A KeyboardInterrupt within numpy's import would come out as an ImportError.
    interrupts: list[int] = []
    before = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    from trust_observer.cli import main as command

    signal.signal(signal.SIGINT, before)
    return 130 if interrupts else command.main()
