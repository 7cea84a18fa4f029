"""Labels that never touch each other. Lengths are millimetres on the paper, and sizes are points."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.ops import polylabel

from hullgeom.solid import Floats
from stability.reports.drawing import fonts

Rectangle = tuple[float, float, float, float]  # left, bottom, right, top

MM_PER_POINT = 25.4 / 72
LINE_HEIGHT = 1.15
_CLEARANCE = 0.25
_BATCH = 128  # places that are tried at once


def is_wide(letter: str) -> bool:
    return unicodedata.east_asian_width(letter) in "WFH"


def text_width(text: str, size: float) -> float:
    """A little over the true width, which grows when letters are fitted to pixels."""
    return 1.04 * size * MM_PER_POINT * fonts.width(text)


def wrap(text: str, size: float, width: float) -> list[str]:
    """Broken at spaces where it can be, and otherwise between letters."""
    if text_width(text, size) <= width:
        return [text]
    lines = [""]
    for letter in text:
        if lines[-1] and letter not in " 、。）" and text_width(lines[-1] + letter, size) > width:
            head, space, tail = lines[-1].rpartition(" ")
            at_space = space and not any(map(is_wide, tail + letter))
            lines[-1:] = [head, tail] if at_space else [lines[-1], ""]
        lines[-1] += letter
    return lines


@dataclass(frozen=True)
class Label:
    """Centred lines of text. A turned label reads upward."""

    lines: tuple[str, ...]
    size: float
    is_turned: bool = False

    @property
    def half_size(self) -> tuple[float, float]:
        along = max(text_width(line, self.size) for line in self.lines) / 2 + _CLEARANCE
        across = len(self.lines) * LINE_HEIGHT * self.size * MM_PER_POINT / 2
        return (across, along) if self.is_turned else (along, across)

    def rectangles(self, centres: Floats) -> Floats:
        half = np.array(self.half_size)
        return np.hstack([centres - half, centres + half])


def name_forms(name: str, number: int | None) -> Iterator[Label]:
    """The ways to label a space, best first: its name on up to three lines, and at last its number."""
    for is_turned, size in ((False, 7.5), (False, 6), (True, 6), (False, 5), (True, 5)):
        for share in (1.01, 0.65, 0.45):
            lines = wrap(name, size, share * text_width(name, size))
            # Japanese may break anywhere, but a Latin word stays whole.
            if " ".join(lines) == name or not name.isascii():
                yield Label(tuple(lines), size, is_turned)
    if number is not None:
        yield from (Label((f"({number})",), 5, is_turned) for is_turned in (False, True))


def places_inside(area: Polygon) -> Floats:
    """Centres to try, the roomiest first."""
    left, bottom, right, top = area.bounds
    pole = polylabel(area, max(0.1, min(right - left, top - bottom) / 20))
    shares = np.array([0.5, 0.35, 0.65, 0.2, 0.8])
    grid = [(x, y) for x in left + shares * (right - left) for y in bottom + shares * (top - bottom)]
    return np.array([area.centroid.coords[0], pole.coords[0], *grid])


def places_around(point: Floats) -> Floats:
    """On wider and wider rings, starting above the point."""
    angles = np.radians([90, 270, 0, 180, 45, 135, 225, 315, 70, 110, 250, 290, 20, 160, 200, 340])
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.vstack([point + radius * ring for radius in np.arange(2.6, 22, 1.2)])


def places_outside(frame: Rectangle, point: Floats) -> Floats:
    """In rows about a frame, the nearest to the point first."""
    left, bottom, right, top = frame
    rows = []
    steps = np.arange(-30.0, 31.0)
    for row in range(4):
        rows += [
            np.column_stack([point[0] + steps, 0 * steps + y])
            for y in (top + 2.5 + 3 * row, bottom - 2.5 - 3 * row)
        ]
        rows += [
            np.column_stack([0 * steps + x, point[1] + steps])
            for x in (left - 4 - 6 * row, right + 4 + 6 * row)
        ]
    places = np.vstack(rows)
    return places[np.argsort(np.linalg.norm(places - point, axis=1), kind="stable")]


class Lettering:
    """Remembers which parts of a drawing are taken."""

    def __init__(self) -> None:
        self._taken = np.empty((4, 64))
        self._count = 0

    def take(self, rectangle: Iterable[float]) -> None:
        if self._count == self._taken.shape[1]:
            self._taken = np.hstack([self._taken, self._taken])
        self._taken[:, self._count] = list(rectangle)
        self._count += 1

    def free_place(self, label: Label, centres: Floats, inside: Polygon | None = None) -> Floats | None:
        """The first centre at which the label touches nothing, and lies wholly inside the area."""
        for some in (centres[start : start + _BATCH] for start in range(0, len(centres), _BATCH)):
            wanted = label.rectangles(some)
            free = np.flatnonzero(~self.touches(wanted))
            if inside is not None and len(free):
                free = free[shapely.contains(inside, shapely.box(*wanted[free].T))]
            if len(free):
                return some[free[0]]
        return None

    def touches(self, rectangles: Floats) -> NDArray[np.bool_]:
        """For each rectangle, whether it overlaps a part that is taken."""
        taken = self._taken[:, : self._count]
        own = rectangles.T
        around = (*own[:2].min(axis=1, initial=np.inf), *own[2:].max(axis=1, initial=-np.inf))
        near = taken[:, _overlap(np.array(around), taken)]
        return np.any(_overlap(own[..., None], np.ascontiguousarray(near)), axis=1)


def _overlap(one: Floats, other: Floats) -> NDArray[np.bool_]:
    return (one[0] < other[2]) & (one[2] > other[0]) & (one[1] < other[3]) & (one[3] > other[1])
