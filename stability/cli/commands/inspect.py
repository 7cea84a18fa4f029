"""floodline inspect"""

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Html, Plot, ShipOrHull


@on_ship(ShipOrHull, plot=Plot, html=Html)
def inspect(job: Job) -> None:
    """Check the model: particulars, repairs, capacities and drawings."""
    job.show(stability.inspect(job.start()))
