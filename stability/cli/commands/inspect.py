"""floodline inspect"""

import stability
from stability.cli.options import Html, Json, Plot, Settings, ShipOrHull, Threads, open_ship
from stability.cli.output import page_file, show


def inspect(
    ship_file: ShipOrHull,
    as_json: Json = False,
    settings: Settings = None,
    threads: Threads = None,
    plot: Plot = None,
    html: Html = None,
) -> None:
    """Check the model: particulars, repairs, capacities and drawings."""
    ship = open_ship(ship_file, settings)
    result = stability.inspect(ship)
    show(ship, result, as_json, plot, page_file(html, ship, result))
