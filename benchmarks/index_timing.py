"""Time a whole index, and the part of it that is spent in the kernels."""

import time
from functools import cache
from typing import NamedTuple
from unittest import mock

import fast.batch
import stability
from benchmarks.timing import CASES, cpu_time
from stability.analyses.index.results import IndexResult


class TimedIndex(NamedTuple):
    result: IndexResult
    whole: float  # CPU seconds, from a loaded ship to the result
    kernels: float
    solved: int  # floodings that the kernels solved; those that share a curve count once


@cache
def warm_up() -> None:
    stability.attained_index(stability.load_ship(CASES / "barge.toml"))


def timed_index(ship: stability.Ship) -> TimedIndex:
    """On one thread. Give a newly loaded ship, so that nothing is left from an earlier index."""
    warm_up()
    solve_all, batches = fast.batch.solve_all, []

    def timed(*arguments: object) -> None:
        work = next(each for each in arguments if isinstance(each, fast.batch.Work))
        batches.append((cpu_time(lambda: solve_all(*arguments)), len(work.starts) - 1))

    with mock.patch.object(fast.batch, "solve_all", timed):
        start = time.process_time()
        result = stability.attained_index(ship, threads=1)
        whole = time.process_time() - start
    if not batches:
        raise SystemExit("The index no longer calls fast.batch.solve_all, so its kernels cannot be timed.")
    return TimedIndex(result, whole, *map(sum, zip(*batches, strict=True)))
