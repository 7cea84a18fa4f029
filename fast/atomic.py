"""Integers that threads share without a lock."""

import threading
from typing import Any

from numba import types
from numba.extending import lower_builtin, type_callable

from fast.jit import Integers

_uncompiled = threading.Lock()
_SHARED = types.int64[::1]


def take_ticket(counter: Integers) -> int:
    """counter[0], which then rises by one. No two threads get the same number."""
    with _uncompiled:
        counter[0] += 1
        return int(counter[0]) - 1


def publish(numbers: Integers, place: int, value: int) -> None:
    """A thread that reads this with `published` also sees all that was written before it."""
    numbers[place] = value


def published(numbers: Integers, place: int) -> int:
    return int(numbers[place])


type_callable(take_ticket)(lambda _: lambda counter: types.int64(_SHARED))
type_callable(publish)(lambda _: lambda numbers, place, value: types.none(_SHARED, types.int64, types.int64))
type_callable(published)(lambda _: lambda numbers, place: types.int64(_SHARED, types.int64))


def _address(context: Any, builder: Any, numbers: Any, *place: Any) -> Any:
    return builder.gep(context.make_array(_SHARED)(context, builder, numbers).data, place)


@lower_builtin(take_ticket, _SHARED)  # type: ignore[untyped-decorator]
def _emit_ticket(context: Any, builder: Any, _: Any, values: Any) -> Any:
    zero, one = (context.get_constant(types.int64, each) for each in (0, 1))
    return builder.atomic_rmw("add", _address(context, builder, values[0], zero), one, "monotonic")


@lower_builtin(publish, _SHARED, types.int64, types.int64)  # type: ignore[untyped-decorator]
def _emit_publish(context: Any, builder: Any, _: Any, values: Any) -> Any:
    builder.atomic_rmw("xchg", _address(context, builder, *values[:2]), values[2], "release")
    return context.get_dummy_value()


@lower_builtin(published, _SHARED, types.int64)  # type: ignore[untyped-decorator]
def _emit_published(context: Any, builder: Any, _: Any, values: Any) -> Any:
    return builder.load_atomic(_address(context, builder, *values), "acquire", 8)
