"""Names of people, missions and robots that are spelt in more than one way."""

import logging
import re
import unicodedata

log = logging.getLogger(__name__)

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


def fold(name: str) -> str:
    """What is left of a name without letter case, Unicode form and extra spaces."""
    plain = unicodedata.normalize("NFKC", _INVISIBLE.sub("", name).casefold())
    return " ".join(plain.casefold().split())


class Spellings:
    """Gives each name of one kind, such as `supervisor`, in the spelling that came first."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._first: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        name = unicodedata.normalize("NFC", name)
        first = self._first.setdefault(fold(name), name)
        if first != name:
            log.info("'%s' and '%s' are taken as one %s", first, name, self._kind)
        return first
