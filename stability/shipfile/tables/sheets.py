"""The sheets of a table's file."""

from pathlib import Path

from hullgeom.errors import GeometryError
from hullgeom.text import decode, read_limited
from spreadsheets.cells import Sheet
from spreadsheets.errors import SheetError
from spreadsheets.reading import parse_sheets

MOST_BYTES = 20_000_000


def read_sheets(path: Path) -> list[Sheet]:
    try:
        return parse_sheets(read_limited(path, MOST_BYTES), decode)
    except GeometryError as error:
        raise SheetError(str(error)) from error
