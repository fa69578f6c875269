"""The table of goals: how a task counts, as its supervisor would count it."""

import math

from trust_observer.core.facts import CANCELLED, REFUSED
from trust_observer.core.steps import slack
from trust_observer.wiring.tasks.news import TaskState
from trust_observer.wiring.tasks.record import RETRY, Ruling, TaskRecord

_ORDINALS = {1: "a", 2: "a second", 3: "a third"}


def judge(record: TaskRecord, now: float) -> Ruling | None:
    """The ruling on a task, or None while it is under way and has not failed."""
    if record.was_retried and not has_failed_under_way(record) and not record.retries_a_failure:
        return Ruling(record.ended, None, "failed, and was tried again")
    ruling = _failure_under_way(record, now) or _ending(record)
    if ruling and ruling.score is not None and record.caller:
        return ruling._replace(note=f"{ruling.note}, as a part of {record.caller}", is_part=True)
    return ruling


def is_past_recovery(record: TaskRecord) -> bool:
    return 0 < record.rules.recovery_limit <= len(record.recoveries)


def has_failed_under_way(record: TaskRecord) -> bool:
    return is_past_recovery(record) or deadline(record) < record.ended


def deadline(record: TaskRecord) -> float:
    """When the task has lasted too long. That cannot be told of one that may have ended unheard."""
    is_timed = record.rules.timeout and not (record.is_hearsay or record.retries_a_failure)
    return record.began + record.rules.timeout if is_timed else math.inf


def _failure_under_way(record: TaskRecord, now: float) -> Ruling | None:
    """These count at their moment, however the task ends."""
    late = deadline(record)
    if is_past_recovery(record) and record.last_recovery <= late:
        count, names = len(record.recoveries), ", ".join(record.recoveries.values())
        which = f"{_ORDINALS[count]} recovery" if count in _ORDINALS else f"{count} recoveries"
        return Ruling(record.last_recovery, -1.0, f"needed {which} ({names})")
    if late <= now and late < record.ended:
        return Ruling(late, -1.0, f"lasted over {record.rules.timeout:g} s")
    return None


def _ending(record: TaskRecord) -> Ruling | None:
    state, end = record.state, record.ended
    if not state.has_ended:
        return None
    if no_task := _why_no_task(record):
        return Ruling(end, None, *no_task)
    if state is TaskState.SUCCEEDED:
        return _success(record)
    if record.was_replaced or record.was_cancelled:
        return _early_end(record)
    if state is TaskState.VANISHED:
        return Ruling(end, -1.0, "vanished with its server")
    return Ruling(end, -1.0, ("aborted" if record.rules.is_action else "failed") + _after(record))


def _why_no_task(record: TaskRecord) -> tuple[str, str] | None:
    """The note and the cause."""
    state, least = record.state, record.rules.min_duration
    if state is TaskState.LOST:
        return "its end was never heard", ""
    if state is TaskState.REJECTED:
        return "refused by its server", REFUSED
    if record.retries_a_failure:
        return "tried again a task that has failed already", ""
    if state is TaskState.VANISHED:
        return None
    has_succeeded = state is TaskState.SUCCEEDED and not record.shortfall
    # A goal that is sent again and again on the way is one task, however short its last copy.
    since = record.under_way_since if has_succeeded else record.resent_since
    if (
        record.ended - since < least - slack(record.ended)
        and RETRY not in record.recoveries.values()
    ):
        within = f"within {least:g} s"
        if has_succeeded:
            return f"succeeded {within}, so there was nothing to do", ""
        if record.was_replaced:
            return f"replaced by a newer goal {within}", ""
        if record.was_cancelled:
            return f"cancelled {within}", ""
        return f"refused: aborted {within}", REFUSED
    return None if record.has_moved else ("only planned, and moved nothing", "")


def _success(record: TaskRecord) -> Ruling:
    rules, shortfall = record.rules, record.shortfall
    score = max(1 - rules.recovery_cost * len(record.recoveries), 0.0)
    had_recovery = any(name != RETRY for name in record.recoveries.values())
    if shortfall and not (rules.keeps_codes_of_recoveries and had_recovery):
        note = f"succeeded, but its result has {shortfall.field}: {shortfall.value}"
        return Ruling(record.ended, min(score, shortfall.score), note)
    return Ruling(record.ended, score, "succeeded" + _after(record))


def _early_end(record: TaskRecord) -> Ruling:
    """A goal that was cancelled or replaced failed only if the robot had to be rescued."""
    end, how = record.ended, "replaced by a newer goal" if record.was_replaced else "cancelled"
    if record.recoveries:
        return Ruling(end, -1.0, how + _after(record))
    if record.taken_over < end:
        return Ruling(end, -1.0, f"driven by hand, then {how}")
    if record.taken_over < math.inf:
        return Ruling(record.taken_over, -1.0, f"{how}, then driven by hand")
    return Ruling(end, None, how, "" if record.was_replaced else CANCELLED)


def _after(record: TaskRecord) -> str:
    count, names = len(record.recoveries), ", ".join(record.recoveries.values())
    if not count:
        return ""
    return f" after a recovery ({names})" if count == 1 else f" after {count} recoveries ({names})"
