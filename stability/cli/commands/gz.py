"""floodline gz"""

from functools import partial
from typing import Annotated

import typer

import stability
from stability.cli.options import (
    Flood,
    Json,
    Plot,
    Settings,
    ShipOrHull,
    Threads,
    open_ship,
    parse_point,
    parse_values,
)
from stability.cli.output import show, working


def gz(
    ship_file: ShipOrHull,
    mass: Annotated[float | None, typer.Option(metavar="T", help="In tonnes.")] = None,
    cog: Annotated[str | None, typer.Option(metavar="X,Y,Z", help="The centre of gravity.")] = None,
    condition: Annotated[
        str | None, typer.Option(metavar="NAME", help="In place of --mass and --cog.")
    ] = None,
    heels: Annotated[
        str | None,
        typer.Option(metavar="FROM:TO:STEP", help="A range, or a list A,B,C. Without it, 0:60:5."),
    ] = None,
    flood: Flood = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """The righting curve at free trim, intact or flooded."""
    from stability.analyses.intact.levers import side_curves

    centre = None if cog is None else parse_point("--cog", cog)
    angles = parse_values("--heels", "0:60:5" if heels is None else heels)
    with working("Heeling"):
        ship = open_ship(ship_file, settings)
        solve = partial(
            stability.gz_curve, ship, mass=mass, cog=centre, condition=condition, flooded=flood or ()
        )
        result = solve(heels=angles)
        shown = result.curve if plot or not as_json else ()
        curves = side_curves(shown, lambda at: solve(heels=at).curve, keeps_asked=heels is not None)
    show(ship, result, as_json, plot, curves=curves)
