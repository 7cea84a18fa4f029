"""floodline check"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working
from stability.cli.pictures import save_pictures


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
    from stability.reports.results.checks import check_text

    with working("Checking") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.check(ship, closures=closures, threads=threads, progress=progress)
    if plot:
        from stability.reports.plans.profile import profile_of
        from stability.reports.results.arrangement import check_plot

        save_pictures(plot, lambda: check_plot(ship.name, result, profile_of(ship)))
    show(ship, result, as_json, lambda: check_text(ship.name, result))
    raise typer.Exit(0 if result.passes else 1)
