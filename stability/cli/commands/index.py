"""floodline index"""

from typing import TYPE_CHECKING, Annotated

import typer

import stability
from stability.cli.options import Json, Plot, Settings, ShipFile, Threads, open_ship
from stability.cli.output import draw, show, working

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def index(
    ship_file: ShipFile,
    cases: Annotated[bool, typer.Option("--cases", help="Also list every damage case.")] = False,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
) -> None:
    """Compute R, A and the verdict, and show where A is lost."""
    from stability.reports.index_text import index_text

    def figure() -> "Figure":
        from stability.reports.index_plot import index_plot

        return index_plot(ship.name, result)

    with working("Solving floodings") as progress:
        ship = open_ship(ship_file, settings)
        result = stability.attained_index(ship, threads=threads, progress=progress)
    draw(plot, figure)
    show(ship, result, as_json, lambda: index_text(ship.name, result, cases))
    raise typer.Exit(0 if result.passes else 1)
