"""The errors that Floodline raises on purpose."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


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


def suggestion(word: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not known: the nearest one, or else the choices."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := difflib.get_close_matches(word.casefold(), by_folded, n=1):
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    names = [f'"{name}"' for name in by_folded.values()]
    if not names:
        return "None is defined; add it to the ship file."
    return f"Use one of {', '.join(names[:12])}{', …' if len(names) > 12 else ''}."
