"""A read-only mapping that can be hashed, copied and sent to another process."""

from typing import Any, NoReturn, TypeVar

Value = TypeVar("Value")


class FrozenMap(dict[str, Value]):
    """A dictionary that refuses changes."""

    __slots__ = ()

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("projects and schedules are immutable; build a changed copy with replace()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


EMPTY: FrozenMap[Any] = FrozenMap()


def freeze_maps(record: object, *names: str) -> None:
    """Replace a frozen dataclass's dictionaries by read-only copies."""
    for name in names:
        value = getattr(record, name)
        if not isinstance(value, FrozenMap) and isinstance(value, dict):
            object.__setattr__(record, name, FrozenMap(value))


def freeze_lists(record: object, *names: str) -> None:
    """Replace a frozen dataclass's lists, and lists of lists, by tuples."""
    for name in names:
        value = getattr(record, name)
        if isinstance(value, (list, tuple)):
            object.__setattr__(record, name, tuple(tuple(item) if isinstance(item, list) else item for item in value))
