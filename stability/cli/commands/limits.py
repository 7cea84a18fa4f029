"""floodline limits"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working


def limits(
    ship_file: ShipFile,
    hold: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DRAUGHT", help="Keep the file's KG at deepest, partial or light. May be repeated."
        ),
    ] = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """The least GM and greatest KG that meet the rule, against draught."""
    with working("Searching") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.limits(ship, hold=hold or (), threads=threads, progress=progress)
    show(ship, result, as_json, plot)
