"""floodline loads"""

from pathlib import Path
from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Plot, parse_point
from stability.errors import InputError


@on_ship(plot=Plot)
def loads(
    job: Job,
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
) -> None:
    """Flooded pressures, the heads on bulkheads and decks, and bending moments."""
    from stability.reports.results.loads import DATA_TABLES, data_tables
    from stability.reports.writers.tabular import csv_file

    if [at, bulkhead, points].count(None) < 2:
        raise InputError("give only one of --at, --bulkhead and --points.")
    point = None if at is None else parse_point("--at", at)
    paths = {name: out / f"{name}.csv" for name in DATA_TABLES} if out else {}
    ship = job.start("Solving floodings", reads=points, writes=paths.values())
    result = stability.loads(
        ship, at=point, points=points, bulkhead=bulkhead, threads=job.threads, progress=job.progress
    )
    files = {paths[table.name]: csv_file(table) for table in data_tables(result)} if out else {}
    job.show(result, files, out, written=list(map(str, files)))
