"""The errors that Floodline raises on purpose."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from stability.message import Message, joined, quoted, verbatim, without_file


class InputError(ValueError):
    """The input cannot be used.

    Notes
    -----
    Each line of the message gives the file, the place, the cause and the remedy. A command exits with status 2.
    """


class SolverError(RuntimeError):
    """A calculation did not converge, so there is no result.

    Notes
    -----
    It is never turned into s = 0 or any other number. A command exits with status 3.
    """


@contextmanager
def headed(place: str, *others: type[Exception]) -> Iterator[None]:
    """An InputError from within, or any of the `others`, goes on as one whose message starts with `place`."""
    kinds: tuple[type[Exception], ...] = (InputError, *others)
    try:
        yield
    except kinds as error:
        raise InputError(f"{place}{error}") from error


def cause_of(error: InputError | SolverError) -> Message:
    """Its first fault, without the file."""
    (said,) = error.args
    if not isinstance(said, Message):
        return verbatim(said)
    is_several = not said.key and said.values["separator"] == "\n"
    return without_file(said.values["parts"][0] if is_several else said)


def suggestion(word: str, known: Iterable[str]) -> Message:
    """The remedy for a name that is not known: the nearest one, or else the choices."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := difflib.get_close_matches(word.casefold(), by_folded, n=1):
        return Message("data.did_you_mean", name=by_folded[nearest[0]])
    names = list(by_folded.values())
    if not names:
        return Message("data.none_defined")
    return Message("data.use_one", names=joined(", ", quoted(names[:12]), "…" if names[12:] else ""))
