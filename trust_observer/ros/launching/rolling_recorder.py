"""The recorder of a robot that runs for weeks."""

import os
import shutil
import signal
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from launch.logging import get_logger

from trust_observer.core.errors import InputError
from trust_observer.ros.launching.arguments import Arguments, absolute_namespace, full_name
from trust_observer.ros.launching.bag_folder import BagFolder
from trust_observer.ros.launching.exits import RestartingProcess
from trust_observer.ros.launching.parameter_files import UserParameters
from trust_observer.ros.launching.recording import record_command
from trust_observer.wiring.fleet import robot_names

PERIOD = 5.0
"""Seconds between two looks at the folder's size."""


class RollingRecorder(RestartingProcess):
    """Runs `ros2 bag record` into a `BagFolder`, and starts it anew whenever its bag is full.

    rosbag2 can split a bag itself, but only the first file would have the observer's settings.
    """

    def __init__(self, folder: BagFolder, record: Sequence[str]) -> None:
        super().__init__("the recorder", cmd=folder.command(record), name="recorder")
        self._folder = folder
        self._next_look: Any = None
        self._is_full = False

    def _note_start(self, event: Any, context: Any) -> None:
        super()._note_start(event, context)
        self._look(event.pid, context.asyncio_loop)

    def _limit_restarts(self, event: Any, context: Any) -> Any:
        if self._next_look:
            self._next_look.cancel()
        return None if self._is_full else super()._limit_restarts(event, context)

    def _look(self, recorder: int, loop: Any) -> None:
        log = get_logger("trust_observer")
        try:
            self._is_full = self._folder.tend(recorder)
        except OSError as error:
            # Each start then counts as a short run, so the recorder is soon given up.
            log.error(f"cannot keep {self._folder.path} within its limit: {error}")
            self._is_full = False
        else:
            if not self._is_full:
                self._next_look = loop.call_later(PERIOD, self._look, recorder, loop)
                return
            log.info("the bag is full, so the recorder begins another")
        with suppress(ProcessLookupError):
            os.kill(recorder, signal.SIGTERM)


def rolling_recorder(arguments: Arguments) -> RollingRecorder:
    """The recorder that the arguments of on_robot.launch.py ask for."""
    if not shutil.which("ros2"):
        raise InputError("trust_record needs the ros2 command")
    namespace = absolute_namespace(arguments["trust_namespace"], arguments)
    values = UserParameters(arguments["trust_params"]).values_for(full_name(namespace, "observer"))
    options = {"use_sim_time": arguments.get("use_sim_time", ""), "record_to": ""}
    folder = BagFolder(arguments["trust_record"], arguments["trust_record_limit"])
    return RollingRecorder(folder, record_command(options, namespace, robot_names(values)))
