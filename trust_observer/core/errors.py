"""The one error that users are meant to see."""

from collections.abc import Iterable


class InputError(ValueError):
    """Input that the user can mend. The message is one line that names the cause."""


def closest(word: str, known: Iterable[str], cutoff: float) -> str:
    """The known word most like this one, or '' if none is `cutoff` alike, from 0 to 1."""
    from difflib import get_close_matches  # Here, as a node with good settings never needs it.

    return "".join(get_close_matches(word, list(known), n=1, cutoff=cutoff))


def suggest(word: str, known: Iterable[str]) -> str:
    """Say which of the known words was probably meant, or list them all."""
    known = list(known)
    close = closest(word.lower(), known, 0.7)
    return f"did you mean '{close}'?" if close else f"use one of: {', '.join(known)}"


def printable(text: str) -> str:
    """Text on one line. Names from users' files can hold line ends and terminal codes."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
