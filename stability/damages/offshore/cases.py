"""The damages that an offshore unit must survive, generated from its geometry [P 4.3, 4.4]."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from stability.analyses.offshore.cases import UnitDamage
from stability.damages.offshore.hits import Breach, Pipe
from stability.damages.offshore.sources import (
    Source,
    Sources,
    UnitWaterline,
    water_heights,
    water_range,
)
from stability.damages.offshore.spreading import Spreading
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data
from stability.rules.modu import damage_extent as rule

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
