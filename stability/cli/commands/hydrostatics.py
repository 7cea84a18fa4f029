"""floodline hydrostatics"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipOrHull, Threads, open_ship, parse_values
from stability.cli.output import draw, show, working


def hydrostatics(
    ship_file: ShipOrHull,
    draught: Annotated[
        str, typer.Option(metavar="D", help="One draught, or FROM:TO:STEP or A,B,C for a table.")
    ],
    trim: Annotated[float, typer.Option(metavar="M", help="Forward draught less aft draught.")] = 0.0,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Upright hydrostatics at one draught, or a table of them."""
    from stability.reports.stability_text import hydrostatics_text

    draughts = parse_values("--draught", draught)
    with working("Measuring"):
        ship = open_ship(ship_file, settings)
        rows = [stability.hydrostatics(ship, draught=each, trim=trim) for each in draughts]
    if plot:
        from stability.reports.plots import hydrostatics_plot

        draw(plot, lambda: hydrostatics_plot(ship.name, rows))
    is_table = ":" in draught or "," in draught
    show(ship, {"table": rows} if is_table else rows[0], as_json, lambda: hydrostatics_text(ship.name, rows))
