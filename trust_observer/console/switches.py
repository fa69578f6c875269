"""The switches for the guide's cues and adjustments. One pair holds for a whole fleet."""

from typing import Any

from trust_observer.console.guide_feed import Levers


class Switches:
    """The page shows what the guide says, never what the console wishes."""

    def __init__(self) -> None:
        self.state: Levers | None = None
        self.forbidden: set[str] = set()
        """The levers that the guide has left off when it was told to switch them on."""
        self._awaited = ""

    def press(self, lever: str, *, on: bool) -> Levers:
        """Gives the command for the guide."""
        assert self.state
        self._awaited = lever if on else ""
        return self.state._replace(**{lever: on})

    def follow(self, state: Levers) -> None:
        self.state, awaited, self._awaited = state, self._awaited, ""
        off = {lever for lever, is_on in state._asdict().items() if not is_on}
        self.forbidden = (self.forbidden | {awaited}) & off

    def view(self, *, is_stopped: bool) -> dict[str, Any] | None:
        return self.state and {
            "cues": self.state.cues,
            "enabled": self.state.adjustments,
            "forbidden": sorted(self.forbidden),
            "stopped": is_stopped,
        }
