"""floodline offshore"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Draughts, Json, Plot, Settings, ShipFile, Threads, open_ship, parse_repeated
from stability.cli.output import show, working
from stability.cli.pictures import save_pictures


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
    from stability.reports.results.offshore.assessment import offshore_text

    azimuths, further = parse_repeated("--azimuth", azimuth), parse_repeated("--draughts", draughts)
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
    if plot:
        from stability.reports.plans.unit_shapes import plan_at
        from stability.reports.results.offshore.cards import offshore_plot

        plans = {each.name: plan_at(ship, each.draught) for each in result.conditions}
        save_pictures(plot, lambda: offshore_plot(ship.name, result, plans, len(azimuths)))
    show(ship, result, as_json, lambda: offshore_text(ship.name, result, len(azimuths), cases))
    raise typer.Exit(0 if result.passes else 1)
