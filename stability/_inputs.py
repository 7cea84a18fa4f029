"""The files that the work in hand has read, so that it never writes over one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from stability.errors import InputError
from stability.message import Message

_records: ContextVar[tuple[set[Path], ...]] = ContextVar("inputs", default=())


def note_inputs(paths: Iterable[Path]) -> None:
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


def encoding_doubt(guess: str) -> Message:
    """The warning about a file whose encoding was guessed."""
    return Message("ship.not_utf8", encoding=guess)


def read_file(path: Path, most_bytes: int) -> bytes:
    """An input's bytes. One that is too large is refused without reading the rest."""
    note_inputs([path])
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({cause}). Check the path.") from error
    if len(data) > most_bytes:
        raise InputError(
            f"is larger than the limit of {most_bytes / 1e6:g} MB. Check that it is the right file."
        )
    return data
