"""Solve floodings: each one's equilibrium, and what is left of its righting curve."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Self

import numba
import numpy as np

from fast import batch
from fast.equilibrium import CAPSIZES, FAILED, FLOATS, SINKS, UPENDS
from fast.gz_range import GZ_VANISHES, NOT_REACHED, TRIM_RUNS_AWAY
from fast.jit import Floats
from stability.errors import InputError, SolverError
from stability.flooding.hydrostatics import draught_and_trim
from stability.flooding.packing import Packer, find_twins
from stability.flooding.types import Fate, Flooding, Residual
from stability.message import NOTHING, Message, in_file
from stability.model.ship import Ship

UPRIGHT_GZ = 0.001  # m. Floodline's own: with less lever than this upright, a ship has no preferred side.
FATES: dict[float, Fate] = {
    FLOATS: "floats",
    SINKS: "sinks",
    UPENDS: "upends",
    CAPSIZES: "capsizes",
}
_ENDINGS: dict[float, str] = {
    GZ_VANISHES: "gz",
    TRIM_RUNS_AWAY: "trim",
    NOT_REACHED: "open",
}


def usable_threads(threads: int | None) -> int:
    if threads is not None and threads < 1:
        raise InputError(f"threads is {threads}. Give 1 or more, or leave it out to use every core.")
    cores: int = numba.config.NUMBA_NUM_THREADS
    return min(threads or cores, cores)


def _residual(ship: Ship, labels: Sequence[Message], case: Flooding, side: int, row: list[float]) -> Residual:
    status, heel, pitch, level, slope, clearance, lowest, extent, gz_max, cause = row
    if status == FAILED:
        raise SolverError(
            in_file(
                ship.source,
                f"the solver failed near a heel of {math.degrees(heel):.2f}° with "
                f"{', '.join(ship.names_of(case.spaces)) or 'nothing'} flooded, so there is no result.",
            )
        )
    if status != FLOATS:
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
        labels[int(lowest)] if lowest >= 0 else NOTHING,
        gz_max,
        math.degrees(extent),
        _ENDINGS.get(cause, "opening"),
        labels[int(cause)] if cause >= 0 else NOTHING,
        pitch,
        level,
    )


def _residuals(
    ship: Ship, labels: Sequence[Message], cases: Sequence[Flooding], out: Floats
) -> list[list[Residual]]:
    residuals: list[list[Residual]] = [[] for _ in cases]
    tried = out[:, :, batch.STATUS] != batch.NOT_TRIED
    for (number, column), row in zip(np.argwhere(tried).tolist(), out[tried].tolist(), strict=True):
        residuals[number].append(_residual(ship, labels, cases[number], -1 if column else 1, row))
    return residuals


class Solver:
    """Solves batches of one ship's floodings. Its other threads work on them while the caller's runs Python."""

    def __init__(self, ship: Ship, threads: int | None = None) -> None:
        self._ship = ship
        self._helpers = usable_threads(threads) - 1
        self._pool = ThreadPoolExecutor(max(self._helpers, 1))  # It starts no thread until one is needed.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def start(self, cases: Sequence[Flooding]) -> Callable[[], list[list[Residual]]]:
        """Returns a function that joins in the work, and then gives what `solve` gives."""
        if not cases:
            return list
        packer = Packer(self._ship, cases)
        packed = packer.batch(cases)
        work = find_twins(packed)
        out = np.full((len(cases), 2, batch.COLUMNS), np.nan)
        solve_all = partial(batch.solve_all, packer.forest, packed, UPRIGHT_GZ)
        if count := min(self._helpers, len(work.starts) - 2):
            # With no work, so that any compiling is done on this thread, where Ctrl-C can stop it.
            solve_all(batch.Work(work.floodings, work.starts[:1], np.zeros(1, np.int64)), out[:0])
        helping = [self._pool.submit(solve_all, work, out) for _ in range(count)]

        def finish() -> list[list[Residual]]:
            solve_all(work, out)
            for helper in helping:
                if not helper.cancel():
                    helper.result()
            return _residuals(self._ship, packer.labels, cases, out)

        return finish


def solve(ship: Ship, cases: Sequence[Flooding], threads: int | None = None) -> list[list[Residual]]:
    """For each flooding, its residual stability on the side that it lists to, or on both where it prefers neither."""
    with Solver(ship, threads) as solver:
        return solver.start(cases)()
