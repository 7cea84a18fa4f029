"""Tables as an XLSX workbook and as CSV. Numbers keep every digit, and no text becomes a formula."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from stability.reports.documents.fonts import width
from stability.reports.documents.model import Cell, Column, Gap, Number, Table, shown

_MOST_ROWS, _MOST_LETTERS = 1_048_575, 32_767  # of a sheet below its header, and of a cell
_NO_DATE = datetime(1980, 1, 1)  # the earliest that a ZIP file can hold
_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
# What XML cannot hold, and an underscore that Excel would take for the start of such a letter's code.
_CODED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def _heading(column: Column) -> str:
    return f"{column.heading} ({column.unit})" if column.unit else str(column.heading)


def _value(cell: Cell) -> str | float | None:
    if isinstance(cell, Number):
        cell = cell.value
    if isinstance(cell, float):
        return float(cell) + 0.0 if math.isfinite(cell) else str(cell)
    return str(shown(cell)) if isinstance(cell, str | Gap) else cell


def csv_file(table: Table) -> bytes:
    """With the mark by which Excel knows UTF-8. An apostrophe leads text that it would take for a formula."""

    def inert(value: str | float | None) -> str | float | None:
        return (
            f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_MARKS) else value
        )

    content = io.StringIO()
    writer = csv.writer(content)
    writer.writerow([inert(_heading(column)) for column in table.columns])
    writer.writerows([inert(_value(cell)) for cell in row] for row in table.rows)
    return content.getvalue().encode("utf-8-sig")


def _text_cell(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, _CODED.sub(lambda match: f"_x{ord(match[0]):04X}_", text)[:_MOST_LETTERS])
    cell.data_type = "s"
    if text.startswith(_FORMULA_MARKS):
        cell.quotePrefix = True  # so that it stays text when the cell is edited
    return cell


def _header(sheet: Any, table: Table) -> Iterator[Any]:
    for place, column in enumerate(table.columns):
        texts = [shown(row[place], column.decimals) for row in table.rows[:: 1 + len(table.rows) // 200]]
        ems = max([min(width(_heading(column), True), 7.0), *map(width, texts)])
        sheet.column_dimensions[get_column_letter(place + 1)].width = round(min(4 + 1.7 * ems, 70))
        cell = _text_cell(sheet, _heading(column))
        cell.font, cell.fill = (
            Font(name="Calibri", size=11, bold=True),
            PatternFill("solid", fgColor="E4EBF2"),
        )
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        yield cell


def _cells(sheet: Any, row: Sequence[Cell], numbers: Sequence[Any]) -> Iterator[Any]:
    """`numbers` holds a formatted cell for each column, since formatting a new one takes most of the time."""
    for given, number in zip(row, numbers, strict=True):
        value = _value(given)
        if isinstance(value, str):
            cell = _text_cell(sheet, value)
            if isinstance(given, Gap):
                cell.fill = PatternFill("solid", fgColor="FFF1B8")
            yield cell if value else None
        elif isinstance(given, Number):
            yield _number_cell(sheet, given.decimals, given.value)
        elif isinstance(value, float):
            number.value = value
            yield number
        else:
            yield None if value is None else WriteOnlyCell(sheet, value)


def _number_cell(sheet: Any, decimals: int, value: float = 0.0) -> Any:
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = f"{0:.{decimals}f}"
    return cell


def _add_sheet(book: Any, title: str, table: Table) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
    sheet.append(list(_header(sheet, table)))
    numbers = [_number_cell(sheet, column.decimals) for column in table.columns]
    for row in table.rows:
        sheet.append(_cells(sheet, row, numbers))


def _undated(archive: io.BytesIO) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(archive) as dated, zipfile.ZipFile(content, "w") as undated:
        for name in dated.namelist():
            undated.writestr(zipfile.ZipInfo(name), dated.read(name), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def workbook(tables: Mapping[str, Table], stamp: str) -> bytes:
    """A sheet for each table. Its name is the same in every language, so that formulas can refer to it."""
    book, archive = Workbook(write_only=True), io.BytesIO()
    book.properties.creator, book.properties.created, book.properties.modified = stamp, _NO_DATE, _NO_DATE
    for name, table in tables.items():
        for part, start in enumerate(range(0, max(len(table.rows), 1), _MOST_ROWS), 1):
            rows = table.rows[start : start + _MOST_ROWS]
            _add_sheet(book, name if part == 1 else f"{name} {part}", Table(table.columns, rows))
    ExcelWriter(book, zipfile.ZipFile(archive, "w")).save()
    return _undated(archive)
