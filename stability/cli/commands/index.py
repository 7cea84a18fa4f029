"""floodline index"""

from typing import TYPE_CHECKING, Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import show, working
from stability.cli.pictures import save_pictures
from stability.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
    from stability.reports.results.index import index_text

    def figure() -> "Figure":
        from stability.reports.results.index_plot import index_plot

        return index_plot(ship.name, result)

    if seed is not None and monte_carlo is None:
        raise InputError("--seed has no use without --monte-carlo N. Add that, or remove it.")
    with working("Solving floodings") as progress:
        ship, estimate = open_ship(ship_file, settings), None
        result = stability.attained_index(ship, threads=threads, progress=progress)
        if monte_carlo:
            estimate = stability.monte_carlo_index(
                ship, breaches=monte_carlo, seed=seed or 0, threads=threads, progress=progress
            )
    save_pictures(plot, figure)
    zonal = {"attained": result.attained, "partial": result.partial}
    further = {**vars(estimate), "zonal": zonal} if estimate else {}
    show(ship, result, as_json, lambda: index_text(ship.name, result, cases, estimate), further)
    raise typer.Exit(0 if result.passes else 1)
