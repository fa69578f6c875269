"""Tells text in the Western code page from text that only decodes as it.

Any bytes do. Those of another code page come out as letters that no one language uses together,
or as signs in the middle of words.
"""

import codecs
import re

_END = r"(?![^\W\d])"
_LANGUAGES = {
    "French": r"[âçêîôûùüïœ]|à(?!\w{2})|(?<=\w)è(?=[^\Waeiouy])",
    "German": "[äöüß]",
    "Spanish": "[áíóúüñ]",
    "Portuguese": rf"[áâçêíóôúü]|à(?!\w{{2}}|r)|àquel|õ(?=e)|ã(?=[oes])|(?<=[çmhlnfv])ã{_END}",
    "Italian": f"[àèìòùó]{_END}",
    "Catalan": r"[àçíïóòúü]|(?<=\w)è(?=[^\Waeiouy]|\b)|(?<=l)·(?=l)",
    "Dutch": "[ïöüó]",
    "Danish and Norwegian": "[æøåô]",
    "Swedish and Finnish": "[åäö]",
    "Icelandic": r"[áíóúýæö]|(?<=\w)ð|\bþ",
}
"""Each one's letters beyond a to z, where it puts them. Any may borrow é, ë and µ."""
_ODD = re.compile(
    r"[^\W\da-z_]{4}"  # Another alphabet.
    r"|[\ue000-\ue0ff¤¦¨¬¯¸ƒˆ˜†‡]"
    r"|(?<=[^\W\d])[‚„‰‹¡¿¢£¥§©«±¶¹¼½¾]"
    r"|[‚‰›¢£¥§®²³¶¹¼½¾™ªº](?=[^\W\d])"
    r"|(?<=[^\W\dm])³"
)
_PAGE = "".join(bytes([b]).decode("cp1252", "ignore") or chr(0xE000 + b) for b in range(256))
"""Its five unused bytes become private characters, so that distinct names stay distinct."""
_SIGNS = "éëµ²³ªº¹¼½¾"


def decode(data: bytes) -> str:
    return codecs.charmap_decode(data, "strict", _PAGE)[0]


def garbled_word(text: str) -> str:
    """A word that shows this text not to be Western European, or '' if there is none."""
    words = list(dict.fromkeys(word for word in text[: 1 << 22].split() if not word.isascii()))
    for word in words:
        if _ODD.search(word.lower()):
            return word[:40]
    misfits = [
        [word for word in words if not _fits(word, letters)] for letters in _LANGUAGES.values()
    ]
    fewest = min(misfits, key=len)
    return fewest[0][:40] if fewest else ""


def _fits(word: str, letters: str) -> bool:
    rest = re.sub(letters, "", word.lower())
    return all(c.isascii() or c in _SIGNS or not c.isalpha() for c in rest)
