"""A sweep's rows and cases as CSV or Parquet, written a piece at a time."""

import csv
import filecmp
import io
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from stability.errors import InputError
from stability.reports.writers.loads_csv import inert
from stability.studies.sweep.evaluation import CASE_COLUMNS, Record, unpacked_cases
from stability.studies.sweep.results import COLUMNS, SweepRow, row_from_json
from stability.studies.sweep.store import set_aside

SUFFIXES = (".csv", ".parquet")
_ROWS_AT_ONCE = 5_000
_TYPES = {
    "string": ("error", "status", "verdict", "warnings", "trim_set", "condition", "side", "reason"),
    "int64": ("variant", "number", "first_zone", "last_zone"),
    "bool": ("passes",),
}


class Table(NamedTuple):
    keys: Sequence[str]
    others: Sequence[str]
    rows: Iterator[Sequence[Any]]

    @property
    def columns(self) -> list[str]:
        """Only a plane's bare name can be that of another column."""
        return [*(f"planes.{key}" if key in self.others else key for key in self.keys), *self.others]


def _cells(row: SweepRow) -> list[Any]:
    partial = vars(row.partial).values() if row.partial else [None] * 3
    verdict = (row.attained, row.required, row.passes, row.error, row.status)
    return [
        *row.values.values(),
        *verdict,
        *partial,
        " ".join(row.warnings) or None,
        row.variant,
        row.verdict,
    ]


def variants_table(keys: Sequence[str], rows: Iterable[SweepRow]) -> Table:
    return Table(keys, COLUMNS, map(_cells, rows))


def _case_cells(record: Record) -> Iterator[list[Any]]:
    values = row_from_json(record.row).values.values()
    return ([*values, record.variant, *case] for case in unpacked_cases(record.cases))


def cases_table(keys: Sequence[str], records: Iterable[Record]) -> Table:
    rows = (cells for record in records for cells in _case_cells(record))
    return Table(keys, ("variant", *CASE_COLUMNS), rows)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        value = ", ".join(value)
    return inert(value) if isinstance(value, str) else value


def _write_csv(file: BinaryIO, table: Table, marked: bool) -> None:
    text = io.TextIOWrapper(file, "utf-8-sig" if marked else "utf-8", newline="", write_through=True)
    writer = csv.writer(text)
    writer.writerow(map(_csv_cell, table.columns))
    writer.writerows(map(_csv_cell, row) for row in table.rows)
    text.detach()


def _write_parquet(file: BinaryIO, table: Table, about: Mapping[str, str]) -> None:
    import pyarrow as pa
    from pyarrow.parquet import ParquetWriter

    types = {column: kind for kind, columns in _TYPES.items() for column in columns}
    types["flooded"] = pa.list_(pa.string())
    kinds = ["float64"] * len(table.keys) + [types.get(name, "float64") for name in table.others]
    schema = pa.schema(zip(table.columns, kinds, strict=True), metadata=about)
    with ParquetWriter(file, schema) as writer:
        while rows := list(islice(table.rows, _ROWS_AT_ONCE)):
            writer.write_table(pa.table(list(map(list, zip(*rows, strict=True))), schema=schema))
            rows.clear()  # Or it would be held while the next piece is read.


def _put_in_place(drafts: Mapping[Path, Path], companion: Path) -> list[str]:
    """A file that would change is renamed first. So are cases that no longer belong with the table."""
    changed = [
        path
        for path, draft in drafts.items()
        if path.is_file() and not filecmp.cmp(path, draft, shallow=False)
    ]
    is_new = changed or not all(path.is_file() for path in drafts)
    if is_new and companion not in drafts and companion.is_file():
        changed.insert(0, companion)
    notes = [f"the earlier {path.name} is kept as {set_aside(path, 'earlier').name}." for path in changed]
    for path, draft in reversed(list(drafts.items())):
        draft.replace(path)
    return notes


def draft_of(path: Path) -> Path:
    """The store's lock makes this name ours, and a run that was killed leaves nothing for long."""
    return path.with_name(f".{path.name}.part")


def write_tables(
    tables: Mapping[Path, Table], cases: Path, about: Mapping[str, str], marked: bool
) -> list[str]:
    """Each whole or not at all. `marked` begins a CSV with the mark by which Excel knows UTF-8. Gives warnings."""
    drafts = {path: draft_of(path) for path in tables}
    try:
        for path, table in tables.items():
            with drafts[path].open("wb") as file:
                if path.suffix.lower() == ".csv":
                    _write_csv(file, table, marked)
                else:
                    _write_parquet(file, table, about)
                file.flush()
                os.fsync(file.fileno())
        return _put_in_place(drafts, cases)
    except OSError as error:
        raise InputError(
            f"{error.filename if error.filename2 else path}: cannot be written ({error.strerror or error}). "
            "Make room on the disk, or close it where it is open. The same command then carries on."
        ) from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink(missing_ok=True)
