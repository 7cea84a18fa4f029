"""The worksheets of an XLSX file."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from hullgeom.errors import GeometryError
from spreadsheets.cells import (
    MOST_CELLS,
    Cell,
    Row,
    Sheet,
    check_size,
    error_cell,
    filled_rows,
    text_cell,
    tidy,
)

MOST_UNPACKED_BYTES = 50_000_000
_LAST_ROW = 1_048_576

_MERGED = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_UNCALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_NO_VALUE = "its formula has no stored value. Recalculate the file in a spreadsheet program and save it."


def _cell(row: int, column: int, shown: Any, typed: Any, uncalculated: bool) -> Cell:
    value = shown.value
    # Programs that write formulas without working them out store nothing, or else 0.
    if typed.data_type == "f" and (
        shown.data_type != "str" if value is None else uncalculated and value == 0
    ):
        return Cell(row, column, "=…", fault=_NO_VALUE)
    if value is None:
        return Cell(row, column)
    if shown.data_type == "e":
        return error_cell(row, column, str(value))
    if isinstance(value, str | bool):
        return text_cell(row, column, str(value).replace("_x000D_", ""))
    if isinstance(value, int | float):
        return Cell(row, column, repr(value), float(value) if math.isfinite(value) else None)
    return Cell(
        row, column, str(value), fault="it holds a date or a time. Format it as a number and retype it."
    )


def _lines(shown: Any, typed: Any, uncalculated: bool) -> Iterator[list[Cell]]:
    for sheet in (shown, typed):
        sheet.reset_dimensions()  # Some programs state a wrong size, which would cut the table short.
    for row, pair in enumerate(zip(shown.rows, typed.rows, strict=True), 1):
        if row > _LAST_ROW:
            raise ValueError("a row lies beyond the end of the sheet")
        yield [_cell(row, n, *both, uncalculated) for n, both in enumerate(zip(*pair, strict=True))]


def _merged_downward(rows: tuple[Row, ...], source: bytes) -> tuple[Row, ...]:
    """A value merged over several rows belongs to each of them, though the file gives it to the first."""
    from openpyxl.utils import range_boundaries

    lines, steps = {row.number: list(row.cells) for row in rows}, 0
    for area in _MERGED.findall(source):
        left, top, _, bottom = range_boundaries(area.decode())
        if len(lines.get(top, ())) < left:
            continue
        below = range(top + 1, min(bottom, rows[-1].number) + 1)
        if (steps := steps + len(below) * left) > MOST_CELLS:
            raise GeometryError(f"has merged areas of over {MOST_CELLS:,} cells. Unmerge them.")
        for number in filter(lines.__contains__, below):
            lines[number] += [Cell(number, column) for column in range(len(lines[number]), left)]
            lines[number][left - 1] = lines[top][left - 1]._replace(row=number)
    return filled_rows(lines.values())


def _sheets(data: bytes, archive: zipfile.ZipFile) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    uncalculated = any(
        _UNCALCULATED.search(archive.read(name))
        for name in archive.namelist()
        if name.endswith("workbook.xml")
    )
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
        for stored in (True, False)
    )
    for shown, typed in zip(values.worksheets, formulas.worksheets, strict=True):
        if shown.sheet_state == "visible":
            # openpyxl lists merged cells only in a mode that builds every cell they cover.
            source = archive.read(shown._worksheet_path)
            check_size(0, source.count(b"<c "))
            rows = filled_rows(_lines(shown, typed, uncalculated))
            yield Sheet(_merged_downward(rows, source), shown.title)


def read_workbook(data: bytes) -> list[Sheet]:
    """The worksheets that are not hidden."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, not values.
            parts = (part for part in archive.infolist() if "/media/" not in part.filename)
            if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
                raise GeometryError(
                    f"unpacks to over {MOST_UNPACKED_BYTES // 10**6} MB. Save the table alone in a new file."
                )
            return list(_sheets(data, archive))
    except GeometryError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers run into.
        cause = tidy(str(error))[:100]
        raise GeometryError(f"cannot be read as XLSX ({cause}). Save it again as .xlsx or .csv.") from error
