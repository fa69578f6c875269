"""Reads launch arguments, which are always text."""

from collections.abc import Mapping

from trust_observer.core.errors import InputError

Arguments = Mapping[str, str]


def is_set(arguments: Arguments, name: str) -> bool:
    """The value of a true-or-false argument. An empty one is false."""
    value = arguments[name].lower()
    if value not in ("true", "false", "1", "0", ""):
        raise InputError(f"{name} must be true or false, not '{arguments[name]}'")
    return value in ("true", "1")


def full_name(namespace: str, relative: str) -> str:
    return "/" + "/".join(filter(None, (namespace.strip("/"), relative)))


def absolute_namespace(namespace: str, configurations: Arguments) -> str:
    """Where nodes end up, given any namespace that an including launch file has pushed."""
    pushed = "" if namespace.startswith("/") else configurations.get("ros_namespace", "")
    return full_name(pushed, namespace.strip("/"))
