"""What geometry has to tell its user, as data. Whoever shows a note finds the words for it."""

from collections.abc import Mapping
from typing import NamedTuple


class Note(NamedTuple):
    """The key of a message, such as "repair.seams", and the values of its fields: numbers, names and notes."""

    key: str
    values: Mapping[str, "float | str | Note"]


def note(key: str, /, **values: "float | str | Note") -> Note:
    return Note(key, values)
