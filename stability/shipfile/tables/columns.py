"""The kinds of column that a table may have, and how a cell of each becomes a ship file's value."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from spreadsheets.numerals import Notation, plain_spelling
from stability.errors import InputError

_YES = ("true", "yes", "y", "1", "wahr", "ja", "vrai", "oui")
_NO = ("false", "no", "n", "0", "falsch", "nein", "faux", "non")
_INFINITE = re.compile(r"([+-]?)(?:inf|infinity|∞)", re.IGNORECASE)


def folded(text: str) -> str:
    """Letters and digits alone, so that "X min" is x_min and "Ro-Ro" is roro."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


@dataclass(frozen=True)
class Written:
    """A cell that is not empty, and what is needed to understand it."""

    text: str
    stored: float | None
    notation: Notation
    unit: str  # from the header

    def number(self, suffix: str = "") -> float | None:
        if self.stored is not None:
            return self.stored
        return self.notation.number(plain_spelling(self.text).removesuffix(suffix).strip())


@dataclass(frozen=True)
class Column:
    name: str
    read: Callable[[Written], Any]
    key: str  # in the entry
    position: int | None = None  # where the key holds a list
    empty: Any = None  # what an empty cell puts in that list
    required: bool = False
    units: Collection[str] | None = None  # those that a number's header may state


def _length(cell: Written) -> float | str:
    if (number := cell.number("m")) is not None:
        return number
    plain = plain_spelling(cell.text)
    if infinite := _INFINITE.fullmatch(plain):
        return -math.inf if infinite[1] == "-" else math.inf
    if plain.startswith("#"):
        return plain.replace(",", ".")
    # The rest of a plane's name must stay as it is spelt in the ship file.
    return "-" + cell.text[1:] if plain.startswith("-") else cell.text


def _share(cell: Written) -> float | str:
    number = cell.number("%")
    marked = plain_spelling(cell.text).endswith("%")
    if number is None:
        return cell.text
    if cell.unit == "%" and not marked and 0 < number <= 1:
        raise InputError(f"{number:g} under a heading in % may be a share or a percentage. Remove the %.")
    return number / 100 if marked or cell.unit == "%" else number


def _flag(cell: Written) -> bool | str:
    word = plain_spelling(cell.text).casefold().removesuffix(".0")
    return word in _YES if word in _YES + _NO else cell.text


def text(name: str, *, required: bool = False) -> Column:
    return Column(name, lambda cell: cell.text, name, required=required)


def keyword(name: str, choices: Collection[str], *, required: bool = True) -> Column:
    spellings = {folded(choice): choice for choice in choices}
    return Column(name, lambda cell: spellings.get(folded(cell.text), cell.text), name, required=required)


def quantity(name: str, *units: str) -> Column:
    """A number, which may have one of these spellings of its unit after it or in its heading."""

    def read(cell: Written) -> float | str:
        return next((number for unit in units if (number := cell.number(unit)) is not None), cell.text)

    return Column(name, read, name, units=units)


def flag(name: str) -> Column:
    return Column(name, _flag, name)


def share(name: str) -> Column:
    return Column(name, _share, name, units=("%",))


def limits(axis: str) -> tuple[Column, Column]:
    return (
        Column(f"{axis}_min", _length, axis, 0, -math.inf, units=("m",)),
        Column(f"{axis}_max", _length, axis, 1, math.inf, units=("m",)),
    )


def point(key: str) -> tuple[Column, ...]:
    return tuple(Column(axis, _length, key, n, required=True, units=("m",)) for n, axis in enumerate("xyz"))
