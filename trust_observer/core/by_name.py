"""Lets a released named tuple gain fields, and still unpack as it did."""

from typing import Any, ClassVar, TypeVar

_Self = TypeVar("_Self", bound="ByName")


class ByName(tuple[Any, ...]):
    """Put it before a named tuple among a class's bases.

    The fields that the class itself declares are then given by keyword and read by name alone, as
    in `os.stat_result`. They cannot be set later, and `_replace` keeps them.
    """

    _by_name: ClassVar[set[str]]

    def __init_subclass__(cls) -> None:
        cls._by_name = {*getattr(cls, "_by_name", ()), *cls.__annotations__}

    def __new__(cls: type[_Self], *values: Any, **named: Any) -> _Self:
        by_name = {name: named.pop(name) for name in cls._by_name & named.keys()}
        made = super().__new__(cls, *values, **named)
        vars(made).update(by_name)
        return made

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"{type(self).__name__} cannot be changed; use _replace({name}=...)")

    def _replace(self: _Self, **changes: Any) -> _Self:
        by_name = vars(self) | {name: changes.pop(name) for name in self._by_name & changes.keys()}
        released: Any = super()
        made: _Self = released._replace(**changes) if changes else tuple.__new__(type(self), self)
        vars(made).update(by_name)
        return made
