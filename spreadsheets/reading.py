"""A CSV, text or XLSX file becomes numbered rows of cells."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from spreadsheets.cells import Sheet, check_size, filled_rows, text_cell
from spreadsheets.errors import SheetError
from spreadsheets.numerals import looks_like_number
from spreadsheets.workbook import read_workbook

MOST_BYTES = 20_000_000

# Gives a file's text with plain line ends, and the name of its encoding where that was guessed.
Decode = Callable[[bytes], tuple[str, str | None]]

_SEPARATORS = "\t;| ,"  # A tie goes to the earlier: a comma may be a decimal mark.
_LONGEST_LINE = 50_000
_LINES_SAMPLED = 200
_DECLARED = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_UNSPLIT = re.compile(r"[\t;|,]|\d +[-+]?\d")
_SEVERAL_CELLS = re.compile(r"[;|]|,(?!\d)|,\d+[.,]\d+,")
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def _check_quotes(lines: list[str], fields: list[str], separator: str, row: int) -> None:
    """A stray quotation mark would swallow the following rows into one cell."""
    with suppress(csv.Error):
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
        # Two ditto marks, one under the other, pair up as if they were quotes.
        if not any(
            "\n" in field and field[0] in (separator, "\n") and separator in field for field in fields
        ):
            return
    raise SheetError(f'row {row}: a quotation mark (") is not closed. Close it, or remove it.')


def _records(lines: list[str], separator: str) -> Iterator[list[str]]:
    if separator == " ":
        lines = [line.replace("\t", " ").strip() + "\n" for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for row, fields in enumerate(reader, 1):
            if any("\n" in field for field in fields):
                _check_quotes(lines[start : reader.line_num], fields, separator, row)
            start = reader.line_num
            yield fields
    except csv.Error as error:
        raise SheetError(f"row {start + 1}: a cell is too long. Look for a stray quotation mark.") from error


def _whole_cells(lines: list[str], separator: str) -> int:
    """How many cells look complete when split this way. Blanks also part words, so there only numbers count.

    csv.Sniffer will not do: it is misled by a title above the table, and by decimal commas.
    """
    count = 0
    with suppress(SheetError):
        for fields in _records(lines, separator):
            if separator == " " and fields and _SEVERAL_CELLS.search(fields[0]):
                continue  # Any numbers after it are in the words of a note.
            for field in filter(None, map(str.strip, fields[:100] if len(fields) > 1 else ())):
                count += looks_like_number(field) or (separator != " " and not _UNSPLIT.search(field))
    return count


def _text_sheet(text: str, guess: str | None) -> Sheet:
    # A spreadsheet may write a million rows of bare separators below the table.
    text = text[: (text + "\n").index("\n", len(text.rstrip(_SEPARATORS + "\n")))]
    check_size(0, max(map(text.count, _SEPARATORS.replace(" ", "\n"))))
    lines = ["\n" if line.startswith("```") else line + "\n" for line in text.split("\n")]
    if max(map(len, lines)) > _LONGEST_LINE:
        raise SheetError(f"has over {_LONGEST_LINE:,} characters in one line. Check that it is a table.")
    if declared := _DECLARED.fullmatch(lines[0][:-1]):
        separator = declared[1]
        lines[0] = "\n"
    else:
        sample = [line for line in lines if line.strip()][:_LINES_SAMPLED]
        scores = {each: _whole_cells(sample, each) for each in _SEPARATORS}
        separator = max(scores, key=scores.__getitem__) if any(scores.values()) else ","
    rows = filled_rows(
        [text_cell(row, column, field) for column, field in enumerate(fields)]
        for row, fields in enumerate(_records(lines, separator), 1)
    )
    return Sheet(rows, separator=separator, guessed_encoding=guess)


def parse_sheets(data: bytes, decode: Decode) -> list[Sheet]:
    """The sheets that hold anything: at least one. The content decides the kind of file, not its name."""
    if data.startswith(_OLD_OFFICE):
        raise SheetError("is an old .xls workbook, or has a password. Save it as plain .xlsx or .csv.")
    sheets = read_workbook(data) if data.startswith(_ZIP) else [_text_sheet(*decode(data))]
    if not any(sheet.rows for sheet in sheets):
        raise SheetError("is empty. Export the table again.")
    return [sheet for sheet in sheets if sheet.rows]
