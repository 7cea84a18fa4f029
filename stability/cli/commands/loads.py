"""floodline loads"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship, parse_point
from stability.cli.output import show, warn, working
from stability.errors import InputError
from stability.reports.drawing.figures import figure_format, render
from stability.reports.files import write_whole
from stability.reports.json import UNITS

if TYPE_CHECKING:
    from stability.analyses.loads.results import LoadsResult


def _save(name: str, result: "LoadsResult", plot: Path | None, out: Path | None) -> list[str]:
    """All the files or none. Gives the paths of the tables."""
    tables, picture, notes = dict[Path, bytes](), dict[Path, bytes](), list[str]()
    if plot is not None:
        from stability.reports.results.loads_plot import loads_plot

        picture[plot], notes = render(lambda: loads_plot(name, result), figure_format(plot))
    if out is not None:
        from stability.reports.writers.loads_csv import loads_tables

        tables = {out / file: content for file, content in loads_tables(result).items()}
    write_whole(tables | picture, making=out)
    for note in notes:
        warn(f"{plot}: {note}")
    return [str(path) for path in tables]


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
    from stability.analyses.loads import loads as analysis
    from stability.reports.results.loads import loads_text

    if [at, bulkhead, points].count(None) < 2:
        raise InputError("give only one of --at, --bulkhead and --points.")
    point = None if at is None else parse_point("--at", at)
    with working("Solving floodings") as progress:
        ship = open_ship(ship_file, settings)
        result = analysis.loads(
            ship, at=point, points=points, bulkhead=bulkhead, threads=threads, progress=progress
        )
    written = _save(ship.name, result, plot, out)
    ending = f"\n\nWrote {', '.join(written)}" if written else ""
    units = UNITS | {"pressure": "kN/m2", "moment": "kN m"}
    show(ship, result, as_json, lambda: loads_text(ship.name, result) + ending, {"units": units})
