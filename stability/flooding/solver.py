"""Solve floodings: where each comes to rest, and what is left of its righting curve."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, Self

import numba
import numpy as np

from fast import batch as floodings
from fast import equilibrium as balance
from fast import gz_range as residual
from fast.jit import Floats
from stability.errors import InputError, SolverError
from stability.flooding.hydrostatics import draught_and_trim
from stability.flooding.packing import Packer, find_twins
from stability.flooding.types import Fate, Flooding, Residual
from stability.model.ship import Ship

FATES: dict[float, Fate] = {
    balance.FLOATS: "floats",
    balance.SINKS: "sinks",
    balance.UPENDS: "upends",
    balance.CAPSIZES: "capsizes",
}
_ENDINGS: dict[float, str] = {
    residual.GZ_VANISHES: "gz",
    residual.TRIM_RUNS_AWAY: "trim",
    residual.NOT_REACHED: "open",
}


class Enough(NamedTuple):
    """Where the search may stop, in metres and degrees. The defaults never stop it."""

    upright_gz: float  # with less lever than this upright, both sides are tried
    gz: float = math.inf
    range: float = math.inf
    heel: float = math.inf
    clearance: float = -math.inf


def usable_threads(threads: int | None) -> int:
    if threads is not None and threads < 1:
        raise InputError(f"threads is {threads}. Give 1 or more, or leave it out to use every core.")
    cores: int = numba.config.NUMBA_NUM_THREADS
    return min(threads or cores, cores)


def _residual(ship: Ship, labels: Sequence[str], case: Flooding, side: int, row: list[float]) -> Residual:
    status, heel, pitch, level, slope, clearance, lowest, extent, gz_max, cause = row
    if status == balance.FAILED:
        raise SolverError(
            f"{ship.source}: the solver failed near a heel of {math.degrees(heel):.2f}° with "
            f"{', '.join(ship.names_of(case.spaces)) or 'nothing'} flooded, so there is no result."
        )
    if status != balance.FLOATS:
        return Residual(FATES[status], side)
    draught, trim = draught_and_trim(ship, case.loading.gravity, heel, pitch, level)
    if draught is None or trim is None:
        return Residual("capsizes", side)
    return Residual(
        "floats",
        side,
        math.degrees(heel),
        draught,
        trim,
        slope,
        clearance,
        labels[int(lowest)] if lowest >= 0 else "",
        gz_max,
        math.degrees(extent),
        _ENDINGS.get(cause, "opening"),
        labels[int(cause)] if cause >= 0 else "",
        pitch,
        level,
    )


def _residuals(
    ship: Ship, labels: Sequence[str], cases: Sequence[Flooding], out: Floats
) -> list[list[Residual]]:
    residuals: list[list[Residual]] = [[] for _ in cases]
    tried = out[:, :, floodings.STATUS] != floodings.NOT_TRIED
    for (number, column), row in zip(np.argwhere(tried).tolist(), out[tried].tolist(), strict=True):
        residuals[number].append(_residual(ship, labels, cases[number], -1 if column else 1, row))
    return residuals


class Solver:
    """Solves batches of one ship's floodings. Its other threads work on them while the caller's runs Python."""

    def __init__(self, ship: Ship, enough: Enough, threads: int | None = None) -> None:
        self._ship, self._helpers = ship, usable_threads(threads) - 1
        self._pool = ThreadPoolExecutor(max(self._helpers, 1))  # It starts no thread until one is needed.
        self._sufficient = floodings.StopCriteria(
            enough.gz,
            math.radians(enough.range),
            math.radians(enough.heel),
            enough.clearance,
            enough.upright_gz,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def start(self, cases: Sequence[Flooding]) -> Callable[[], list[list[Residual]]]:
        """Returns a function that joins in the work, and then gives what `solve` gives."""
        if not cases:
            return list
        packer, out = Packer(self._ship, cases), np.full((len(cases), 2, floodings.COLUMNS), np.nan)
        batch = packer.batch(cases)
        solve_all, work = (
            partial(floodings.solve_all, packer.forest, batch, self._sufficient),
            find_twins(batch),
        )
        if count := min(self._helpers, len(work.starts) - 2):
            # With no work, so that any compiling is done on this thread, where Ctrl-C can stop it.
            solve_all(floodings.Work(work.floodings, work.starts[:1], np.zeros(1, np.int64)), out[:0])
        helping = [self._pool.submit(solve_all, work, out) for _ in range(count)]

        def finish() -> list[list[Residual]]:
            solve_all(work, out)
            for helper in helping:
                if not helper.cancel():
                    helper.result()
            return _residuals(self._ship, packer.labels, cases, out)

        return finish


def solve(
    ship: Ship, cases: Sequence[Flooding], enough: Enough, threads: int | None = None
) -> list[list[Residual]]:
    """For each flooding, its rest on the side that it lists to, or on both where it prefers neither."""
    with Solver(ship, enough, threads) as solver:
        return solver.start(cases)()
