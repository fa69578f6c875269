"""Message definitions: the bag's own, the user's, ours, and the standard ones."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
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
from trust_observer.formats.resources import resource, user_path
from trust_observer.formats.text import read_text
from trust_observer.recordings.bags.topic import Topic

Deserializer = Callable[[bytes], Any]
_BAD_DEFINITION = (KeyError, RecursionError, SyntaxError, TypesysError, ValueError)
_WRAPPERS = {
    "FeedbackMessage": "unique_identifier_msgs/UUID goal_id\n{0}_Feedback feedback",
    "GetResult_Request": "unique_identifier_msgs/UUID goal_id",
    "GetResult_Response": "int8 status\n{0}_Result result",
    "GetResult_Event": "service_msgs/ServiceEventInfo info\n"
    "{0}_GetResult_Request[<=1] request\n{0}_GetResult_Response[<=1] response",
}
"""The messages that ROS generates around an action's own. No bag defines them."""
_ACTION_PARTS = {
    "unique_identifier_msgs/msg/UUID": "uint8[16] uuid",
    "builtin_interfaces/msg/Time": "int32 sec\nuint32 nanosec",
    "service_msgs/msg/ServiceEventInfo": "uint8 event_type\nbuiltin_interfaces/Time stamp\n"
    "char[16] client_gid\nint64 sequence_number",
}


def deserializer(topic: Topic, definitions: tuple[str, ...]) -> Deserializer:
    """A function from a topic's bytes to its message. Only this topic's type is parsed."""
    store = type_store(topic, definitions)
    decode = store.deserialize_cdr if topic.encoding == "cdr" else store.deserialize_ros1
    return partial(decode, typename=topic.type)


def type_store(topic: Topic, definitions: tuple[str, ...]) -> Typestore:
    if topic.encoding not in ("cdr", "ros1"):
        raise InputError(
            f"{topic.name} is encoded as '{topic.encoding}'; only CDR and ROS 1 are read"
        )
    for source in (
        partial(_embedded, topic.type, topic.definition),
        partial(known_types, definitions),
    ):
        with suppress(*_BAD_DEFINITION):
            store = source()
            store.get_msgdef(topic.type)
            break
    else:
        known_types(definitions)  # A fault in the user's own files is the better message.
        package, _, name = topic.type.partition("/action/")
        file = f"{package}/action/{name.partition('_')[0]}.action" if name else f"{topic.type}.msg"
        raise InputError(
            f"{topic.name} has the type {topic.type}, which the bag does not define in a readable "
            f"way; pass --msg {file}, or a folder that holds it and the types that it uses"
        )
    return store


@cache
def known_types(definitions: tuple[str, ...] = ()) -> Typestore:
    """The standard types and `trust_msgs`, with those in the given files and folders."""
    # Bags without definitions are from Humble or before.
    types = _action_parts() | dict(get_typestore(Stores.ROS2_HUMBLE).fielddefs)
    for file in _definition_files([resource("trust_msgs"), *map(user_path, definitions)]):
        folder, kind = file.resolve().parent, "action" if file.suffix == ".action" else "msg"
        package = folder.parent.name if folder.name in ("msg", "action") else folder.name
        text = read_text(file, max_bytes=1 << 20)
        try:
            types |= _parse(text, f"{package}/{kind}/{file.stem}")
        except _BAD_DEFINITION:
            raise InputError(f"{file} is not a valid .{kind} definition") from None
    return _store(types)


@cache
def _embedded(name: str, text: str) -> Typestore:
    """The types in a stored text. It may well be another type's: rosbag2 from Kilted on can file an
    action's text under the type of its status."""
    first, *rest = re.split(r"^=+\n([A-Z]+): (\S+).*\n", text, flags=re.MULTILINE)
    types = _parse(first, name) if first.strip() else {}
    for language, own, part in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        types |= get_types_from_idl(part) if language == "IDL" else _parse(part, own)
    return _store(_action_parts() | types if "/action/" in name else types)


def _action_parts() -> dict[str, Any]:
    return {k: v for name, text in _ACTION_PARTS.items() for k, v in _parse(text, name).items()}


def _parse(text: str, name: str) -> dict[str, Any]:
    """One message, or of an action the types that carry its feedback and its result."""
    package, *_, short = name.split("/")
    if "/action/" not in name:
        return get_types_from_msg(text, name)
    action = short.partition("_")[0]
    parts = re.split(r"^---+[ \t]*$", text, flags=re.MULTILINE)
    if len(parts) == 1 and short != action:
        texts = {short: text}
    else:
        _goal, result, feedback = parts
        texts = {f"{action}_Result": result, f"{action}_Feedback": feedback}
        texts |= {f"{action}_{end}": own.format(action) for end, own in _WRAPPERS.items()}
    types = {}
    for short, part in texts.items():
        # Parsed as a message of the package, which is where its fields' bare names point.
        (definition,) = get_types_from_msg(part, f"{package}/msg/{short}").values()
        for kind in ("action", "msg", "action/msg"):
            types[f"{package}/{kind}/{short}"] = definition
    return types


def _store(types: dict[str, Any]) -> Typestore:
    store = get_typestore(Stores.EMPTY)
    store.register(types)
    return store


def _definition_files(paths: Iterable[Path]) -> Iterable[Path]:
    for path in paths:
        yield from (
            sorted([*path.rglob("*.msg"), *path.rglob("*.action")]) if path.is_dir() else [path]
        )
