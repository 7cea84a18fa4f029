"""The picture of the damage consequence diagram: a lattice under the ship's profile and plan."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullgeom.solid import X, Z
from stability.analyses.lattice import Cell, Lattice, Level, shown_s
from stability.analyses.views import View, profiles_of, views_along, with_waterline
from stability.model.ship import Ship
from stability.reports import rulers
from stability.reports.documents.words import Words
from stability.reports.lettering import Label, text_width
from stability.reports.palette import INK, SOFT, ZONE
from stability.reports.sheet import DASHED, Panel, Sheet, rows_of, stacked
from stability.reports.sheet_key import heading
from stability.reports.view_drawing import Named, draw_view, label_spaces


class Look(NamedTuple):
    sign: str
    fill: str
    ink: str


# Each level is much darker than the one before and has its numeral, so none rests on hue.
LOOKS: dict[Level, Look] = {
    "reasonable": Look("I", "#cfe8f7", INK),
    "limited": Look("II", "#eda428", "#000000"),
    "critical": Look("III", "#8c1515", "white"),
    "not_calculated": Look("–", "white", SOFT),
}
_LENGTH, _NARROWEST_CELL, _TALLEST_VIEW, _DEPTH, _FAN, _HEAD = 235.0, 3.6, 38.0, 52.0, 7.0, 4.0
_EDGE = "#9aa4ae"  # shows on the darkest cell and on the palest
_WHOLE_TRIANGLE = 12  # zones; with more, the empty rows would squeeze those that matter


def _cell_label(cell: Cell, width: float, step: float) -> Label:
    """The level, and the zones and s too where they fit."""
    sign, s = LOOKS[cell.level].sign, (f"{shown_s(cell.worst.s):.3f}" if cell.worst else "")
    level = f"{sign} {s}" if cell.level == "limited" else sign
    forms = [Label((level, cell.zones), 7.5), Label((level, cell.zones), 6), Label((sign, cell.zones), 5.5)]
    for label in (*(forms if cell.worst else ()), Label((sign,), 7), Label((sign,), 5.5)):
        half_width, half_height = label.half_size
        if half_width / (width / 2) + half_height / step <= 1.15:
            return label
    return Label((sign,), 4.5)


def _draw_cell(
    panel: Panel, cell: Cell, condition: str, corner: tuple[float, float], width: float, step: float
) -> None:
    """A diamond under the middle of its zones. Those of the first row are filled out to the zones' numbers."""
    x, y = corner[0] + width * (cell.first + cell.last - 1) / 2, corner[1] - step * cell.count
    top = [(width / 2, step), (-width / 2, step)] if cell.count == 1 else [(0, step)]
    shape = shapely.Polygon(np.array([(-width / 2, 0), (0, -step), (width / 2, 0), *top]) + np.array([x, y]))
    data = {"cell": f"{cell.first}-{cell.last}", "condition": condition, "level": cell.level}
    look = LOOKS[cell.level]
    panel.area(shape, look.fill, _EDGE, 0.6, data=data | ({"case": cell.worst.number} if cell.worst else {}))
    panel.label(_cell_label(cell, width, step), np.array([x, y + step / 5 * (cell.count == 1)]), look.ink)


def _all_cells(lattice: Lattice) -> list[Cell]:
    zones, longest = len(lattice.zone_limits) - 1, lattice.cells[-1].count
    counts = range(longest + 1, zones + 1) if zones <= _WHOLE_TRIANGLE else ()
    runs = ((first, first + count - 1) for count in counts for first in range(1, zones - count + 2))
    return [*lattice.cells, *(Cell(first, last, (), None, None, None) for first, last in runs)]


def _legend(words: Words) -> list[Panel]:
    entries = []
    for level, look in LOOKS.items():
        entries.append(panel := Panel())
        panel.area(shapely.box(0, -2, 7, 2), look.fill, SOFT, 0.4)
        panel.label(Label((look.sign,), 7), np.array([3.5, 0]), look.ink)
        panel.write(8.5, 0, words(f"diagram.level.{level}"), 7)
    return entries


class DiagramDrawing:
    """The ship is drawn once, for all her lattices.

    The cells are equally wide, so that a cofferdam's can be read. Lines fan out to them from the true limits.
    """

    def __init__(self, ship: Ship, limits: tuple[float, ...], words: Words) -> None:
        self._ship, self._limits, self._words = ship, limits, words
        self._length = max(_LENGTH, _NARROWEST_CELL * (len(limits) - 1))
        (aft, forward), *across = ship.hull.solid.bounds
        aft, forward = min(aft, limits[0]), max(forward, limits[-1])
        self._scale = self._length * min(
            1 / (forward - aft), _TALLEST_VIEW / _LENGTH / max(high - low for low, high in across)
        )
        self._left = self._scale * (aft + forward) / 2 - self._length / 2
        (plan,) = views_along(ship, Z, [ship.deepest_draught])
        self._views = [self._view(with_waterline(ship, profiles_of(ship)[-1])), self._view(plan)]

    def _view(self, view: View) -> Panel:
        spaces = [Named(space.name, "") for space in self._ship.compartments]
        draw_view(panel := Panel(), view, spaces, self._scale)
        label_spaces(panel, view, spaces, self._scale, by_name_only=True)
        _, bottom, _, top = panel.bounds
        ends = (top, bottom if view.axis == Z else bottom - 1)
        panel.lines([[(self._scale * x, y) for y in ends] for x in self._limits], ZONE, 0.3, DASHED)
        if view.axis != Z:
            rulers.along_below(
                panel,
                self._ship.frames,
                self._ship.hull.solid.bounds[X],
                self._scale,
                self._words("plan.frame"),
            )
        return panel

    def _lattice(self, lattice: Lattice) -> Panel:
        panel, cells, zones = Panel(), _all_cells(lattice), len(self._limits) - 1
        width, places = self._length / zones, np.linspace(self._left, self._left + self._length, zones + 1)
        fan = [
            [(self._scale * x, 0), (to, -_FAN), (to, -_FAN - _HEAD)]
            for x, to in zip(self._limits, places, strict=True)
        ]
        panel.lines(fan, ZONE, 0.4)
        panel.write(self._left - 1.5, -_FAN - _HEAD / 2, self._words("diagram.zone"), 6, ZONE, "right")
        size = min(8.0, 0.8 * width / text_width(str(zones), 1))
        for number, ends in enumerate(pairwise(places), 1):
            panel.label(Label((str(number),), size), np.array([sum(ends) / 2, -_FAN - _HEAD / 2]), ZONE)
        step = max(2.0, min(_DEPTH / (cells[-1].count + 1), 0.6 * width, 9))
        for cell in cells:
            _draw_cell(panel, cell, lattice.condition.name, (self._left, -_FAN - _HEAD), width, step)
        return panel

    def sheet(self, lattice: Lattice, title: str, notes: Sequence[str]) -> Sheet:
        figure = rows_of([[*self._views, self._lattice(lattice)]], 0)
        top = rows_of([[heading(title, notes, self._length, 11)]], self._length)
        return stacked([*top, *figure, *rows_of([_legend(self._words)], self._length + 20)], 0, 2, 1.5)
