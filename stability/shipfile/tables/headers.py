"""Find a table's header, and which of its columns is which."""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from spreadsheets.cells import Cell, Row, Sheet, column_letters
from spreadsheets.numerals import plain_spelling
from stability.errors import InputError
from stability.shipfile.tables.columns import Column, folded

_ROWS_SEARCHED = 100
_IF_A_NOTE = 'If it is only for information, begin its heading with "Note".'
_REMARKS = re.compile(r"(?:remark|comment|note|description|備考).*")
_BRACKETED = re.compile(r"([^(\[]*)[(\[]([^()\[\]]*)[)\]]")
_SAME_UNIT = {"": "", "-": "", "0-1": ""} | dict.fromkeys(("metre", "metres", "meter", "meters"), "m")


def unit_name(text: str) -> str:
    unit = plain_spelling(text).strip("()[] ").casefold()
    return _SAME_UNIT.get(unit, unit)


def _name_and_unit(text: str) -> tuple[str, str]:
    if found := _BRACKETED.fullmatch(plain_spelling(text)):
        return folded(found[1]), unit_name(found[2])
    if found := re.fullmatch(r"(.*)(?:[ _/](mm|cm|m|ft)|(%))", plain_spelling(text), re.IGNORECASE):
        return folded(found[1]), unit_name(found[2] or found[3])
    return folded(text), ""


@dataclass(frozen=True)
class Heading:
    cell: Cell
    column: Column
    unit: str

    @property
    def place(self) -> str:
        return f"column {column_letters(self.cell.column)} ({self.column.name})"


@dataclass(frozen=True)
class Header:
    """A row of a sheet, taken as the names of the columns."""

    sheet: Sheet
    row: Row
    columns: Sequence[Column]

    @cached_property
    def headings(self) -> list[Heading]:
        known = {folded(column.name): column for column in self.columns}
        named = ((cell, *_name_and_unit(cell.text)) for cell in self.row.cells if cell.text)
        return [Heading(cell, known[name], unit) for cell, name, unit in named if name in known]

    @cached_property
    def absent(self) -> list[Column]:
        present = {heading.column.name for heading in self.headings}
        return [column for column in self.columns if column.name not in present]

    @property
    def is_complete(self) -> bool:
        return not any(column.required for column in self.absent)

    @property
    def others(self) -> list[Cell]:
        """The headings that are neither known nor remarks."""
        used = {heading.cell.column for heading in self.headings}
        cells = (cell for cell in self.row.cells if cell.text and cell.column not in used)
        return [cell for cell in cells if not _REMARKS.match(folded(cell.text))]

    def _meant(self, cell: Cell) -> str | None:
        """The absent column of which a heading may be a misspelling, a short form or a long form."""
        word = _name_and_unit(cell.text)[0]
        names = {folded(each.name): each.name for each in self.absent}
        alike = difflib.get_close_matches(word[:40], names, n=1, cutoff=0.7) or [
            name
            for name in names
            if min(len(word), len(name)) > 2 and (name.startswith(word) or name in word)
        ]
        return names[alike[0]] if alike else None

    def errors(self, keys: Collection[str]) -> Iterator[str]:
        """`keys` are all that an entry of the ship file may have; a table has columns for only some."""
        explained = set()
        seen = set()
        for cell in self.others:
            if meant := self._meant(cell):
                explained.add(meant)
                yield (f'{cell.place}: unknown column "{cell.text}". Did you mean "{meant}"? {_IF_A_NOTE}')
            elif folded(cell.text) in map(folded, keys):
                yield (
                    f'{cell.place}: a table has no column "{cell.text}". It has {names_of(self.columns)}. {_IF_A_NOTE}'
                )
        for column in self.absent:
            if column.required and column.name not in explained:
                yield f'row {self.row.number}: the column "{column.name}" is missing. Add it.'
        for heading in self.headings:
            if heading.column.name in seen:
                yield f'{heading.cell.place}: a second column "{heading.column.name}". Keep one of them.'
            seen.add(heading.column.name)


def names_of(columns: Sequence[Column]) -> str:
    return ", ".join(column.name for column in columns)


def likeliest_header(sheet: Sheet, columns: Sequence[Column]) -> Header:
    """The first of the rows that name the most columns. A title may stand above it."""
    candidates = (Header(sheet, row, columns) for row in sheet.rows[:_ROWS_SEARCHED])
    return min(candidates, key=lambda header: len(header.absent))


def chosen_header(headers: Sequence[Header], key: str) -> Header:
    """From the likeliest of each sheet: that of the sheet named `key`, or else the only one that is complete."""
    complete = [header for header in headers if header.is_complete]
    named = [header for header in headers if folded(header.sheet.name or "") == folded(key)]
    if len(complete) > 1 and not named:
        names = " and ".join(f'"{header.sheet.name}"' for header in complete)
        raise InputError(f'has a table of {key} on the sheets {names}. Rename the right one "{key}".')
    chosen = min(named or complete or headers, key=lambda header: len(header.absent))
    if len(chosen.headings) < 2:
        raise InputError(f"has no header row. Add one that names the columns: {names_of(chosen.columns)}.")
    return chosen
