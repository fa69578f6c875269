"""Decodes text files as editors and spreadsheets save them."""

import codecs
import logging
import os
import re
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.formats import code_page

log = logging.getLogger(__name__)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, *, encoding: str | None = None, max_bytes: int | None = None) -> str:
    """The file's text, with `\\n` for every kind of line end.

    `encoding` is for a file that is neither UTF-8 nor marked. The default is Western European.
    """
    return to_text(read_bytes(path, max_bytes), path, encoding)


def to_text(data: bytes, path: Path, encoding: str | None = None) -> str:
    """The text in a file's bytes, as `read_text` gives it."""
    text, guessed = decode(data, path, encoding)
    if guessed:
        warn_of_guess(path, text)
    return text


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, bool]:
    """The text in a file's bytes, and whether the Western code page is only a guess."""
    # NULs pad a file that was cut short by a power loss. Ctrl-Z ends one from DOS.
    text, guessed = _decode(data, encoding, path)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{path}: not a text file; save a table as CSV or .xlsx")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), guessed


def warn_of_guess(path: Path, text: str) -> None:
    """Warn that the file's code page was guessed, with a garbled word if there is one."""
    word = code_page.garbled_word(text)
    log.warning(
        "%s is not UTF-8, and is read as Western European%s, save it as UTF-8, or for a table "
        "pass --encoding",
        *(path, f", which gives '{word}'; if that is wrong" if word else "; if names look wrong"),
    )


def natural_key(name: str) -> list[str | int]:
    """Sorts `run_2` before `run_10`."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", name))]


def read_bytes(path: Path, max_bytes: int | None) -> bytes:
    """The content of a file or a pipe."""
    try:
        with path.open("rb") as file:
            if max_bytes is None:
                return file.read()
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe.
            if size <= max_bytes and len(data := file.read(max_bytes + 1)) <= max_bytes:
                return data
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    raise InputError(f"{path}: larger than the limit of {max_bytes >> 20} MiB")


def _decode(data: bytes, encoding: str | None, path: Path) -> tuple[str, bool]:
    try:
        b" ".decode(encoding or "ascii", "ignore")
    except (LookupError, UnicodeError):
        raise InputError(f"unknown encoding '{encoding}'") from None
    if not (wide := _wide_encoding(data)) and not (encoding and b"\x1b" in data):  # ISO 2022.
        with suppress(UnicodeError):
            if not encoding or b"\0" not in data.rstrip(b"\0"):
                return data.decode("utf-8"), False
    if not (encoding := wide or encoding):
        return code_page.decode(data.removeprefix(codecs.BOM_UTF8)), True
    try:
        return data.decode(encoding), False
    except UnicodeError:
        raise InputError(f"{path}: not {encoding} text; save it as UTF-8") from None


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:64]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return ""
