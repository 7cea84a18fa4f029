"""floodline loads"""

from pathlib import Path
from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship, parse_point
from stability.cli.output import show, working
from stability.errors import InputError


def loads(
    ship_file: ShipFile,
    at: Annotated[str | None, typer.Option(metavar="X,Y,Z", help="Give the pressures at this point.")] = None,
    bulkhead: Annotated[
        str | None,
        typer.Option(
            metavar="X", help="Or over the bulkhead at this x, frame or plane. Also y=Y, or z=Z for a deck."
        ),
    ] = None,
    points: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Or at each row of a CSV or XLSX with columns x, y, z."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write CSV tables to this folder.")
    ] = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Flooded pressures, the heads on bulkheads and decks, and bending moments."""
    from stability.reports.results.loads import data_tables
    from stability.reports.writers.tabular import csv_file

    if [at, bulkhead, points].count(None) < 2:
        raise InputError("give only one of --at, --bulkhead and --points.")
    point = None if at is None else parse_point("--at", at)
    with working("Solving floodings") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.loads(
            ship, at=point, points=points, bulkhead=bulkhead, threads=threads, progress=progress
        )
    files = {out / f"{table.name}.csv": csv_file(table) for table in data_tables(result)} if out else {}
    show(ship, result, as_json, plot, files, out, written=list(map(str, files)))
