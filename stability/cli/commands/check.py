"""floodline check"""

from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Plot


@on_ship(plot=Plot)
def check(
    job: Job,
    closures: Annotated[
        bool, typer.Option(help="List each door's heads, and the loss in A if it is left open.")
    ] = True,
) -> None:
    """Bulkheads, doors and the double bottom, paragraph by paragraph."""
    ship = job.start("Checking")
    result = stability.check(ship, closures=closures, threads=job.threads, progress=job.progress)
    job.show(result)
