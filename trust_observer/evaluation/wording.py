"""Phrases that the commands and the pages share."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """Such as "1 report" or "1,200 reports"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def describe_thinning(report_every: int) -> str:
    """Which reports the estimators get."""
    if report_every == 1:
        return "every report"
    if report_every == 0:
        return "each mission's first report"
    return f"reports 0, {report_every}, {2 * report_every}, … of each mission"
