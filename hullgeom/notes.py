"""What geometry has to tell its user, as data. Whoever shows a note finds the words for it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Box, Floats


class Note(NamedTuple):
    """The key of a message, such as "repair.seams", and the values of its fields: numbers, names and notes."""

    key: str
    values: Mapping[str, "float | str | Note"]


def note(key: str, /, **values: "float | str | Note") -> Note:
    return Note(key, values)


def box_note(box: Box) -> Note:
    x0, x1, y0, y1, z0, z1 = (round(limit, 3) + 0.0 for limits in box for limit in limits)
    return note("hull.box", x0=x0, x1=x1, y0=y0, y1=y1, z0=z0, z1=z1)


def heights(z: Floats) -> Note:
    """Such as "10" or "10 to 12.5"."""
    low, high = (round(float(each), 3) + 0.0 for each in (np.nanmin(z), np.nanmax(z)))
    return note("hull.level", z=low) if f"{low:g}" == f"{high:g}" else note("hull.span", low=low, high=high)


class Figure(float):
    """A size that is written with three digits, or in whole units if it is large."""

    def __format__(self, _: str) -> str:
        return super().__format__(",.0f" if self >= 100 else ".3g")
