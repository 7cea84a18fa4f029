"""floodline check"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working


def check(
    ship_file: ShipFile,
    closures: Annotated[
        bool, typer.Option(help="List each door's heads, and the loss in A if it is left open.")
    ] = True,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Bulkheads, doors and the double bottom, paragraph by paragraph."""
    with working("Checking") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.check(ship, closures=closures, threads=threads, progress=progress)
    show(ship, result, as_json, plot)
