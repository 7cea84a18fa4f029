"""What geometry has to tell its user, its repairs included, as data. Whoever shows a note finds the words for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Box, Floats, Solid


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


@dataclass(frozen=True)
class Repair:
    """One change to a file's surface, and the most by which it could move the volume, in m³."""

    description: Note
    volume: float


@dataclass(frozen=True, eq=False)
class Repaired:
    """`open_top` is z of the lowest point of a rim that had to be closed from above, if there was one."""

    solid: Solid
    repairs: tuple[Repair, ...] = ()
    open_top: float | None = None


def counted(key: str, count: int, volume: float = 0.0) -> list[Repair]:
    """The repair of this many faces or joints, if there were any."""
    return [Repair(note(key, count=int(count)), volume)] if count else []
