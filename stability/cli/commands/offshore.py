"""floodline offshore"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Draughts, Json, Plot, Settings, ShipFile, Threads, open_ship, parse_repeated
from stability.cli.output import show, working


def offshore(
    ship_file: ShipFile,
    directions: Annotated[
        int, typer.Option(metavar="N", help="How many axes the search for the critical one starts from.")
    ] = 36,
    azimuth: Annotated[
        list[str] | None,
        typer.Option(metavar="A", help="Also give the intact curve about this axis. A range, or repeated."),
    ] = None,
    allowable_kg: Annotated[bool, typer.Option(help="Search for each condition's greatest KG.")] = True,
    draughts: Draughts = None,
    cases: Annotated[
        bool, typer.Option("--cases", help="List every damage case, opening and check.")
    ] = False,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """An offshore unit's stability in wind, intact and damaged, about every axis."""
    azimuths = parse_repeated("--azimuth", azimuth)
    further = parse_repeated("--draughts", draughts)
    with working("Heeling about every axis") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.offshore(
            ship,
            directions=directions,
            azimuths=azimuths,
            allowable_kg=allowable_kg,
            draughts=further,
            threads=threads,
            progress=progress,
        )
    show(ship, result, as_json, plot, asked=len(azimuths), in_full=cases)
