"""What a launch does when one of our processes ends: it stops, or it restarts the process."""

import signal
import time
from typing import Any

from launch.actions import EmitEvent, ExecuteProcess, RegisterEventHandler
from launch.event_handlers import OnProcessExit, OnProcessIO, OnProcessStart
from launch.events import matches_action
from launch.events.process import ShutdownProcess
from launch.logging import get_logger
from launch_ros.actions import Node

from trust_observer.ros.process import BAD_INPUT

RESTART_DELAY = 2.0
"""Seconds between a process's end and its next start."""
SHORT_RUN = 30.0
MAX_SHORT_RUNS = 5
"""A process is given up after this many runs in a row, each shorter than `SHORT_RUN` seconds."""


def stop_launch_on_exit(process: Any, name: str, *, may_close: bool = False) -> list[Any]:
    """Actions that stop the whole launch, with exit code 1, when the process ends.

    With `may_close`, the launch goes on if the process ends with exit code 0.
    """
    cause = _ExitCause(process, name)

    def on_exit(event: Any, context: Any) -> None:
        if not context.is_shutdown and (event.returncode or not may_close):
            # Only an exception makes launch exit with 1. It then stops the other processes.
            raise RuntimeError(cause.describe(event.returncode))

    handler = OnProcessExit(target_action=process, on_exit=on_exit)
    return [RegisterEventHandler(cause.handler), RegisterEventHandler(handler)]


class RestartingProcess(ExecuteProcess):
    """A process that never stops the launch. It is restarted whenever it ends, unless it refused a
    setting or keeps ending soon after it starts."""

    def __init__(self, title: str, **options: Any) -> None:
        super().__init__(respawn=True, respawn_delay=RESTART_DELAY, output="screen", **options)
        self._title = title
        self._cause = _ExitCause(self, title)
        self._start_time = 0.0
        self._short_runs = 0

    def execute(self, context: Any) -> Any:
        for handler in (
            self._cause.handler,
            OnProcessStart(target_action=self, on_start=self._note_start),
            OnProcessExit(target_action=self, on_exit=self._limit_restarts),
        ):
            context.register_event_handler(handler)
        try:
            return super().execute(context)
        except Exception as error:  # Such as an invalid namespace, or a missing executable.
            get_logger("trust_observer").error(f"{self._title} is not started: {error}")
            return None

    def _note_start(self, event: Any, context: Any) -> None:
        self._start_time = time.monotonic()

    def _limit_restarts(self, event: Any, context: Any) -> Any:
        if context.is_shutdown:
            return None
        is_short = time.monotonic() - self._start_time < SHORT_RUN
        self._short_runs = self._short_runs + 1 if is_short else 0
        log, cause = get_logger("trust_observer"), self._cause.describe(event.returncode)
        if event.returncode == BAD_INPUT:
            reason = "it would refuse the same setting again"
        elif self._short_runs >= MAX_SHORT_RUNS:
            reason = f"it ended within {SHORT_RUN:g} s of its last {MAX_SHORT_RUNS} starts"
        else:
            log.warning(f"{cause}. It restarts in {RESTART_DELAY:g} s.")
            return None
        log.error(f"{cause}. It is not restarted, as {reason}. The rest of the launch goes on.")
        return EmitEvent(event=ShutdownProcess(process_matcher=matches_action(self)))


class RestartingNode(RestartingProcess, Node):
    """One of our nodes, as a `RestartingProcess`."""

    def __init__(self, executable: str, **options: Any) -> None:
        super().__init__(executable, package="trust_observer", executable=executable, **options)


class _ExitCause:
    """Says why a process ended. Its `handler` keeps the last line of the process's errors."""

    def __init__(self, process: Any, name: str) -> None:
        self._name = name
        self._last_line = ""
        self.handler = OnProcessIO(target_action=process, on_stderr=self._keep_last_line)

    def describe(self, code: int) -> str:
        if code < 0:
            return f"{self._name} died: {signal.strsignal(-code)}"
        detail = f": {self._last_line}" if code and self._last_line else ""
        return f"{self._name} ended with exit code {code}{detail}"

    def _keep_last_line(self, event: Any) -> None:
        if lines := event.text.decode(errors="replace").strip().splitlines():
            self._last_line = lines[-1]
