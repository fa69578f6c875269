"""Who is on duty. The observer has the last word, and the console only proposes a handover."""

from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.forecast import Forecast

PATIENCE = 15.0
"""Seconds for which a running observer may leave a handover unconfirmed."""
AFTER_REPORT = 1.0
"""Seconds by which a handover follows a report that is still on its way, lest it overtake that."""


class Duty:
    """The empty name is nobody in particular."""

    def __init__(self) -> None:
        self.supervisor: str | None = None
        """It is None until the observer has said."""
        self.successor: str | None = None
        """Who has been proposed, until the observer confirms it."""
        self.named: str | None = None
        """The name that the console keeps latched, which an observer that restarts hears again."""
        self._known: tuple[str, ...] = ()
        self._record = self._waited = self._delay = 0.0

    @property
    def is_pending(self) -> bool:
        return self.successor is not None

    def propose(self, name: str, *, after_report: bool) -> None:
        if name == self.supervisor and not self.is_pending:
            raise InputError(f"{name or 'Nobody in particular'} is on duty already.")
        self.successor, self._waited, self._delay = name, 0.0, AFTER_REPORT * after_report

    def on_name(self, name: str) -> None:
        """Names have no stamps, so ours goes before it can displace a later one from elsewhere."""
        if name != self.named and not self.is_pending:
            self.named = None

    def follow(self, forecast: Forecast) -> bool:
        """Returns whether this forecast tells of a handover."""
        is_handover = self.supervisor not in (None, forecast.supervisor)
        is_handover &= forecast.record_began == self._record
        self.supervisor, self._known = forecast.supervisor, forecast.known_supervisors
        self._record = forecast.record_began
        if is_handover:
            self.on_name(forecast.supervisor)
        if self.supervisor == self.successor == self.named:
            self.successor = None
        return is_handover

    def wait(self, seconds: float) -> bool:
        """The observer has run for so much longer. Returns whether the console now gives up."""
        if not self.is_pending:
            return False
        self._waited += seconds
        if self._waited >= self._delay:
            self.named = self.successor
        if gives_up := self._waited > PATIENCE:
            self.named = self.successor = None
        return gives_up

    def view(self) -> dict[str, Any]:
        return {"supervisor": self.supervisor, "known": self._known}
