"""Made-up work as facts, and what an observer makes of it."""

from trust_observer.core import make_estimator
from trust_observer.core.facts import Intervention, TaskResult, TaskStart
from trust_observer.core.mission import Mission, Playback


def task(start, score=1.0, kind="drive", robot="", seconds=20):
    """A task's start and its end."""
    about = {"robot": robot, "source": kind, "task": kind, "id": f"{robot}{start}"}
    return [TaskStart(start, **about), TaskResult(start + seconds, score, start=start, **about)]


def tasks(start, scores, kind="drive", robot=""):
    """A task every 30 s."""
    return [f for n, score in enumerate(scores) for f in task(start + 30 * n, score, kind, robot)]


def takeover(start, end, robot=""):
    changes = (start, 1.0), (end, 0.0)
    return [Intervention(time, value, robot, tasks_have_starts=True) for time, value in changes]


class Played:
    """An observer that has taken all these facts."""

    def __init__(self, model, facts):
        self.events = []
        mission = Mission.of("", "1", facts)
        playback = Playback(mission, make_estimator(model), on_event=self.events.append)
        self.observer = playback.finish()
        self.forecast = self.observer.forecast
        self.last = {e.robot: e for e in self.observer.sample(self.observer.state.robots)}

    def of_kind(self, event):
        return [own for own in self.events if own.event == event]
