"""Lists of the ship file that may be given as a spreadsheet, such as `compartments = "rooms.csv"`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import get_args

from pydantic import BaseModel, ValidationError

from hullgeom.cache import remembered
from hullgeom.errors import GeometryError
from hullgeom.text import decode
from spreadsheets.cells import Sheet, column_letters
from spreadsheets.errors import SheetError
from spreadsheets.reading import MOST_BYTES, parse_sheets
from stability._inputs import encoding_doubt
from stability.errors import InputError
from stability.message import Message, joined
from stability.model.geometry.compartments import CompartmentSpec
from stability.model.inputs import Files
from stability.model.outfit.doors import DoorSpec
from stability.model.outfit.openings import Kind, OpeningSpec
from stability.model.problems import Problems
from stability.rules.solas.permeability import USES
from stability.shipfile.locations import key_types
from stability.shipfile.tables.columns import (
    Column,
    flag,
    folded,
    keyword,
    limits,
    point,
    quantity,
    share,
    text,
)
from stability.shipfile.tables.entries import lone_names, read_entries, rows_above
from stability.shipfile.tables.headers import Header, chosen_header, likeliest_header, names_of
from stability.shipfile.tables.origins import Entry, Unreadable

MOST_ENTRIES = 10_000


@dataclass(frozen=True)
class Table:
    spec: type[BaseModel]
    columns: tuple[Column, ...]


_NAME = text("name", required=True)
_MIRROR = flag("mirror")
_DOOR_UNITS = {
    **dict.fromkeys(("width", "height", "design_head", "test_head"), ("m",)),
    **dict.fromkeys(("hand_heel", "power_heel"), ("deg", "°", "degrees")),
    "leakage": ("l/min",),
}


def _door_columns() -> Iterator[Column]:
    """One for every key, so that a schedule can say all that the ship file can."""
    yield from (_NAME, *point("at"))
    for key, types in key_types(DoorSpec).items():
        if key in _DOOR_UNITS:
            yield quantity(key, *_DOOR_UNITS[key])
        elif choices := [each for each in types if isinstance(each, str)]:
            yield keyword(key, choices, required=False)
        elif key not in ("name", "at"):
            yield flag(key) if bool in types else text(key)


# A line here is all that another table needs: loading, --set, the messages and the JSON Schema follow.
TABLES = {
    "compartments": Table(
        CompartmentSpec,
        (
            _NAME,
            keyword("use", USES),
            *limits("x"),
            *limits("y"),
            *limits("z"),
            share("permeability"),
            _MIRROR,
        ),
    ),
    "openings": Table(
        OpeningSpec,
        (_NAME, *point("at"), keyword("kind", get_args(Kind)), text("into"), flag("air_pipe"), _MIRROR),
    ),
    "doors": Table(DoorSpec, tuple(_door_columns())),
}


def _chosen_header(key: str, sheets: list[Sheet]) -> tuple[Header, list[str]]:
    """The header of the sheet that holds the table, and the names of others that could have."""
    columns = TABLES[key].columns
    # Doors and openings have columns in common, so a sheet that is named for one is not taken for the other.
    own = [sheet for sheet in sheets if folded(sheet.name or "") not in TABLES.keys() - {key}]
    headers = [likeliest_header(sheet, columns) for sheet in own or sheets]
    chosen = chosen_header(headers, key)
    alike = (header for header in headers if header.is_complete or len(header.absent) <= len(columns) / 3)
    return chosen, [str(header.sheet.name) for header in alike if header is not chosen]


def _entries_above(header: Header, spec: type[BaseModel]) -> Iterator[str]:
    """Sorting a sheet can move its header down, and what is above a header is taken for a title."""
    for number, keys in rows_above(header):
        try:
            spec.model_validate(keys)
        except ValidationError:
            continue
        yield f"row {number}: this entry is above the header in row {header.row.number}. Move it below."


def _warnings(header: Header, entries: list[Entry], passed_over: list[str]) -> Iterator[Message]:
    if encoding := header.sheet.guessed_encoding:
        yield encoding_doubt(encoding)
    for name in passed_over:
        yield Message("ship.other_sheet", name=name)
    below = (cell for row in header.sheet.rows if row.number > header.row.number for cell in row.cells)
    unheaded = {cell.column for cell in below if cell.text and not header.row.cell(cell.column).text}
    ignored = [f'"{cell.text}"' for cell in header.others] + [column_letters(n) for n in sorted(unheaded)]
    if ignored:
        yield (
            Message("ship.unread_columns", columns=", ".join(ignored[:20]), known=names_of(header.columns))
        )
    if not entries:
        yield Message("ship.no_rows")


@remembered
def _read_table(key: str, name: str, content: bytes) -> tuple[list[Entry] | Unreadable, list[Message]]:
    """The entries, and warnings about them."""
    header, passed_over = _chosen_header(key, parse_sheets(content, decode))
    if len(header.sheet.rows) - header.sheet.rows.index(header.row) - 1 > MOST_ENTRIES:
        raise InputError(f"has over {MOST_ENTRIES:,} rows below its header. Check that it is the right file.")
    source = name if header.sheet.name is None else Message("ship.sheet", file=name, name=header.sheet.name)
    spec = TABLES[key].spec
    aside = lone_names(header)
    entries, errors = read_entries(header, source, aside)
    if errors := [*header.errors(spec.model_fields), *_entries_above(header, spec), *errors]:
        return Unreadable(tuple(f"{source}, {error}" for error in errors)), []
    warnings = [joined(": ", source, warning) for warning in _warnings(header, entries, passed_over)]
    for number, lone in aside.items():
        warnings.append(Message("ship.lone_name", table=source, row=number, name=lone, key=key))
    return entries, warnings


def read_tables(
    names: Mapping[str, str], files: Files, problems: Problems
) -> dict[str, list[Entry] | Unreadable]:
    """The entries of each table, for those keys that may name one."""
    tables: dict[str, list[Entry] | Unreadable] = {}
    for key in filter(names.__contains__, TABLES):
        name = names[key]
        try:
            if not name.isprintable() and name.isascii():
                raise InputError("has a backslash, which TOML reads as an escape. Write / between folders.")
            entries, warnings = _read_table(key, name, files.table(name, MOST_BYTES))
            tables[key] = entries if isinstance(entries, Unreadable) else [entry.copy() for entry in entries]
            for warning in warnings:
                problems.warn(warning)
        except (InputError, SheetError, GeometryError) as error:
            shown = name if name.isprintable() and name else repr(name)
            tables[key] = Unreadable((f"{shown} {error}",))
    return tables
