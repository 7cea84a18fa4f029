"""The damage control plan on its paper: one sheet for the bridge, or pages for the booklet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import shapely

from stability.model.ship import Ship
from stability.reports.drawing import rulers
from stability.reports.drawing.palette import INK
from stability.reports.drawing.sheet import (
    GAP,
    LINES,
    Panel,
    Placed,
    Row,
    Sheet,
    columns_of,
    rows_of,
    stacked,
)
from stability.reports.plans.control_plan.callouts import crowding
from stability.reports.plans.control_plan.drawing import Draughtsman
from stability.reports.plans.control_plan.items import plan_items
from stability.reports.plans.control_plan.legend import legend, schedule_panels, title_block
from stability.reports.plans.control_plan.schedule import schedule
from stability.reports.plans.control_plan.views import plan_views
from stability.reports.plans.sheet_key import heading, key
from stability.reports.translate import Words
from stability.version import VERSION


class Paper(NamedTuple):
    name: str
    width: float
    height: float


class _Layout(NamedTuple):
    """Columns of views, and then columns of keys, each with its width. The last has room for the title block."""

    paper: Paper
    ratio: float
    columns: list[tuple[float, list[Row]]]

    @property
    def size(self) -> tuple[float, float]:
        """That of the paper, or more where the drawing needs it."""
        width = sum(width + _BETWEEN for width, _ in self.columns) - _BETWEEN
        height = max(row.height for _, rows in self.columns for row in rows)
        return max(self.paper.width, round(width + 2 * _INSET)), max(
            self.paper.height, round(height + 2 * _INSET)
        )

    @property
    def fits(self) -> bool:
        return self.size == (self.paper.width, self.paper.height)


class Drawing(NamedTuple):
    sheet: Sheet
    ratio: float  # the N of 1:N


_A1 = Paper("A1", 841, 594)
_A0 = Paper("A0", 1189, 841)
_MOST_FOR_A1 = 200  # spaces and items
_BORDER = 10.0
_INSET = 16.0
_BETWEEN = 12.0
_FOR_RULERS = 32.0
_NARROWEST_KEYS = 200.0
_PAGE = (255.0, 150.0)


class Plan:
    """The ship is cut once, for both sizes."""

    def __init__(self, ship: Ship, words: Words) -> None:
        self._ship = ship
        self._words = words
        self._items = plan_items(ship)
        self._views = plan_views(ship, self._items)
        self.schedule = schedule(ship, self._items, words)

    def _least_ratio(self, width: float, tallest: float) -> float:
        length, breadth, depth = (1000 * (high - low) for low, high in self._ship.hull.solid.bounds)
        return max(length / (width - _FOR_RULERS), max(breadth, depth) / tallest)

    def _key(self, pen: Draughtsman, width: float) -> list[Panel]:
        names = [space.name for space in self._ship.compartments]
        words = self._words
        title = words("plan.compartments" if len(pen.labelled) == len(names) else "plan.compartments_starred")
        return key(title, "({})", names, pen.labelled, width, note="")

    def _notes(self, width: float) -> Panel:
        notes = [self._words(f"plan.note.{key}") for key in ("boundaries", "symbols", "positions")]
        return heading(self._words("plan.legend"), notes, width, 10)

    def _title_block(self, ratio: float, paper: str, stamp: str = "", status: str = "") -> Panel:
        ship = self._ship
        aft, forward = self._ship.terminals
        size = f"Ls {forward - aft:.2f} m, B′ {ship.breadth:.2f} m, ds {ship.deepest_draught:.2f} m"
        rows: list[tuple[float, dict[str, str]]] = [
            (16, {"drawing": self._words("plan.title")}),
            (13, {"ship": ship.name}),
            (8, {"particulars": size, "program": stamp or f"Floodline {VERSION}"}),
            (8, {"status": status}),
            (9, {"scale": f"1:{ratio:g} ({paper})", "number": "", "checked": "", "date": ""}),
        ]
        return title_block(
            [(points, [(self._words(f"plan.block.{k}"), v) for k, v in row.items()]) for points, row in rows]
        )

    def _explanation(self, width: float) -> Row:
        return _joined(
            list(rows_of([[self._notes(width)], legend(self._ship, self._items, self._words)], width))
        )

    def _layout(self, paper: Paper, ratio: float) -> _Layout:
        """Sections go under the decks while there is room, and the rest above the keys."""
        room = paper.width - 2 * _INSET - _BETWEEN
        height = paper.height - 2 * _INSET
        pen = Draughtsman(self._ship, self._views, self._words, 1000 / ratio)
        lengthwise = pen.lengthwise()
        sections = pen.sections()
        left = max(room / 2, *(row.width for row in rows_of([lengthwise], 0)))
        right = max(room - left, _NARROWEST_KEYS)
        rows = list(rows_of([lengthwise, sections], left))
        last = next(row for row in rows if row.placed[-1].panel is lengthwise[-1])
        views = columns_of(rows, height)
        while not any(row is last for row in views[-1]):
            views.pop()
        shown = sum(len(row.placed) for column in views for row in column) - len(lengthwise)
        lists = [
            schedule_panels(self.schedule, right),
            self._key(pen, right),
            [self._title_block(ratio, paper.name)],
        ]
        keys = columns_of(
            [*rows_of([sections[shown:]], right), self._explanation(right), *rows_of(lists, right)], height
        )
        keys[-1].pop()
        return _Layout(paper, ratio, [*((left, each) for each in views), *((right, each) for each in keys)])

    def _layouts(self, paper: Paper) -> Iterator[_Layout]:
        """From the largest scale at which the profile and decks might fit, to two steps smaller."""
        _, (starboard, port), (keel, top) = self._ship.hull.solid.bounds
        width = paper.width - 2 * _INSET - _BETWEEN - _NARROWEST_KEYS
        plans = len(self._views.decks) + 1
        least = self._least_ratio(width, paper.height / 5)
        stack = (
            1000 * (plans * (port - starboard) + top - keel) / (paper.height - 2 * _INSET - 20 * (plans + 1))
        )
        ratio = rulers.round_up(min(max(least, stack), 1.5 * least), rulers.RATIOS)
        for _ in range(3):
            yield self._layout(paper, ratio)
            ratio = rulers.round_up(1.01 * ratio, rulers.RATIOS)
            if ratio > 1.7 * least:
                return

    def _chosen(self) -> _Layout:
        """The first that fits A1 or A0. A drawing that fits neither lengthens the A0 sheet."""
        crowd = len(self._ship.compartments) + len(self._items)
        for layout in self._layouts(_A1) if crowd <= _MOST_FOR_A1 else ():
            if layout.fits:
                return layout
        first = next(others := self._layouts(_A0))
        # One more step cannot save a second column of each kind.
        hopeful = others if len(first.columns) <= 3 else ()
        return next((layout for layout in chain([first], hopeful) if layout.fits), first)

    def full_size(self, stamp: str = "", status: str = "") -> Drawing:
        """`stamp` names the release and the inputs, and `status` says if the ship fails."""
        layout = self._chosen()
        placed = []
        left = _INSET
        for column, rows in layout.columns:
            placed += _joined(rows, GAP).at(left, _INSET)
            left += column + _BETWEEN
        width, height = layout.size
        block = self._title_block(
            layout.ratio, layout.paper.name if layout.fits else f"{width:g} × {height:g}", stamp, status
        )
        placed.append(Placed(block, width - _BORDER - block.bounds[2], height - _BORDER + block.bounds[1]))
        return Drawing(
            Sheet(width, height, [*placed, Placed(_border(width, height), 0, height)]), layout.ratio
        )

    def pages(self) -> list[Sheet]:
        """For a landscape page, without the schedule. The rulers give the scale, since a page may shrink it."""
        width, height = _PAGE
        scale = 1000 / self._least_ratio(width, 70)
        plans = (self._views.weather_deck, *self._views.decks)
        # Crowded decks are drawn larger, and so have smaller lettering on the page.
        growth = math.sqrt(max(1, *(crowding(each.items, each.view, scale) for each in plans)))
        pen = Draughtsman(self._ship, self._views, self._words, growth * scale)
        width = growth * width
        height = growth * height
        larger = replace(pen, scale=max(pen.scale, 1000 / self._least_ratio(math.inf, 55)))
        rows = [*rows_of([pen.lengthwise(), larger.sections()], width), self._explanation(width)]
        rows += rows_of([self._key(pen, width)], width)
        return [stacked(column, width, 1, 4) for column in columns_of(rows, height, 4)]


def _joined(rows: Sequence[Row], gap: float = 2.0) -> Row:
    """Rows that stay together, one under another."""
    sheet = stacked(rows, 0, 0, gap)
    return Row(list(sheet.placed), sheet.width, sheet.height)


def _border(width: float, height: float) -> Panel:
    panel = Panel("TITLE_BLOCK")
    panel.area(shapely.box(_BORDER, _BORDER, width - _BORDER, height - _BORDER), "none", INK, 1.4, LINES)
    return panel
