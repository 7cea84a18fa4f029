"""Tables as an XLSX workbook. Numbers keep every digit, and no text becomes a formula."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook

from stability.reports.document import Cell, Column, Gap, Number, Table, shown, value_of
from stability.reports.drawing.fonts import width
from stability.reports.writers.tabular import FORMULA

_MOST_ROWS = 1_048_575  # of a sheet below its header
_MOST_LETTERS = 32_767  # of a cell
_NO_DATE = datetime(1980, 1, 1)  # so that the same input gives the same file


class _Sheets:
    """Writes each value by its type, so that the library never guesses what a text is."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._header = book.add_format(
            {"bold": True, "bg_color": "#E4EBF2", "text_wrap": True, "valign": "top"}
        )
        self._gap = book.add_format({"bg_color": "#FFF1B8", "quote_prefix": True})
        self._quoted = book.add_format({"quote_prefix": True})  # It stays text when the cell is edited.
        self._decimals = [book.add_format({"num_format": f"{0:.{count}f}"}) for count in range(10)]

    def _write(self, sheet: Any, row: int, place: int, cell: Cell, decimals: int) -> None:
        value = value_of(cell)
        if isinstance(value, list) or (isinstance(value, float) and not math.isfinite(value)):
            value = shown(value)
        if isinstance(value, str) and value:
            style = self._gap if isinstance(cell, Gap) else self._quoted if FORMULA.match(value) else None
            # The library would take "<r>…</r>" for its own markup.
            text = f"{value} " if value.startswith("<r>") else value
            sheet.write_string(row, place, text[:_MOST_LETTERS], style)
        elif isinstance(value, int | float):
            count = cell.decimals if isinstance(cell, Number) else decimals if isinstance(value, float) else 0
            sheet.write_number(row, place, value + 0.0, self._decimals[count])

    def add(self, title: str, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> None:
        sheet = self._book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        for place, column in enumerate(columns):
            texts = [shown(row[place], column.decimals) for row in rows[:: 1 + len(rows) // 200]]
            ems = max([min(width(column.label, True), 7.0), *map(width, texts)])
            sheet.set_column(place, place, round(min(4 + 1.7 * ems, 75)))
            sheet.write_string(0, place, column.label, self._header)
        for number, row in enumerate(rows, 1):
            for place, (cell, column) in enumerate(zip(row, columns, strict=True)):
                self._write(sheet, number, place, cell, column.decimals)


def workbook(tables: Mapping[str, Table], stamp: str) -> bytes:
    """A sheet for each table. Its name is the same in every language, so that formulas can refer to it."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"author": stamp, "created": _NO_DATE})
        sheets = _Sheets(book)
        for name, table in tables.items():
            for part, start in enumerate(range(0, max(len(table.rows), 1), _MOST_ROWS), 1):
                sheets.add(
                    name if part == 1 else f"{name} {part}", table.columns, table.rows[start:][:_MOST_ROWS]
                )
    return content.getvalue()
