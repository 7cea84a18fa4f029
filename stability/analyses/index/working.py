"""The figures between a ship's zones and each case's p and s, for a reader who computes them again."""

from collections.abc import Iterator
from typing import NamedTuple

from stability.analyses.assessment.reasons import full_marks
from stability.analyses.assessment.worst import Stage, known
from stability.analyses.index.results import DamageCase, IndexResult
from stability.rules.solas import probability

BarrierKey = tuple[str, tuple[int, ...], float]  # a side, its zones and b


class Penetration(NamedTuple):
    """One barrier of one run of zones. It is the same at every draught and height."""

    side: str
    zones: tuple[int, ...]
    x1: float  # from the aft terminal
    x2: float
    b_before: float
    b: float
    p_run: float  # p(x1, x2)
    r: float  # r(x1, x2, b)
    terms: tuple[float, ...]  # P(j, l), P(j, l−1), P(j+1, l) and P(j+1, l−1)
    p: float


def barrier_of(case: DamageCase) -> BarrierKey:
    return case.side, case.zones, case.b


class _Runs:
    """p and r of any run of zones, counted from 1."""

    def __init__(self, index: IndexResult) -> None:
        self._index = index
        self._density = probability.length_density(index.subdivision_length)

    def _span(self, first: int, last: int) -> tuple[float, int]:
        limits = self._index.zone_limits
        share = (limits[last] - limits[first - 1]) / self._index.subdivision_length
        return share, (first == 1) + (last == len(limits) - 1)

    def p(self, first: int, last: int) -> float:
        return probability.p_within(self._density, *self._span(first, last))

    def r(self, first: int, last: int, b: float) -> float:
        return probability.r_within(self._density, *self._span(first, last), b / self._index.breadth)

    def terms(self, first: int, last: int, before: float, b: float) -> Iterator[float]:
        for run in ((first, last), (first, last - 1), (first + 1, last), (first + 1, last - 1)):
            yield self.p(*run) * (self.r(*run, b) - self.r(*run, before)) if run[0] <= run[1] else 0.0


def penetrations(index: IndexResult) -> dict[BarrierKey, Penetration]:
    """In the order of the cases, which take each run's barriers from the shell inward."""
    runs = _Runs(index)
    limits = index.zone_limits
    found = dict[BarrierKey, Penetration]()
    reached: dict[tuple[str, tuple[int, ...]], float] = {}
    for case in index.cases:
        if (key := barrier_of(case)) not in found:
            first = case.zones[0]
            last = case.zones[-1]
            before = reached.get(key[:2], 0.0)
            reached[key[:2]] = case.b
            found[key] = Penetration(
                case.side,
                case.zones,
                limits[first - 1] - limits[0],
                limits[last] - limits[0],
                before,
                case.b,
                runs.p(first, last),
                runs.r(first, last, case.b),
                tuple(runs.terms(first, last, before, case.b)),
                case.p,
            )
    return found


def terms_of_s(stage: Stage) -> tuple[float | None, float | None, float | None]:
    """Heel, GZmax and range as the stage's formula takes them. The index follows no curve beyond that."""
    residual = stage.residual
    full_gz, full_range = full_marks(stage)
    return known(residual.heel), known(residual.gz_max, full_gz), known(residual.range, full_range)
