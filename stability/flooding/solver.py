"""Solve floodings: each one's equilibrium, and what is left of its righting curve."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Self, TypeVar

import numba
import numpy as np

from fast import batch
from fast.jit import Floats
from fast.tree import Forest
from stability.errors import InputError
from stability.flooding.packing import Packer, find_twins
from stability.flooding.residuals import require_solved, residuals_of, rows_of
from stability.flooding.types import Flooding, Residual
from stability.model.ship import Ship

Item = TypeVar("Item")
Result = TypeVar("Result")

UPRIGHT_GZ = 0.001  # m. Floodline's own: with less lever than this upright, a ship has no preferred side.


def usable_threads(threads: int | None) -> int:
    if threads is not None and threads < 1:
        raise InputError(f"threads is {threads}. Give 1 or more, or leave it out to use every core.")
    cores: int = numba.config.NUMBA_NUM_THREADS
    return min(threads or cores, cores)


class Solver:
    """Solves batches of one ship's floodings. Its other threads work on them while the caller's runs Python."""

    def __init__(self, ship: Ship, threads: int | None = None) -> None:
        self.ship = ship
        self.threads = usable_threads(threads)
        self._pool = ThreadPoolExecutor(self.threads)  # It starts no thread until one is needed.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def each(self, work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """In order. Where there are other threads, they do all of it."""
        return self._pool.map(work, items) if self.threads > 1 else map(work, items)

    def solve(self, cases: Sequence[Flooding]) -> list[list[Residual]]:
        """As the function of this name."""
        if not cases:
            return []
        packer = Packer(self.ship, cases)
        packed = packer.batch(cases)
        out = self.start_batch(packer.forest, packed, find_twins(packed))()
        require_solved(self.ship, out, lambda n: cases[n].spaces)
        return residuals_of(rows_of(self.ship, out, packed.loadings[:, 1:4]), packer.labels)

    def start_batch(self, forest: Forest, packed: batch.Batch, work: batch.Work) -> Callable[[], Floats]:
        """Returns a function that joins in the work, and then gives the kernels' results."""
        out = np.full((len(packed.loadings), 2, batch.COLUMNS), np.nan)
        solve_all = partial(batch.solve_all, forest, packed, UPRIGHT_GZ)
        if count := min(self.threads - 1, len(work.starts) - 2):
            # With no work, so that any compiling is done on this thread, where Ctrl-C can stop it.
            solve_all(batch.Work(work.floodings, work.starts[:1], np.zeros(1, np.int64)), out[:0])
        helping = [self._pool.submit(solve_all, work, out) for _ in range(count)]

        def finish() -> Floats:
            solve_all(work, out)
            for helper in helping:
                if not helper.cancel():
                    helper.result()
            return out

        return finish


def solve(ship: Ship, cases: Sequence[Flooding], threads: int | None = None) -> list[list[Residual]]:
    """For each flooding, its residual stability on the side that it lists to, or on both where it prefers neither."""
    with Solver(ship, threads) as solver:
        return solver.solve(cases)
