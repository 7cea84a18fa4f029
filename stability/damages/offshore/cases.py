"""The damages that an offshore unit must survive, generated from its geometry [P 4.3, 4.4]."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from stability.analyses.offshore.cases import UnitDamage
from stability.damages.offshore.fittings import fittings_of, spaces_behind
from stability.damages.offshore.hits import Breach, Pipe
from stability.damages.offshore.sources import (
    Source,
    Sources,
    UnitWaterline,
    water_heights,
    water_range,
)
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data
from stability.rules.modu import damage_extent as rule

Spaces = frozenset[int]


class Spreading:
    """Water is taken to pass wherever no closure stops it, however high the way lies."""

    def __init__(self, ship: Ship) -> None:
        self._connections = ship.outfit.connections
        self._ends = [
            [ship.space_numbers[name] for name in spaces_behind(each)] for each in fittings_of(ship)
        ]

    def _through(self, spaces: Spaces, kinds: Collection[str]) -> Spaces:
        wet, count = set(spaces), -1
        while count != len(wet):
            count = len(wet)
            for way, ends in zip(self._connections, self._ends, strict=False):
                if way.kind in kinds and not wet.isdisjoint(ends[:1] if way.is_one_way else ends):
                    wet.update(ends)
        return frozenset(wet)

    def stages(self, opened: Spaces, broken: Collection[int]) -> Iterator[tuple[Spaces, str]]:
        """The flooding as it spreads, with words for how. Each stage is a case, so none can help the unit."""
        yield opened, ""
        if not (self._connections or broken):
            return
        behind = opened.union(*(self._ends[number] for number in broken))
        yield behind, "a broken pipe"
        ways = ("duct", "pipe", "opening")
        for start in (opened, behind):
            for kinds in (ways[:1], ways[:2], ways):
                yield self._through(start, kinds), "an open connection"
        yield self._through(behind, (*ways, "cross_flooding")), "cross-flooding"


__all__ = ["UnitDamages", "UnitWaterline", "unit_damages", "water_heights"]


@dataclass(frozen=True)
class UnitDamages:
    """`struck` has each fitting that a damage breaks, by number, with the spaces that each such damage opens."""

    by_condition: Mapping[str, tuple[UnitDamage, ...]]
    checks: tuple[Check, ...] = ()
    notes: tuple[str, ...] = ()
    struck: Mapping[int, frozenset[int]] = field(default_factory=dict)


def _parted(breach: Breach) -> tuple[frozenset[int], list[int]]:
    """The compartments, and the fittings."""
    spaces = frozenset(each for each in breach if not isinstance(each, Pipe))
    return spaces, [each.number for each in breach if isinstance(each, Pipe)]


def _struck(sources: Iterable[Source]) -> dict[int, frozenset[int]]:
    """Only damages of full size count, or a tank's own air pipe could always be broken just above it."""
    struck = defaultdict[int, set[frozenset[int]]](set)
    for opened, broken in (_parted(breach) for source in sources for breach in source.breaches):
        for number in broken:
            struck[number].add(opened)
    return {
        number: reduce(and_, (one for one in each if not any(one < other for other in each)))
        for number, each in sorted(struck.items())
    }


def _cases(sources: list[Source], spreading: Spreading) -> tuple[UnitDamage, ...]:
    """Each flooding once for each kind, under its simplest cause."""
    found = []
    for order, source in enumerate(sources):
        for breach in source.breaches:
            for stage, (spaces, way) in enumerate(spreading.stages(*_parted(breach))):
                cause = f"{source.cause} and {way}" if way else source.cause
                found.append(
                    (stage, order, UnitDamage(source.kind, tuple(sorted(spaces)), cause, source.clause))
                )
    cases = {(case.kind, case.spaces): case for *_, case in sorted(found, reverse=True)}
    return tuple(cases[key] for key in sorted(cases))


def unit_damages(ship: Ship, waterlines: Mapping[str, UnitWaterline]) -> UnitDamages:
    """The cases of each condition, by its name."""
    if not ship.compartments:
        why = "without compartments, no damage can be assessed"
        checks = (
            needs_data(rule.EXTENT_CLAUSE, f"{name}: damage cases", "compartments", why)
            for name in waterlines
        )
        return UnitDamages(dict.fromkeys(waterlines, ()), tuple(checks))
    generator = Sources(ship, min((water_range(ship, each)[0] for each in waterlines.values()), default=0.0))
    sources = {name: generator.of(name, waterline) for name, waterline in waterlines.items()}
    spreading = Spreading(ship)
    unstruck = (
        needs_data(
            rule.EXTENT_CLAUSE, f"{name}: damage cases", "compartments at the waterline", "no side is exposed"
        )
        for name, each in sources.items()
        if not each[0].breaches
    )
    return UnitDamages(
        {name: _cases(each, spreading) for name, each in sources.items()},
        tuple(unstruck),
        tuple(dict.fromkeys(generator.notes)),
        _struck(source for each in sources.values() for source in each),
    )
