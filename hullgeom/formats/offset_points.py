"""Offsets listed one point to a row, under headings for x, y and z."""

import re

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import quoted
from hullgeom.solid import Floats, X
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
