"""A table as CSV or Parquet, for a program to read. Numbers keep every digit, and no text becomes a formula."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import BinaryIO, NamedTuple

from stability.reports.document import Cell, Column, Table, shown, value_of

_ROWS_AT_ONCE = 5_000
# Where the comma is the decimal mark, a spreadsheet starts a new cell at a semicolon.
FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠\t\r])")


class LongTable(NamedTuple):
    """One whose rows are too many to hold, and are read once."""

    columns: Sequence[Column]
    rows: Iterator[Sequence[Cell]]


def _csv_value(cell: Cell) -> str | float | None:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""
    value = value_of(cell)
    if isinstance(value, str | list):
        return FORMULA.sub(r"\1'", shown(value))
    if isinstance(value, bool):
        return str(value).lower()
    return float(value) + 0.0 if isinstance(value, float) else value


def write_csv(file: BinaryIO, table: Table | LongTable, is_marked: bool) -> None:
    """Excel needs the byte order mark to read UTF-8, but it trips simple readers."""
    text = io.TextIOWrapper(file, "utf-8-sig" if is_marked else "utf-8", newline="", write_through=True)
    writer = csv.writer(text)
    writer.writerow(_csv_value(column.label) for column in table.columns)
    writer.writerows(map(_csv_value, row) for row in table.rows)
    text.detach()


def csv_file(table: Table, is_marked: bool = False) -> bytes:
    """Any letter beyond ASCII marks the file too."""
    write_csv(file := io.BytesIO(), table, is_marked)
    return file.getvalue() if is_marked or file.getvalue().isascii() else csv_file(table, True)


def write_parquet(file: BinaryIO, table: Table | LongTable, about: Mapping[str, str]) -> None:
    """A column without a `kind` takes that of its first rows. `about` is the file's metadata."""
    import pyarrow as pa
    from pyarrow.parquet import ParquetWriter

    types = {
        str: pa.string(),
        int: pa.int64(),
        float: pa.float64(),
        bool: pa.bool_(),
        list: pa.list_(pa.string()),
    }
    rows = iter(table.rows)

    def piece() -> list[list[object]]:
        some = list(islice(rows, _ROWS_AT_ONCE))
        return [[value_of(row[place]) for row in some] for place in range(len(table.columns))]

    values = piece()
    kinds = (
        types[c.kind] if c.kind else pa.array(own).type for c, own in zip(table.columns, values, strict=True)
    )
    schema = pa.schema(zip((column.name for column in table.columns), kinds, strict=True), metadata=about)
    with ParquetWriter(file, schema) as writer:
        while values[0]:
            writer.write_table(pa.table(values, schema=schema))
            values.clear()  # Or it would be held while the next piece is read.
            values = piece()
