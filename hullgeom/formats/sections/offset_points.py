"""Offsets listed one point to a row, under headings for x, y and z."""

import re

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import quoted
from hullgeom.solid import Floats, X, Y, Z
from hullgeom.spreadsheet import Cell, Row, Sheet

_HEADINGS = ({"x"}, {"y", "halfbreadth", "halfbeam"}, {"z", "height"})


def _columns(row: Row) -> list[int] | None:
    """The one column for each of x, y and z, from headings such as "x (m)" and "half_breadth_y"."""
    texts = [re.sub("half[ _-]", "half", cell.text.lower()) for cell in row.cells]
    words = [set(re.findall("[a-z]+", text)) for text in texts]
    found = [[column for column, each in enumerate(words) if each & names] for names in _HEADINGS]
    columns = [each[0] for each in found if len(each) == 1]
    return columns if len(set(columns)) == 3 else None


def _coordinate(sheet: Sheet, cell: Cell) -> float:
    if (number := sheet.number(cell)) is None:
        raise GeometryError(
            f"{cell.place}: {quoted(cell.text)} is not a number. Give x, y and z in every row."
        )
    return number


def listed_sections(sheet: Sheet) -> list[Floats] | None:
    """The half sections in the order that they first appear, or None if the sheet is not such a list."""
    for place, row in enumerate(sheet.rows[:50]):
        if columns := _columns(row):
            rows = [
                each
                for each in sheet.rows[place + 1 :]
                if len(each.cells) > 1 or sheet.number(each.cells[0]) is not None
            ]
            sections: dict[float, list[list[float]]] = {}
            for each in rows:
                point = [_coordinate(sheet, each.cell(column)) for column in columns]
                sections.setdefault(point[X], []).append(point)
            return [np.array(points) for points in sections.values()]
    return None


def _sharpest_turn(half: Floats) -> float:
    """In degrees, but for turns onto or off the centreline, which may be as sharp as they like."""
    half = half[np.append(True, np.diff(half, axis=0).any(axis=1))]
    steps = np.diff(half[:, 1:], axis=0) @ (1, 1j)
    turns = np.abs(np.angle(steps[1:] * steps[:-1].conj(), deg=True))
    outboard = half[:, Y] != 0
    return float(turns[outboard[1:-1] | (outboard[:-2] & outboard[2:])].max(initial=0))


def _has_keel_midway(half: Floats) -> bool:
    """Whether it comes in to the centreline and goes out again without passing on up or down, as a bulb's neck does."""
    outboard, rises = half[:, Y] != 0, np.diff(half[:, Z])
    return bool((outboard[:-2] & ~outboard[1:-1] & outboard[2:] & (rises[:-1] * rises[1:] <= 0)).any())


def order_notes(halves: list[Floats]) -> tuple[str, ...]:
    """Points out of order need not cross. On a flat side they double back, and on a curve they may zigzag."""
    half = max(halves, key=_sharpest_turn)
    if (turn := _sharpest_turn(half)) > 179.5:
        raise GeometryError(
            f"has a section at x = {half[0, X]:g} that doubles back on itself. List its points in order around it, "
            "and leave out plates of no thickness."
        )
    doubted = [half] if turn > 135 else [each for each in halves if _has_keel_midway(each)]
    return tuple(
        f"its section at x = {each[0, X]:g} turns back sharply. Check that its points are in order."
        for each in doubted[:1]
    )
