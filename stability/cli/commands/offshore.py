"""floodline offshore"""

from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Draughts, Plot, parse_repeated


@on_ship(plot=Plot)
def offshore(
    job: Job,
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
) -> None:
    """An offshore unit's stability in wind, intact and damaged, about every axis."""
    azimuths = parse_repeated("--azimuth", azimuth)
    further = parse_repeated("--draughts", draughts)
    ship = job.start("Heeling about every axis")
    result = stability.offshore(
        ship,
        directions=directions,
        azimuths=azimuths,
        allowable_kg=allowable_kg,
        draughts=further,
        threads=job.threads,
        progress=job.progress,
    )
    job.show(result, asked=len(azimuths), in_full=cases)
