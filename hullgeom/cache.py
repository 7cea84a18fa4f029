"""Work that is kept from one ship to the next, for as long as a `Memory` is in use.

A result is found again only by the arguments that it was computed from. A solid is immutable and counts as
itself alone, so whatever is made from the same solids is found again too. Without a memory, nothing is kept.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from itertools import accumulate
from typing import Any, ParamSpec, TypeVar

Given = ParamSpec("Given")
Result = TypeVar("Result")

_in_use: ContextVar["Memory | None"] = ContextVar("memory", default=None)
# A result goes when this many uses have not needed it, or sooner if the memory would hold more than
# _ROOM times what any one use has needed.
_LONGEST_IDLE = 32
_ROOM = 4


@dataclass(slots=True)
class _Kept:
    result: Any
    last_use: int


class Memory:
    """Holds the results that were needed lately."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, _Kept] = {}
        self._uses = 0
        self._most_needed = 0

    def __len__(self) -> int:
        return len(self._kept)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _in_use.set(self)
        self._uses += 1
        try:
            yield
        finally:
            _in_use.reset(token)
            self._forget()

    def _forget(self) -> None:
        counts = Counter(kept.last_use for kept in self._kept.values())
        self._most_needed = max(self._most_needed, counts[self._uses])
        recent = range(self._uses, self._uses - _LONGEST_IDLE, -1)
        held = accumulate(counts[use] for use in recent)
        oldest = min(
            use for use, count in zip(recent, held, strict=True) if count <= _ROOM * self._most_needed
        )
        for key in [key for key, kept in self._kept.items() if kept.last_use < oldest]:
            del self._kept[key]

    def recall(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        try:
            kept = self._kept.get(key)
        except TypeError:  # What works without a memory must work with one, even with a list for a tuple.
            return compute()
        if kept is None:
            kept = self._kept[key] = _Kept(compute(), self._uses)
        kept.last_use = self._uses
        return kept.result


def recall(key: Callable[[], Hashable], compute: Callable[[], Result]) -> Result:
    """Where arguments cannot be hashed. The key names the calculation, and holds all that it depends on."""
    return compute() if (memory := _in_use.get()) is None else memory.recall(key(), compute)


def remembered(function: Callable[Given, Result]) -> Callable[Given, Result]:
    """For a function that depends only on its hashable arguments, and whose result nobody changes."""

    @wraps(function)
    def recalled(*given: Given.args, **named: Given.kwargs) -> Result:
        if (memory := _in_use.get()) is None:
            return function(*given, **named)
        return memory.recall((function, given, *named.items()), lambda: function(*given, **named))

    return recalled


@contextmanager
def working_unkept() -> Iterator[None]:
    """For the steps to a result that is remembered whole."""
    token = _in_use.set(None)
    try:
        yield
    finally:
        _in_use.reset(token)
