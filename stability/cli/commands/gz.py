"""floodline gz"""

from functools import partial
from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Flood, Plot, ShipOrHull, parse_point, parse_values


@on_ship(ShipOrHull, plot=Plot)
def gz(
    job: Job,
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
) -> None:
    """The righting curve at free trim, intact or flooded."""
    from stability.analyses.intact.levers import side_curves

    centre = None if cog is None else parse_point("--cog", cog)
    angles = parse_values("--heels", "0:60:5" if heels is None else heels)
    ship = job.start("Heeling")
    solve = partial(stability.gz_curve, ship, mass=mass, cog=centre, condition=condition, flooded=flood or ())
    result = solve(heels=angles)
    shown = result.curve if job.plot or not job.as_json else ()
    curves = side_curves(shown, lambda at: solve(heels=at).curve, keeps_asked=heels is not None)
    job.show(result, curves=curves)
