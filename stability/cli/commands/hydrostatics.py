"""floodline hydrostatics"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipOrHull, Threads, open_ship, parse_values
from stability.cli.output import show, warn, working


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
    from stability.reports.results.intact import HydrostaticTable

    draughts = parse_values("--draught", draught)
    is_table = ":" in draught or "," in draught
    with working("Measuring"):
        ship = open_ship(ship_file, settings)
        keel = ship.hull.solid.bounds[2][0]
        if not trim and keel in draughts and max(draughts) > keel:  # Tables are often asked for from zero.
            warn(f"{ship.source}: the draught of {keel:g} m is left out, as the hull only touches the water.")
            draughts = [each for each in draughts if each != keel]
        rows = [stability.hydrostatics(ship, draught=each, trim=trim) for each in draughts]
    show(ship, HydrostaticTable(rows) if is_table else rows[0], as_json, plot)
