"""The spaces of a semi-submersible that no one damage opens together [P 4.3].

A damage runs from bulkhead to bulkhead of one outline. Left at that, it would reach both ends of a brace, every
column on a pontoon, and every tank under a column.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, permutations

import shapely

from hullgeom.solid import Interval
from stability.damages.offshore.hits import Breach, Hit, Pipe, Target
from stability.damages.offshore.levels import Level
from stability.damages.offshore.sections import GRAZE
from stability.rules.modu.damage_extent import BULKHEAD_SPACING

Pair = frozenset[Target]


def _overlap(one: Interval, other: Interval) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])


def _without(breach: Breach, parted: Iterable[Pair]) -> set[Breach]:
    """Its greatest parts that hold none of the pairs."""
    parts = {breach}
    for pair in (each for each in parted if each <= breach):
        parts = {part - {each} if pair <= part else part for part in parts for each in pair}
        parts = {part for part in parts if not any(part < other for other in parts)}
    return parts


class Partings:
    """`damages` are all those of the levels. Bulkheads that are `spacing` apart stay whole."""

    def __init__(self, levels: Sequence[Level], damages: Sequence[Sequence[Hit]], spacing: float) -> None:
        self._spacing = spacing
        self._plans = defaultdict[Target, list[shapely.Geometry]](list)
        self._bodies: list[
            dict[Target, set[int]]
        ] = []  # for each level, the pieces of hull that a space is in
        for section in (level.section for level in levels):
            pieces = shapely.STRtree(shapely.get_parts(section.outline))
            self._bodies.append(
                {n: set(pieces.query(core, "intersects")) for n, core in section.cores.items()}
            )
            for space, plan in section.plans.items():
                self._plans[space].append(plan)
        own = [[hit for hit in hits if not hit.is_beyond] for hits in damages]
        self._exposed = {hit.target for hits in own for hit in hits if hit.is_on_shell}
        self._together = {
            Pair(pair) for hits in own for pair in combinations({hit.target for hit in hits}, 2)
        }

    def _are_near(self, one: Target, other: Target) -> bool:
        first, second = (shapely.GeometryCollection(self._plans[each]) for each in (one, other))
        return bool(first.dwithin(second, self._spacing))

    def _across_the_sea(self, spaces: Collection[Target]) -> Iterator[Pair]:
        """Two that stand far apart in different bodies at some level, and each with the other's neighbours."""
        for one, other in permutations(spaces, 2):
            shared = ((each[one], each[other]) for each in self._bodies if each.get(one) and each.get(other))
            if any(first.isdisjoint(second) for first, second in shared) and not self._are_near(one, other):
                far = (each for each in spaces if not self._are_near(one, each))
                yield from (Pair([one, each]) for each in far if self._are_near(other, each))

    def _has_firm_bulkheads(self, space: Target) -> bool:
        """Its own outline has judged them, or else it is too wide for them to be disregarded."""
        return space in self._exposed or not any(
            plan.buffer(-self._spacing / 2).is_empty for plan in self._plans[space]
        )

    def _are_side_by_side(self, ones: Sequence[Hit], others: Sequence[Hit]) -> bool:
        """Beyond the struck body, with a bulkhead between them that stays whole. A wall along the shell is pierced."""
        pair = Pair([ones[0].target, others[0].target])
        if pair in self._together or not all(hit.is_beyond for hit in (*ones, *others)):
            return False
        abreast = [
            _overlap(a.along, b.along) for a in ones for b in others if _overlap(a.heights, b.heights) > GRAZE
        ]
        is_across = bool(abreast) and max(abreast) < BULKHEAD_SPACING
        return is_across and all(map(self._has_firm_bulkheads, pair))

    def split(self, breaches: Iterable[Breach], hits: Sequence[Hit]) -> set[Breach]:
        """The breaches of one damage, each taken apart where it holds two such spaces."""
        by_space = defaultdict[Target, list[Hit]](list)
        for hit in hits:
            if not isinstance(hit.target, Pipe):
                by_space[hit.target].append(hit)
        parted = set(self._across_the_sea(by_space)).union(
            Pair([one, other])
            for one, other in combinations(by_space, 2)
            if self._are_side_by_side(by_space[one], by_space[other])
        )
        shell = {hit.target for hit in hits if hit.is_on_shell}
        return {part for breach in breaches for part in _without(breach, parted) if part & shell}
