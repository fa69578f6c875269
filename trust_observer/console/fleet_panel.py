"""The panel for a fleet: a row for each robot, with those that need watching first."""

import math
from typing import Any

from trust_observer.console.health import GUIDE
from trust_observer.console.history import rounded
from trust_observer.console.panel import Panel
from trust_observer.console.robot_panel import RobotPanel
from trust_observer.core.estimate import TrustState
from trust_observer.formats.text import natural_key

EVEN_ODDS = 50.0
"""A robot that deserves less trust than this is more likely to fail than to succeed."""
REPEATED = 2
"""So many failures among a robot's recent tasks of one name are a pattern."""


class FleetPanel(Panel):
    """Each robot's name is a page, with the view of a lone robot. Any other page is the fleet's."""

    def view(self, page: str = "") -> dict[str, Any]:
        view = super().view(page) if page in self.robots else self._fleet_view()
        asked = next((name for name, robot in self.robots.items() if self.is_asking(robot)), None)
        view["desk"] |= {"request": asked}
        return view

    def _fleet_view(self) -> dict[str, Any]:
        """Each row is a part of its own, so that a change to one robot sends only that row."""
        rows = {name: self._row(robot) for name, robot in self.robots.items()}
        concern = {name: _concern(self.robots[name], row) for name, row in rows.items()}
        # Robots of no concern are tied, so they keep their places. Unheard ones come last.
        order = sorted(
            sorted(rows, key=natural_key),
            key=lambda name: (-concern[name], rows[name]["state"] == "unheard"),
        )
        view, adjustment = self._common_view(), self._adjustment
        view["desk"]["phase"] = "fleet"
        switch = adjustment and {
            "enabled": adjustment.enabled,
            "stopped": self.health.is_silent(GUIDE),
        }
        return view | {
            "order": order,
            "switch": switch,
            # The topic for reports about all the robots is mostly unused, which is no news.
            "health": [own for own in self.health.lines(may_wait=False) if own.state != "unused"],
            **{f"row {name}": row | {"watch": concern[name] > 0} for name, row in rows.items()},
        }

    def _row(self, robot: RobotPanel) -> dict[str, Any]:
        history, log, cue = robot.history, robot.events, robot.guide.current_cue
        state, detail = self._state(robot)
        row: dict[str, Any] = {
            "state": state,
            "detail": detail,
            "tasks": list(log.record.items()),
            "last_task": log.last_task and log.last_task.time,
            "asked": self.is_asking(robot),
            "cue": cue and cue.text.removeprefix(f"{robot.name}: "),
            "reference": 0 if self.health.is_silent(GUIDE) else robot.guide.reference,
            "hidden": not self.shows_estimate(robot),
        }
        if row["hidden"]:
            row |= {"trust": None, "deserved": None, "verdict": "unknown"}
        else:
            row["trust"] = rounded(history.estimate.trust) if history.estimate else None
            row["deserved"] = rounded(history.calibration.deserved)
            row["verdict"] = history.calibration.state.name.lower()
        return row

    def _state(self, robot: RobotPanel) -> tuple[str, str]:
        """One of silent, fault, unheard, failing, failed and working, and its cause in words."""
        inputs = self.health.robot_inputs(robot.name)
        if inputs.lost and not inputs.present:
            return "silent", inputs.lost
        if inputs.fault or inputs.lost:
            return "fault", inputs.fault or inputs.lost
        last, record = robot.events.last_task, robot.events.record
        if not (inputs.received or last):
            return "unheard", "It is there, but has begun no task." if inputs.present else ""
        if any(own[-1] < 0 and sum(o < 0 for o in own) >= REPEATED for own in record.values()):
            return "failing", ""
        return "failed" if last and last.is_trouble else "working", ""


def _concern(robot: RobotPanel, row: dict[str, Any]) -> int:
    """How much a robot needs watching, or 0 if nothing calls for it.

    It is the chance in percent that the robot's next task fails, plus the points by which the robot
    is over-trusted. A hidden estimate plays no part, so the rows' order does not give it away.
    """
    deserved = robot.history.calibration.deserved
    is_over_trusted = row["verdict"] == TrustState.OVER_TRUST.name.lower()
    if row["state"] == "silent":
        return 100  # It can do no task.
    if row["state"] in ("failing", "failed", "fault") or is_over_trusted or deserved < EVEN_ODDS:
        risk = 100 - deserved if math.isfinite(deserved) else EVEN_ODDS
        excess = robot.history.calibration.trust - deserved if is_over_trusted else 0
        return max(round(risk + excess), 1)
    return 0
