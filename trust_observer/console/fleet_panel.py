"""The panel for a fleet: a row for each robot, with those that need watching first."""

from typing import Any

from trust_observer.console.health import GUIDE
from trust_observer.console.panel import Panel
from trust_observer.console.robot_panel import RobotPanel
from trust_observer.core.estimate import Verdict
from trust_observer.formats.text import natural_key

EVEN_ODDS = 50.0
"""A robot that deserves less trust than this is more likely to fail than to succeed."""
IDLE_AFTER = 600.0
"""Seconds with no task after which a robot is no longer said to be working."""
TASKS_IN_A_ROW = 4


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
        view = self._common_view()
        view["desk"]["phase"] = "fleet"
        return view | {
            "order": order,
            # The topic for reports about all the robots is mostly unused, which is no news.
            "health": [own for own in self.health.lines(may_wait=False) if own.state != "unused"],
            **{f"row {name}": row | {"watch": concern[name] > 0} for name, row in rows.items()},
        }

    def _row(self, robot: RobotPanel) -> dict[str, Any]:
        log, cue = robot.events, robot.guide.current_cue(self.time)
        is_shown, is_guided = self.shows_estimate(robot), not self.health.is_silent(GUIDE)
        state, detail = self._state(robot)
        chances = robot.chances(is_shown=is_shown, most=TASKS_IN_A_ROW)
        row = {
            "state": state,
            "detail": detail,
            "chances": chances,
            "more_tasks": len(robot.tasks) - len(chances),
            "tasks": [(own["task"], log.recent_scores.get(own["task"], [])) for own in chances],
            "last_task": log.last_task and log.last_task.time,
            "asked": self.is_asking(robot),
            "cue": cue.text.removeprefix(f"{robot.name}: ") if cue and is_guided else None,
            "reference": robot.guide.reference if is_guided else 0,
            "hidden": not is_shown,
        }
        if not is_shown:
            return row | {"trust": None, "deserved": None, "verdict": Verdict.UNKNOWN.value}
        return row | robot.standing()

    def _state(self, robot: RobotPanel) -> tuple[str, str]:
        """A key of `STATES` in fleet.js, and its cause in words."""
        if self.health.observer_fault:
            return "unknown", ""
        inputs, last = self.health.robot_inputs(robot.name), robot.events.last_task
        if inputs.lost and not inputs.present:
            return "silent", inputs.lost
        if inputs.fault or inputs.lost:
            return "fault", inputs.fault or inputs.lost
        is_busy = bool(robot.forecast and robot.forecast.under_way)
        if robot.tasks and inputs.missing and not inputs.present:
            return "silent", inputs.missing  # It was gone before the observer restarted.
        if robot.failing:
            return "failing", ""
        if not (inputs.received or is_busy or (last and last.time >= self.record.heard_since)):
            if not inputs.present:
                return "unheard", "The observer knows it from before it restarted." * bool(
                    robot.tasks
                )
            if not robot.tasks:
                return "unheard", "It is there, but has begun no task."
        is_recent = last and self.time - last.time < IDLE_AFTER
        if last and is_recent and last.is_trouble:
            return "failed", ""
        # A robot with a status and no tasks works for as long as its status arrives.
        return "working" if is_busy or is_recent or not robot.tasks else "idle", ""


def _concern(robot: RobotPanel, row: dict[str, Any]) -> int:
    """How much a robot needs watching, or 0 if nothing calls for it.

    It is the chance in percent that the robot fails at its worst task, plus the points by which
    that is over-trusted. A hidden estimate plays no part, so the rows' order does not give it away.
    """
    if row["state"] == "silent":
        return 100  # It can do no task.
    known = [own.success_chance for own in robot.tasks[:1]] + [robot.deserved]
    worst = min((chance for chance in known if chance is not None), default=EVEN_ODDS)
    is_over_trusted = row["verdict"] == Verdict.OVER_TRUST
    if row["state"] in ("failing", "failed", "fault") or is_over_trusted or worst < EVEN_ODDS:
        excess = (row["trust"] or worst) - worst if is_over_trusted else 0
        return max(round(100 - worst + excess), 1)
    return 0
