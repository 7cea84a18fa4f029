"""The files that the work in hand has read, so that it never writes over one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_records: ContextVar[tuple[set[Path], ...]] = ContextVar("inputs", default=())


def note_inputs(paths: Iterable[Path]) -> None:
    """Every reader calls this, through `read_once`."""
    for path in paths:
        for record in _records.get():
            record.add(path.absolute())


@contextmanager
def recording_inputs(earlier: Iterable[Path] = ()) -> Iterator[set[Path]]:
    """Yields the files that are read within, with `earlier` ones. An enclosing record gets them too."""
    record: set[Path] = set()
    token = _records.set((*_records.get(), record))
    try:
        note_inputs(earlier)
        yield record
    finally:
        _records.reset(token)


def recorded_inputs() -> set[Path]:
    return set().union(*_records.get())
