"""Tells what an intervention signal's values mean, whatever its unit.

A signal that has been 0, or that starts at 1, is a switch: any size of it is a takeover. Any other
is a dial, such as a speed limit, and only its changes count.
"""

import math
from typing import NamedTuple

from trust_observer.core.facts import Intervention


class Takeover(NamedTuple):
    """The supervisor had control between these times. Until they let go, the end is infinite."""

    start: float
    end: float = math.inf


class DialTurn(NamedTuple):
    change: float
    """How far a dial was turned, as a share of the largest size that it has had."""


class Controls(NamedTuple):
    """What the supervisor has done with one robot's switch or dial."""

    value: float | None = None
    is_dial: bool = False
    largest: float = 0.0
    takeover: Takeover | None = None
    """The latest one."""

    def after(
        self, intervention: Intervention, pause: float
    ) -> tuple["Controls", Takeover | DialTurn | None]:
        """It also gives the takeover that begins or the turn that is made, if there is one.

        A takeover goes on through a rest of up to `pause` seconds.
        """
        time, value, last, takeover = (
            intervention.time,
            intervention.value,
            self.value,
            self.takeover,
        )
        is_dial = value != 0 and (value != 1 if last is None else self.is_dial)
        largest = max(self.largest, abs(value))
        if is_dial:
            turn = DialTurn((value - last) / largest) if last and last != value else None
            return Controls(value, True, largest, takeover), turn
        if not value and last and intervention.on_task_row:
            # The task's own row says that it had no help, so the rows before were other trials.
            return Controls(value, False, largest), None
        if not value:
            ended = takeover and Takeover(takeover.start, min(takeover.end, time))
            return Controls(value, False, largest, ended), None
        end, pause = (time, 0.0) if intervention.on_task_row else (math.inf, pause)
        if takeover and time <= takeover.end + pause:
            return Controls(value, False, largest, Takeover(takeover.start, end)), None
        return Controls(value, False, largest, Takeover(time, end)), Takeover(time, end)

    def taken_over_since(self, time: float) -> bool:
        return self.takeover is not None and self.takeover.end > time
