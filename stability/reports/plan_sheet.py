"""The damage control plan on its paper: one sheet for the bridge, or pages for the booklet."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from stability.analyses.plan_items import plan_items
from stability.analyses.plan_views import plan_views
from stability.model.ship import Ship
from stability.reports import rulers
from stability.reports.documents.words import Words
from stability.reports.palette import INK
from stability.reports.plan_drawing import Draughtsman
from stability.reports.plan_key import legend, schedule_panels, title_block
from stability.reports.plan_wording import schedule
from stability.reports.sheet import GAP, LINES, Panel, Placed, Row, Sheet, columns_of, rows_of, stacked
from stability.reports.sheet_key import heading, key
from stability.version import VERSION


class Paper(NamedTuple):
    """An upright sheet holds one column. Two side by side make the next size, and more an elongated one."""

    name: str
    doubled: str
    width: float
    height: float
    doubled_width: float


class Drawing(NamedTuple):
    sheet: Sheet
    ratio: float  # the N of 1:N


_PAPERS = (
    Paper("A2", "A1", 420, 594, 841),
    Paper("A1", "A0", 594, 841, 1189),
    Paper("A0", "2A0", 841, 1189, 1682),
)
_CROWDS = (40, 400)  # the most spaces and items for each paper but the last
_BORDER, _INSET, _FOR_RULERS = 10.0, 16.0, 30.0
_PAGE = (255.0, 150.0)


class Plan:
    """The ship is cut once, for both sizes."""

    def __init__(self, ship: Ship, words: Words) -> None:
        self._ship, self._words, self._items = ship, words, plan_items(ship)
        self._views = plan_views(ship, self._items)
        self.schedule = schedule(ship, self._items, words)

    def _least_ratio(self, width: float, tallest: float) -> float:
        length, breadth, depth = (1000 * (high - low) for low, high in self._ship.hull.solid.bounds)
        return max(length / (width - _FOR_RULERS), max(breadth, depth) / tallest)

    def _key(self, pen: Draughtsman, width: float) -> list[Panel]:
        names, words = [space.name for space in self._ship.compartments], self._words
        title = words("plan.compartments" if len(pen.labelled) == len(names) else "plan.compartments_starred")
        return key(title, "({})", names, pen.labelled, width, note="")

    def _notes(self, width: float) -> Panel:
        notes = [self._words(f"plan.note.{key}") for key in ("boundaries", "symbols", "positions")]
        return heading(self._words("plan.legend"), notes, width, 10)

    def _title_block(self, ratio: float, paper: str) -> Panel:
        ship, (aft, forward) = self._ship, self._ship.terminals
        size = f"Ls {forward - aft:.2f} m, B′ {ship.breadth:.2f} m, ds {ship.deepest_draught:.2f} m"
        rows: list[tuple[float, dict[str, str]]] = [
            (16, {"drawing": self._words("plan.title")}),
            (13, {"ship": ship.name}),
            (8, {"particulars": size, "program": f"Floodline {VERSION}"}),
            (9, {"scale": f"1:{ratio:g} ({paper})", "number": "", "checked": "", "date": ""}),
        ]
        return title_block(
            [(points, [(self._words(f"plan.block.{k}"), v) for k, v in row.items()]) for points, row in rows]
        )

    def _rows(self, ratio: float, width: float) -> list[Row]:
        pen = Draughtsman(self._ship, self._views, self._words, 1000 / ratio)
        views = [pen.lengthwise(), pen.sections()]
        keys = [[self._notes(width)], legend(self._ship, self._items, self._words)]
        explanation = _joined(list(rows_of(keys, width)))
        lists = rows_of([schedule_panels(self.schedule, width), self._key(pen, width)], width)
        return [*rows_of(views, width), explanation, *lists]

    def _on(self, paper: Paper) -> tuple[Drawing, int]:
        """The drawing, and how many columns it takes."""
        width, height = paper.width - 2 * _INSET, paper.height - 2 * _INSET
        ratio = rulers.round_up(self._least_ratio(width, height / 5), rulers.RATIOS)
        rows = self._rows(ratio, width)
        columns = columns_of([*rows, *rows_of([[self._title_block(ratio, paper.name)]], 0)], height)
        count = len(columns)
        name = {1: paper.name, 2: paper.doubled}.get(count, f"{paper.name}×{count}")
        # Only a row that no paper could hold makes the sheet larger than its name.
        wide = max(paper.width, *(row.width + 2 * _INSET for row in rows))
        tall = max(paper.height, *(row.height + 2 * _INSET for row in rows))
        sheet_width = max(count * wide, paper.doubled_width * (count == 2))
        columns[-1].pop()
        placed = [
            each
            for n, column in enumerate(columns)
            for each in _joined(column, GAP).at(n * wide + _INSET, _INSET)
        ]
        block = self._title_block(ratio, name)
        placed.append(
            Placed(block, sheet_width - _BORDER - block.bounds[2], tall - _BORDER + block.bounds[1])
        )
        return Drawing(
            Sheet(sheet_width, tall, [*placed, Placed(_border(sheet_width, tall), 0, tall)]), ratio
        ), count

    def full_size(self) -> Drawing:
        """On the smallest paper that suits the number of spaces and items, and takes it in two columns."""
        crowd = len(self._ship.compartments) + len(self._items)
        for paper in _PAPERS[sum(crowd > most for most in _CROWDS) :]:
            drawing, columns = self._on(paper)
            if columns <= 2:
                break
        return drawing

    def pages(self) -> list[Sheet]:
        """For a landscape page, without the schedule. The rulers give the scale, since a page may shrink it."""
        width, height = _PAGE
        pen = Draughtsman(self._ship, self._views, self._words, 1000 / self._least_ratio(width, 70))
        rows = list(rows_of([pen.lengthwise(), pen.sections()], width))
        keys = [[self._notes(width)], legend(self._ship, self._items, self._words)]
        rows += [_joined(list(rows_of(keys, width))), *rows_of([self._key(pen, width)], width)]
        return [stacked(column, width, 1, 4) for column in columns_of(rows, height, 4)]


def _joined(rows: Sequence[Row], gap: float = 2.0) -> Row:
    """Rows that stay together, one under another."""
    sheet = stacked(rows, 0, 0, gap)
    return Row(list(sheet.placed), sheet.width, sheet.height)


def _border(width: float, height: float) -> Panel:
    panel = Panel("TITLE_BLOCK")
    panel.area(shapely.box(_BORDER, _BORDER, width - _BORDER, height - _BORDER), "none", INK, 1.4, LINES)
    return panel
