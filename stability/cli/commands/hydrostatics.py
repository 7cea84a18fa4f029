"""floodline hydrostatics"""

from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship, warn
from stability.cli.options import Plot, ShipOrHull, parse_values


@on_ship(ShipOrHull, plot=Plot)
def hydrostatics(
    job: Job,
    draught: Annotated[
        str, typer.Option(metavar="D", help="One draught, or FROM:TO:STEP or A,B,C for a table.")
    ],
    trim: Annotated[float, typer.Option(metavar="M", help="Forward draught less aft draught.")] = 0.0,
) -> None:
    """Upright hydrostatics at one draught, or a table of them."""
    from stability.reports.results.intact import HydrostaticTable

    draughts = parse_values("--draught", draught)
    is_table = ":" in draught or "," in draught
    ship = job.start("Measuring")
    keel = ship.hull.solid.bounds[2][0]
    if not trim and keel in draughts and max(draughts) > keel:  # Tables are often asked for from zero.
        warn(f"{ship.source}: the draught of {keel:g} m is left out, as the hull only touches the water.")
        draughts = [each for each in draughts if each != keel]
    rows = [stability.hydrostatics(ship, draught=each, trim=trim) for each in draughts]
    job.show(HydrostaticTable(rows) if is_table else rows[0])
