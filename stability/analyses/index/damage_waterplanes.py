"""The waterplanes of every damage that adds to the index: what doors, bulkheads and decks must withstand."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stability._arguments import Progress
from stability._gc import collector_paused
from stability.analyses.assessment.survival import Assessor
from stability.analyses.index.attained import SolvedIndex, solve_index
from stability.analyses.index.outcomes import Outcome, Outcomes
from stability.analyses.index.results import IndexResult
from stability.analyses.index.terms import Key
from stability.damages.zonal.breaches import Breach
from stability.flooding.waterplane import Plane, sea_around
from stability.message import Message
from stability.model.ship import Ship

_SAME_HEAD = 1e-9  # Within this, the lower case number is named, so that rounding never chooses.
_UPRIGHT = 1e-6  # degrees
_DEPTHS_AT_ONCE = 2_000_000

Flags = NDArray[np.bool_]


class ContributingStage(NamedTuple):
    """One stage of a damage with s > 0. Where the ship prefers neither side, there is one for each."""

    case: int  # for `floodline damage --case`
    governs: bool  # that command shows this extent of the case, and not a worse one
    condition: str
    breached: tuple[str, ...]  # the compartments that the damage itself opens
    name: Message  # empty where the flooding has no other stage
    is_final: bool
    sea: Plane
    heel: float
    draught: float  # on the centreline, at the middle of Lf
    flooded: frozenset[int]  # the compartments open to the sea, by number
    filling: frozenset[int]  # those that cross-flooding has partly filled

    @property
    def wet(self) -> frozenset[int]:
        return self.flooded | self.filling


class Heads(NamedTuple):
    """For each point, its greatest depth under the sea in metres, and the stage that gives it.

    A point that stays dry has a negative head. Where no stage counts, the head is -inf and the stage None.
    """

    heads: NDArray[np.float64]
    stages: Sequence[ContributingStage | None]


@dataclass(frozen=True, eq=False)
class Contributing:
    """The index, and the stages of its damages with s > 0, in the order of their cases."""

    index: IndexResult
    stages: tuple[ContributingStage, ...]
    outcomes: Mapping[int, Outcome]  # of every case, whatever its s, by number: the extent that gives that s
    breaches: Sequence[Breach]  # in the order of each set of trims' cases
    damages: Outcomes  # of every extent of those
    assessor: Assessor | None = None  # which has their floodings, for an analysis that goes on from them

    @cached_property
    def are_final(self) -> Flags:
        return np.array([stage.is_final for stage in self.stages], dtype=bool)

    @cached_property
    def _by_space(self) -> tuple[Mapping[int, Flags], Mapping[int, Flags]]:
        """For each space, whether each stage has it open to the sea, and whether each has it filling."""
        count = len(self.stages)
        flooded: dict[int, Flags] = defaultdict(lambda: np.zeros(count, dtype=bool))
        filling: dict[int, Flags] = defaultdict(lambda: np.zeros(count, dtype=bool))
        for number, stage in enumerate(self.stages):
            for space in stage.flooded:
                flooded[space][number] = True
            for space in stage.filling:
                filling[space][number] = True
        return flooded, filling

    def flooding(self, space: int) -> Flags:
        """For each stage, whether the space is open to the sea."""
        return self._by_space[0][space]

    def wetting(self, space: int) -> Flags:
        """For each stage, whether the space is open to the sea or filling."""
        return self.flooding(space) | self._by_space[1][space]

    @cached_property
    def _planes(self) -> NDArray[np.float64]:
        """A row for each stage, whose product with (x, y, z, 1) is that point's depth."""
        ups = np.array([stage.sea.up for stage in self.stages]).reshape(-1, 3)
        points = np.array([stage.sea.point for stage in self.stages]).reshape(-1, 3)
        return np.column_stack([-ups, (ups * points).sum(axis=1)])

    def worst_heads(
        self, points: ArrayLike, where: Callable[[ContributingStage], object] | Flags | None = None
    ) -> Heads:
        """Over all stages, or those that `where` accepts or marks, such as the final ones."""
        at = np.asarray(points, dtype=float).reshape(-1, 3)
        if callable(where):
            where = np.array([bool(where(stage)) for stage in self.stages])
        chosen = np.arange(len(self.stages)) if where is None else np.flatnonzero(where)
        if not len(chosen):
            return Heads(np.full(len(at), -np.inf), [None] * len(at))
        planes = self._planes[chosen]
        heads = np.empty(len(at))
        causes = np.empty(len(at), int)
        step = 1 + _DEPTHS_AT_ONCE // len(chosen)
        for block in (slice(start, start + step) for start in range(0, len(at), step)):
            depths = at[block] @ planes[:, :3].T + planes[:, 3]
            heads[block] = depths.max(axis=1)
            causes[block] = (depths >= heads[block, None] - _SAME_HEAD).argmax(axis=1)
        return Heads(heads, [self.stages[n] for n in chosen[causes].tolist()])


def _number_cases(outcomes: Outcomes) -> tuple[dict[int, Outcome], dict[Key, int]]:
    """Each case's outcome. And for each damage, the first case that it governs, or else the first that has it."""
    terms = outcomes.terms
    by_case = dict[int, Outcome]()
    first = dict[int, int]()
    governed = dict[int, int]()
    cases = zip(terms.governing(outcomes.s).tolist(), terms.extents.tolist(), strict=True)
    for number, (worst, extents) in enumerate(cases, 1):
        by_case[number] = outcomes[terms.keys[worst]]
        governed.setdefault(worst, number)
        for extent in extents:
            first.setdefault(extent, number)
    return by_case, {terms.keys[damage]: number for damage, number in (first | governed).items()}


def _stages(
    outcome: Outcome, case: int, governs: bool, shared: Callable[[tuple[int, ...]], frozenset[int]]
) -> Iterator[ContributingStage]:
    for stage in outcome.survival.stages:
        flooding = stage.state.flooding
        residuals = stage.sides
        is_upright = all(abs(residual.heel) < _UPRIGHT for residual in residuals)
        for residual in residuals[:1] if is_upright else residuals:
            yield ContributingStage(
                case,
                governs,
                outcome.result.condition,
                outcome.result.flooded,
                stage.state.name,
                stage.state.is_last,
                sea_around(flooding, residual),
                residual.heel,
                residual.draught,
                shared(flooding.spaces),
                shared(tuple([space for pool in flooding.pools for space in pool.spaces])),
            )


@collector_paused()
def contributing_stages(
    ship: Ship, *, threads: int | None = None, progress: Progress | None = None
) -> Contributing:
    """Runs the index once. Lesser extents and every set of trims count, with the tanks that gave each s."""
    return stages_of(solve_index(ship, threads, progress))


def stages_of(solved: SolvedIndex) -> Contributing:
    by_case, numbers = _number_cases(solved.outcomes)
    stages: list[ContributingStage] = []
    shared = cache(frozenset[int])  # A set for each stage would take a sixth of a cruise ship's memory.
    for key, case in sorted(numbers.items(), key=lambda each: each[1]):
        if (outcome := solved.outcomes[key]).result.s > 0:
            stages += _stages(outcome, case, by_case[case] is outcome, shared)
    return Contributing(
        solved.result, tuple(stages), by_case, solved.breaches, solved.outcomes, solved.assessor
    )
