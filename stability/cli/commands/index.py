"""floodline index"""

from typing import Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working
from stability.errors import InputError


def index(
    ship_file: ShipFile,
    cases: Annotated[bool, typer.Option("--cases", help="Also list every damage case.")] = False,
    monte_carlo: Annotated[
        int | None,
        typer.Option(min=2, max=10**9, metavar="N", help="Also estimate A from N random breaches."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="For --monte-carlo. Default: 0.")
    ] = None,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Compute R, A and the verdict, and show where A is lost."""
    if seed is not None and monte_carlo is None:
        raise InputError("--seed has no use without --monte-carlo N. Add that, or remove it.")
    with working("Solving floodings") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.attained_index(ship, threads=threads, progress=progress)
        estimate = monte_carlo and stability.monte_carlo_index(
            ship, breaches=monte_carlo, seed=seed or 0, threads=threads, progress=progress
        )
    show(ship, result, as_json, plot, every_case=cases, estimate=estimate)
