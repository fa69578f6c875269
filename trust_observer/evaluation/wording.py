"""Phrases that the commands and the pages share."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """Such as "1 report" or "1,200 reports"."""
    plural = "es" if noun.endswith("ss") else "s"
    return f"{count:,} {noun}{'' if count == 1 else plural}"


def describe_thinning(report_every: int) -> str:
    """Which reports the estimators get."""
    if report_every == 1:
        return "every report"
    if report_every == 0:
        return "each mission's first report"
    return f"one report in {report_every}"


def listed(words: Sequence[str], most: int = 4) -> str:
    """Such as "a, b and c", or "a, b, c and 7 more"."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
