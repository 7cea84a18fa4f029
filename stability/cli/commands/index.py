"""floodline index"""

from typing import Annotated

import typer

import stability
from stability.cli.job import Job, on_ship
from stability.cli.options import Plot
from stability.errors import InputError


@on_ship(plot=Plot)
def index(
    job: Job,
    cases: Annotated[bool, typer.Option("--cases", help="Also list every damage case.")] = False,
    monte_carlo: Annotated[
        int | None,
        typer.Option(min=2, max=10**9, metavar="N", help="Also estimate A from N random breaches."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="For --monte-carlo. Default: 0.")
    ] = None,
) -> None:
    """Compute R, A and the verdict, and show where A is lost."""
    if seed is not None and monte_carlo is None:
        raise InputError("--seed has no use without --monte-carlo N. Add that, or remove it.")
    ship = job.start("Solving floodings")
    result = stability.attained_index(ship, threads=job.threads, progress=job.progress)
    estimate = monte_carlo and stability.monte_carlo_index(
        ship, breaches=monte_carlo, seed=seed or 0, threads=job.threads, progress=job.progress
    )
    job.show(result, every_case=cases, estimate=estimate)
