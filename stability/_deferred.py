"""Long tuples in a result, which are made when they are first read."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from stability._gc import collector_paused

Row = TypeVar("Row")
Kind = TypeVar("Kind", bound=type)
_Maker = Callable[[], tuple[Any, ...]]


class _Deferred:
    """Fields of several results may share one, and then have the very same tuple."""

    def __init__(self, count: int, make: _Maker, make_notable: _Maker) -> None:
        self.count = count
        self._make = make
        self.make_notable = make_notable

    def rows(self) -> tuple[Any, ...]:
        with collector_paused():
            made = self._make()
        self._make = self.make_notable = lambda: made  # What they were made from is let go.
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self.rows(),)


class _Field:
    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, result: object, kind: type | None = None) -> Any:
        if result is None:
            return self
        if isinstance(value := vars(result)[self._name], _Deferred):
            value = vars(result)[self._name] = value.rows()
        return value

    def __set__(self, result: object, value: Any) -> None:
        vars(result)[self._name] = value


def deferring(*names: str) -> Callable[[Kind], Kind]:
    """For a dataclass: these fields may be given what `deferred` returns, and always read as tuples."""

    def decorate(kind: Kind) -> Kind:
        for name in names:
            setattr(kind, name, _Field(name))
        return kind

    return decorate


def deferred(
    count: int, make: Callable[[], tuple[Row, ...]], notable: _Maker | None = None
) -> tuple[Row, ...]:
    """Only for a field that is `deferring`. `notable` makes just the rows that a summary needs."""
    return cast(tuple[Row, ...], _Deferred(count, make, notable or make))


def notable_rows(result: object, name: str) -> tuple[Any, ...]:
    """Of such a field: at least those that a summary needs."""
    value = vars(result)[name]
    return value.make_notable() if isinstance(value, _Deferred) else tuple(value)


def length_of(result: object, name: str) -> int:
    """Of such a field, without making its rows."""
    value = vars(result)[name]
    return value.count if isinstance(value, _Deferred) else len(value)
