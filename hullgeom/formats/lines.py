"""Numbers in lines of text, and the errors of a file that is cut short or malformed."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.limits import LARGEST_COORDINATE, MOST_TRIANGLES, require_at_most
from hullgeom.solid import Floats

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
# What trimesh, or a look into a document, raises where the document is not as its format says.
_MALFORMED = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    RuntimeError,
    TypeError,
    ValueError,
)


@contextmanager
def refusing_malformed(kind: str, *others: type[Exception]) -> Iterator[None]:
    malformed = _MALFORMED + others
    try:
        with np.errstate(all="ignore"):
            yield
    except malformed as error:
        cause = (
            f"missing or unknown: {error}"
            if isinstance(error, KeyError)
            else str(error) or "its data is too short"
        )
        raise GeometryError(f"is not whole, valid {kind} ({cause}). Export it again.") from error


def cut_short(where: str) -> GeometryError:
    return GeometryError(f"ends {where}, so it was cut short. Copy or export it again.")


def quoted(text: str) -> str:
    """A piece of a file, short and printable enough for a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text.strip()[:40])
    return f'"{shown}"'


def leading_numbers(line: str) -> list[float]:
    """The numbers that start a line. Spaces or commas part them, and a label may follow."""
    words = line.replace("\u2212", "-").split()
    if "," in line:
        several = len(words) > 1 and _NUMBER.match(words[1])
        is_decimal = several and "." not in line and not any(word.endswith(",") for word in words)
        if is_decimal and any(_DECIMAL_COMMA.fullmatch(word) for word in words):
            words = [word.replace(",", ".") for word in words]
        else:
            words = " ".join(words).replace(",", " ").split()
    values = []
    for word in words:
        if not _NUMBER.fullmatch(word):
            break
        value = float(word.lower().replace("d", "e"))
        if abs(value) > LARGEST_COORDINATE:
            break
        values.append(value)
    return values


def number_rows(rows: Sequence[str], width: int, what: str) -> Floats:
    """The first numbers of each of many rows. numpy reads the ordinary case at once."""
    try:
        if rows and all(rows):
            table = np.loadtxt(rows, usecols=range(width), comments=None, ndmin=2)
            if len(table) == len(rows):
                return table
    except ValueError:
        pass
    values = [leading_numbers(row)[:width] for row in rows]
    for place, (row, found) in enumerate(zip(rows, values, strict=True), 1):
        if len(found) < width:
            raise GeometryError(
                f"has {quoted(row)} for {what} {place}, which needs {width} numbers. Export it again."
            )
    return np.array(values).reshape(-1, width)


def require_whole_last_number(text: str) -> None:
    """Where every line ends in as many decimals, an unended last line with fewer was cut."""
    if text[-1:].isspace():
        return
    ends = [line.split()[-1] for line in text[-2000:].split("\n")[1:][-6:] if line.split()]
    *before, last = [len(end.partition(".")[2]) for end in ends] or [0]
    if len(before) >= 4 and len(set(before)) == 1 and before[0] >= 3 and last < before[0]:
        raise cut_short("inside a number")


class Lines:
    """A file's lines that are not blank, taken one at a time."""

    def __init__(self, text: str, skip: int = 0) -> None:
        require_at_most(text.count("\n"), 3 * MOST_TRIANGLES, "lines")
        numbered = list(enumerate(text.split("\n"), 1))[skip:]
        self._waiting = [(number, line.strip()) for number, line in reversed(numbered) if line.strip()]
        self._number = 0
        self._line = ""

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def peek(self) -> str:
        return self._waiting[-1][1] if self._waiting else ""

    def take(self, what: str) -> str:
        if not self._waiting:
            raise cut_short(f"before {what}")
        self._number, self._line = self._waiting.pop()
        return self._line

    def unexpected(self, what: str) -> GeometryError:
        """An error about the line taken last."""
        ending = "Correct that line" if self else "It may have been cut short"
        return GeometryError(
            f"has {quoted(self._line)} on line {self._number}, where {what} should be. {ending}."
        )

    def numbers(self, count: int, what: str) -> list[float]:
        """All the numbers that start the next line, of which there must be at least `count`."""
        values = leading_numbers(self.take(what))
        if len(values) < count:
            raise self.unexpected(what)
        return values

    def count(self, what: str, place: int = 0) -> tuple[int, list[float]]:
        """A line's numbers, and the one at `place` as a count of one or more."""
        values = self.numbers(place + 1, what)
        if values[place] < 1 or not values[place].is_integer():
            raise self.unexpected(what)
        return int(values[place]), values
