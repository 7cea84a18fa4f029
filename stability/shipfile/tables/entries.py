"""The rows below a table's header become entries, as TOML would have given them."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

from spreadsheets.cells import Cell, Row, Sheet
from spreadsheets.errors import SheetError
from spreadsheets.numerals import plain_spelling
from stability.errors import InputError
from stability.shipfile.tables.columns import Written, folded
from stability.shipfile.tables.headers import Header, Heading, unit_name
from stability.shipfile.tables.origins import Entry, Unreadable

_UNITS = ("", "m", "mm", "cm", "ft", "in", "%", "deg", "°", "degrees", "l/min", "unit", "units")
TOTALS = ("total", "totals", "sum", "subtotal", "合計")


def _is_empty(cell: Cell) -> bool:
    return plain_spelling(cell.text) in ("", "-")


def _value(sheet: Sheet, cell: Cell, heading: Heading) -> Any:
    if cell.fault:
        return Unreadable((cell.fault,))
    if _is_empty(cell):
        unfilled = Unreadable(("this cell is empty. Fill it in, or remove the row.",))
        return unfilled if heading.column.required else heading.column.empty
    try:
        return heading.column.read(Written(cell.text, cell.stored, sheet.notation, heading.unit))
    except (InputError, SheetError) as error:
        return Unreadable((str(error),))


def _keys(header: Header, headings: Sequence[Heading], row: Row) -> dict[str, Any]:
    values = {each.column.name: _value(header.sheet, row.cell(each.cell.column), each) for each in headings}
    keys: dict[str, Any] = {}
    for column in header.columns:
        value = values.get(column.name, column.empty)
        if column.position is not None:
            keys.setdefault(column.key, []).append(value)
        elif value is not None:
            keys[column.key] = value
    # Limits that are all empty are no limits, as if the key were left out.
    for key in [key for key, value in keys.items() if isinstance(value, list)]:
        if keys[key] == [column.empty for column in header.columns if column.key == key]:
            del keys[key]
    return keys


def _is_shifted(header: Header, row: Row) -> bool:
    """Whether the row's cells may not lie under their own headings."""
    separator = header.sheet.separator
    width = header.row.width
    if separator == " ":
        return row.width != width
    if separator != "," or row.width <= width:
        return separator is not None and len(row.cells) > width
    used = {heading.cell.column for heading in header.headings}
    after_numbers = {heading.cell.column + 1 for heading in header.headings if heading.column.units}
    return len(row.cells) > width or any(row.cell(column).text.isdigit() for column in after_numbers - used)


def _is_entry(header: Header, row: Row) -> bool:
    """False for a row of remarks alone, a total, or the header again."""
    cells = [(heading, row.cell(heading.cell.column)) for heading in header.headings]
    filled = [(heading, cell) for heading, cell in cells if not _is_empty(cell)]
    words = [cell.text for heading, cell in filled if heading.column.units is None]
    if len(words) == 1 and folded(words[0]) in TOTALS:
        return False
    return bool(filled) and not all(cell.text == heading.cell.text for heading, cell in cells)


def _with_units(header: Header, rows: list[Row]) -> tuple[list[Heading], list[Row]]:
    """Take the units from the row below the header, if that is all it holds."""
    stated = [rows[0].cell(heading.cell.column) for heading in header.headings] if rows else []
    if not stated or any(unit_name(cell.text) not in _UNITS for cell in stated):
        return header.headings, rows
    return [
        replace(heading, cell=cell, unit=unit_name(cell.text))
        if unit_name(cell.text) and heading.unit in ("", "m")
        else heading
        for heading, cell in zip(header.headings, stated, strict=True)
    ], rows[1:]


def _layout_errors(header: Header, headings: Sequence[Heading], rows: Sequence[Row]) -> Iterator[str]:
    for heading in headings:
        if heading.column.units and heading.unit not in ("", *heading.column.units):
            yield (
                f'{heading.cell.place}: {heading.column.name} is given in "{heading.unit}". '
                'Give lengths in metres, frames as "#42" and shares from 0 to 1, and remove the unit.'
            )
    for row in rows:
        if _is_shifted(header, row):
            yield (
                f"row {row.number}: it has {row.width} cells, but the header has {header.row.width}. Put quotes "
                "around a cell that holds the separator, or save the table with semicolons or as .xlsx."
            )


def rows_above(header: Header) -> Iterator[tuple[int, dict[str, Any]]]:
    """What each row above the header would mean as an entry."""
    for row in header.sheet.rows:
        if row.number < header.row.number:
            yield row.number, _keys(header, header.headings, row)


def _rows_below(header: Header) -> list[Row]:
    return [row for row in header.sheet.rows if row.number > header.row.number]


def lone_names(header: Header) -> dict[int, str]:
    """The text of each row that has a name and nothing else, as a group's heading or a footnote has."""
    found = {}
    for row in _with_units(header, _rows_below(header))[1]:
        cells = {heading.column.name: row.cell(heading.cell.column) for heading in header.headings}
        filled = [name for name, cell in cells.items() if cell.fault or not _is_empty(cell)]
        if filled == ["name"] and not cells["name"].fault and _is_entry(header, row):
            found[row.number] = cells["name"].text
    return found


def read_entries(header: Header, source: str, aside: Container[int] = ()) -> tuple[list[Entry], list[str]]:
    """The entries but for the rows set `aside`, and the errors that keep the whole table from being trusted."""
    below = [row for row in _rows_below(header) if row.number not in aside]
    headings, rows = _with_units(header, below)
    errors = list(_layout_errors(header, headings, rows))
    entries = [
        Entry(_keys(header, headings, row), f"{source}, row {row.number}", headings)
        for row in rows
        if _is_entry(header, row)
    ]
    return entries, errors
