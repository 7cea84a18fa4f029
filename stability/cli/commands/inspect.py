"""floodline inspect"""

from typing import TYPE_CHECKING

import stability
from stability.cli.options import Json, Plot, Settings, ShipOrHull, Threads, open_ship
from stability.cli.output import show
from stability.cli.pictures import Html, save_pictures

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def inspect(
    ship_file: ShipOrHull,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
    html: Html = None,
) -> None:
    """Check the model: particulars, repairs, capacities and drawings."""
    from stability.reports.results.inspection import inspection_text

    def figure() -> "Figure":
        from stability.reports.plans.general_arrangement import arrangement_plot
        from stability.reports.plans.views import views_of

        return arrangement_plot(ship.name, result, views_of(ship), ship.frames)

    def page() -> str:
        from stability.reports.viewer.model_page import model_page

        return model_page(ship, inspection=result)

    ship = open_ship(ship_file, settings)
    result = stability.inspect(ship)
    save_pictures(plot, figure, html, page)
    show(ship, result, as_json, lambda: inspection_text(ship.name, result))
