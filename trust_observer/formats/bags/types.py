"""Message definitions: the bag's own, the user's, ours, and the standard ones."""

import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any

from rosbags.typesys import (
    Stores,
    TypesysError,
    get_types_from_idl,
    get_types_from_msg,
    get_typestore,
)
from rosbags.typesys.store import Typestore

from trust_observer.core.errors import InputError
from trust_observer.formats.bags.storage import Topic
from trust_observer.formats.resources import resource
from trust_observer.formats.text import read_text

Decoder = Callable[[bytes], Any]


def decoder(topic: Topic, definitions: tuple[str, ...]) -> Decoder:
    """A function from a topic's bytes to its message. Only this topic's type is parsed."""
    if topic.encoding not in ("cdr", "ros1"):
        raise InputError(
            f"{topic.name} is encoded as '{topic.encoding}'; only CDR and ROS 1 are read"
        )
    try:
        if topic.definition.strip():
            store = _embedded(topic.type, topic.definition)
        else:
            store = known_types(definitions)
        store.get_msgdef(topic.type)
    except (KeyError, TypesysError):
        raise InputError(
            f"{topic.name} has the type {topic.type}, which the bag does not define in a readable "
            "way; pass its definition with --msg PACKAGE/msg/NAME.msg, or the folder that holds it"
        ) from None
    decode = store.deserialize_cdr if topic.encoding == "cdr" else store.deserialize_ros1
    return partial(decode, typename=topic.type)


@cache
def known_types(definitions: tuple[str, ...] = ()) -> Typestore:
    """The standard types and `trust_msgs`, with those in the given files and folders."""
    # Bags without definitions are from Humble or before.
    types = dict(get_typestore(Stores.ROS2_HUMBLE).fielddefs)
    for file in _msg_files([resource("trust_msgs"), *map(Path, definitions)]):
        folder = file.resolve().parent
        package = folder.parent.name if folder.name == "msg" else folder.name
        try:
            types |= get_types_from_msg(read_text(file), f"{package}/msg/{file.stem}")
        except TypesysError:
            raise InputError(f"{file} is not a valid message definition") from None
    store = get_typestore(Stores.EMPTY)
    store.register(types)
    return store


@cache
def _embedded(name: str, text: str) -> Typestore:
    types: dict[str, Any] = {}
    if re.search(r"^IDL: ", text, re.MULTILINE):
        for part in re.split(r"^=+\nIDL: .*\n", text, flags=re.MULTILINE)[1:]:
            types |= get_types_from_idl(part)
    else:
        types = get_types_from_msg(text, name)
    store = get_typestore(Stores.EMPTY)
    store.register(types)
    return store


def _msg_files(paths: Iterable[Path]) -> Iterable[Path]:
    for path in paths:
        yield from sorted(path.rglob("*.msg")) if path.is_dir() else [path]
