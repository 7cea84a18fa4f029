"""The legend, schedule and title block of a damage control plan."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from stability.model.ship import Ship
from stability.reports.document import Gap, shown
from stability.reports.drawing import palette
from stability.reports.drawing.lettering import wrap
from stability.reports.drawing.sheet import CHAIN, GAP, LINES, Panel
from stability.reports.plans.control_plan.items import Item
from stability.reports.plans.control_plan.schedule import Heading
from stability.reports.plans.control_plan.symbols import ROUTES, SYMBOLS, draw_symbol
from stability.reports.plans.sheet_key import lines_of
from stability.reports.translate import Words, versions

BOUNDARY_PEN = 0.9
_SIZE = 8.0
_LINE = 3.5
_PADDING = 1.4
_RED = "#c00000"
_NARROWEST_TABLE = 190.0
_TALLEST_TABLE = 230.0
_TITLE_WIDTH = 180.0


def legend(ship: Ship, items: Sequence[Item], words: Words) -> list[Panel]:
    """Only what the drawing holds."""

    def entry(text: str) -> Panel:
        entries.append(panel := Panel("LEGEND"))
        lines = [line for version in versions(text) for line in wrap(version, _SIZE, 52)]
        for place, line in enumerate(lines):
            panel.write(10, _LINE * ((len(lines) - 1) / 2 - place), line, _SIZE)
        return panel

    entries: list[Panel] = []
    stroke = [[(0, 0), (8, 0)]]
    kinds = {item.kind for item in items}
    entry(words("plan.boundary")).lines(stroke, palette.INK, BOUNDARY_PEN)
    entry(words("plan.waterline")).lines(stroke, palette.SEA, 0.7, CHAIN)
    for kind in filter(kinds.__contains__, SYMBOLS):
        draw_symbol(panel := entry(words(f"plan.kind.{kind}")), kind, np.array([4.0, 0]))
        if any(item.route and item.kind == kind for item in items):
            panel.lines(stroke, *ROUTES[kind])
    for use in dict.fromkeys(space.use for space in ship.compartments):
        box = shapely.box(1, -1.6, 7, 1.6)
        entry(words.term("common.use", use)).area(box, palette.use_colour(use), palette.INK, 0.45)
    return entries


class _Line(NamedTuple):
    """A row of the schedule: the left end, lines and colour of each cell."""

    cells: list[tuple[float, list[str], str]]
    kind: str = ""
    is_heading: bool = False

    @property
    def height(self) -> float:
        return _LINE * max(len(lines) for _, lines, _ in self.cells) + _PADDING


def _cell(text: str | Gap, left: float, right: float) -> tuple[float, list[str], str]:
    return (
        left,
        lines_of(shown(text), _SIZE, right - left - 2),
        _RED if isinstance(text, Gap) else palette.INK,
    )


def _lines(heading: Heading, width: float) -> Iterator[_Line]:
    edges = (6, 19, 0.34 * width, 0.58 * width, width)
    if not heading.entries:
        yield _Line([_cell(heading.instead, edges[0], width)])
    for item, position, particulars in heading.entries:
        yield _Line(
            list(map(_cell, (item.tag, item.name, position, particulars), edges, edges[1:])), item.kind
        )


def _table(lines: Sequence[_Line], width: float) -> Panel:
    panel = Panel("SCHEDULE")
    top = 0.0
    for line in lines:
        first = top - (_LINE + _PADDING) / 2
        bottom = top - line.height
        if line.is_heading:
            panel.area(shapely.box(0, bottom, width, top), "#e2e7ec", "none", 0)
        if line.kind:
            draw_symbol(panel, line.kind, np.array([2.6, first]))
        for left, texts, colour in line.cells:
            for place, text in enumerate(filter(None, texts)):
                panel.write(left, first - _LINE * place, text, _SIZE, colour)
        panel.lines([[(0, bottom), (width, bottom)]], "#aab3bc", 0.3)
        top = bottom
    return panel


def schedule_panels(headings: Sequence[Heading], room: float) -> list[Panel]:
    """Tables of about equal height that stand side by side. A group that runs on repeats its heading."""
    abreast = max(1, int(room // _NARROWEST_TABLE))
    width = (room + GAP) / abreast - GAP
    groups = [
        (_Line([_cell(each.title, 1, width)], "", True), list(_lines(each, width))) for each in headings
    ]
    total = sum(line.height for title, lines in groups for line in (title, *lines))
    tallest = total / (abreast * math.ceil(total / abreast / _TALLEST_TABLE)) + 2 * _LINE
    tables: list[list[_Line]] = [[]]
    for title, lines in groups:
        for place, line in enumerate(lines):
            if sum(each.height for each in tables[-1]) >= tallest - _LINE:
                tables.append([])
            tables[-1] += [line] if place and tables[-1] else [title, line]
    return [_table(lines, width) for lines in tables]


def _field(panel: Panel, left: float, top: float, width: float, label: str, value: str, size: float) -> float:
    """A small label over its value. Returns the height of the foot."""
    y = top - 0.8
    for text, points, colour in ((label, 5.5, palette.SOFT), (value, size, palette.INK)):
        for line in lines_of(text, points, width - 4):
            if line:
                panel.write(left + 2, y - 0.23 * points, line, points, colour)
            y -= 0.46 * points
    return y - 1.5


def title_block(rows: Sequence[tuple[float, Sequence[tuple[str, str]]]]) -> Panel:
    """Each row has the size of its letters, and its labels with their values."""
    panel = Panel("TITLE_BLOCK")
    top = 0.0
    for size, fields in rows:
        width = _TITLE_WIDTH / len(fields)
        bottom = min(_field(panel, n * width, top, width, *field, size) for n, field in enumerate(fields))
        for place in range(len(fields)):
            panel.area(
                shapely.box(place * width, bottom, (place + 1) * width, top), "none", palette.INK, 0.7, LINES
            )
        top = bottom
    return panel
