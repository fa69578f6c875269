"""How one goal stands to others: as their part, their replacement, their retry or their recovery.

No protocol says any of this, so it is told from when the goals began and ended.
"""

import math
from collections.abc import Collection, Iterable, Sequence

from trust_observer.core.facts import CANCELLED
from trust_observer.core.steps import slack
from trust_observer.wiring.tasks.judge import has_failed_under_way, is_past_recovery
from trust_observer.wiring.tasks.news import TaskState
from trust_observer.wiring.tasks.record import RETRY, Ruling, TaskRecord
from trust_observer.wiring.tasks.starts import OUT_OF_ORDER

REPLACED_WITHIN = 5.0
"""Seconds. A server that replaces a goal aborts it at once. One that queues goals, or runs them
side by side, has mostly had the newer goal for longer when an older one fails."""
BURST = 0.05
"""Seconds. Goals that a server accepts this close together outrun its status messages."""
MOST_RECOVERIES = 100


def caller_of(record: TaskRecord, others: Iterable[TaskRecord], now: float) -> TaskRecord | None:
    """The goal that this one has run inside. A caller may end just before its part does."""
    until = record.began if record.is_hearsay else min(record.ended, now)
    for other in others if record.rules.callers else ():
        overhang, overlap = until - other.ended, other.ended - record.began
        if (
            (overhang <= 0 or overhang < min(overlap, OUT_OF_ORDER))
            and record.rules.is_called_by(other.rules)
            and _began_first(other, record)
        ):
            return other
    return None


def replacement_of(
    record: TaskRecord, newer: Iterable[TaskRecord], begun: Sequence[TaskRecord], time: float
) -> TaskRecord | None:
    """Of the `newer` goals under way, the one for which a goal was ended at `time`.

    A server lists the newer goal before it ends the older. If that message was lost, the newer is
    among those that have `begun` in this one. So it also is when goals outrun their statuses.
    """
    is_lone = len(begun) == 1 and begun[0].stamp - record.stamp > BURST
    recent = (own for own in newer if time - own.began <= REPLACED_WITHIN)
    return next((own for own in recent if is_lone or own not in begun), None)


def replace(record: TaskRecord, successor: TaskRecord, time: float) -> None:
    record.was_replaced = True
    if not record.ruling:
        successor.under_way_since = record.under_way_since
        if time - record.began < record.rules.min_duration:
            successor.resent_since = record.resent_since


def is_retried_by(record: TaskRecord, ruling: Ruling, after: TaskRecord) -> bool:
    window = record.rules.retry_window
    has_worked = record.state is TaskState.SUCCEEDED and not record.shortfall
    has_failed = (ruling.is_failure or record.retries_a_failure) and not has_worked
    is_soon = 0 <= after.began - record.ended <= window + slack(after.began)
    return window > 0 and has_failed and is_soon and not record.was_retried


def retry(failed: TaskRecord, again: TaskRecord) -> None:
    """The retry is the same task, so it takes over the failed goal's troubles."""
    failed.was_retried = True
    if failed.retries_a_failure or has_failed_under_way(failed):
        again.retries_a_failure, again.recoveries = True, {}
        return
    again.under_way_since, again.resent_since = failed.under_way_since, failed.resent_since
    own, again.recoveries = again.recoveries, dict(failed.recoveries)
    for key, name in {failed.id: RETRY, **own}.items():
        add_recovery(again, key, name, again.began)


def add_recovery(record: TaskRecord, key: str, name: str, time: float) -> None:
    is_full = is_past_recovery(record) or len(record.recoveries) == MOST_RECOVERIES
    if not (is_full or record.retries_a_failure or key in record.recoveries):
        record.recoveries[key], record.last_recovery = name, time


def is_rescued(
    record: TaskRecord, others: Collection[TaskRecord], time: float, window: float
) -> bool:
    """Whether a takeover at `time` comes soon after a cancelled goal, and before any other task."""
    if record.was_replaced or not record.was_cancelled or record.began == record.ended:
        return False
    return record.ended <= time <= record.ended + window + slack(time) and not any(
        record.began < other.began <= time
        and other.ended > record.ended
        and other.rules.is_beside(record.rules)
        and not caller_of(other, others, time)
        for other in others
    )


def open_until(
    record: TaskRecord,
    ruling: Ruling,
    others: Collection[TaskRecord],
    now: float,
    rescue_window: float | None,
) -> float:
    """Until when a retry or a rescue may still overturn a first ruling."""
    if record.ruling or has_failed_under_way(record):
        return -math.inf
    if ruling.is_failure and record.rules.retry_window:
        return record.ended + record.rules.retry_window + 2 * slack(record.ended)
    if ruling.cause != CANCELLED or rescue_window is None:
        return -math.inf
    window = rescue_window + OUT_OF_ORDER
    return record.ended + window if is_rescued(record, others, now, window) else -math.inf


def _began_first(caller: TaskRecord, part: TaskRecord) -> bool:
    """Two servers' messages may be heard in either order, so close calls go by their stamps."""
    is_close = abs(caller.began - part.began) < OUT_OF_ORDER > abs(caller.stamp - part.stamp)
    return caller.stamp <= part.stamp if is_close and caller.stamp else caller.began <= part.began
