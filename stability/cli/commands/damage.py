"""floodline damage"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Flood, Json, Plot, Settings, ShipFile, Threads, open_ship, parse_values
from stability.cli.output import draw, show, working
from stability.errors import InputError


def damage(
    ship_file: ShipFile,
    condition: Annotated[str, typer.Option(metavar="NAME", help="deepest, partial or light.")] = "deepest",
    flood: Flood = None,
    heels: Annotated[str | None, typer.Option(metavar="FROM:TO:STEP", help="The heels of the curve.")] = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Flood some compartments: the ship at rest, its curve, and s."""
    from stability.reports.damage_text import damage_text

    if not flood:
        raise InputError("nothing is flooded. Name each compartment with --flood NAME.")
    angles = None if heels is None else parse_values("--heels", heels)
    with working("Flooding"):
        ship = open_ship(ship_file, settings)
        result = stability.damage(ship, condition=condition, flooded=flood, heels=angles)
    if plot:
        from stability.reports.plots import damage_plot

        draw(plot, lambda: damage_plot(ship.name, result))
    show(ship, result, as_json, lambda: damage_text(ship.name, result, every_heel=heels is not None))
