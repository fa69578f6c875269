"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that the user can mend. The message is one line that names the cause."""


def suggest(word: str, known: Iterable[str]) -> str:
    """Say which of the known words was probably meant, or list them all."""
    known = list(known)
    close = get_close_matches(word.lower(), known, n=1, cutoff=0.7)
    return f"did you mean '{close[0]}'?" if close else f"use one of: {', '.join(known)}"


def printable(text: str) -> str:
    """Text on one line. Names from users' files can hold line ends and terminal codes."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
