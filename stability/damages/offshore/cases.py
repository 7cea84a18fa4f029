"""The damages that an offshore unit must survive, generated from its geometry [P 4.3, 4.4]."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import NamedTuple

from stability.damages.offshore.fittings import fittings_of, spaces_behind
from stability.damages.offshore.hits import Breach, Pipe
from stability.damages.offshore.sources import (
    Kind,
    Source,
    Sources,
    UnitWaterline,
    water_range,
)
from stability.flooding.progression.network import KINDS, Network, Opened
from stability.flooding.types import DamageCase
from stability.message import Message
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.modu import damage_extent as rule


class Cause(NamedTuple):
    """Why a damage is tried."""

    words: Message  # such as "side damage" or "bottom compartment"
    clause: str


class _Spreading:
    """Water is taken to pass wherever no closure stops it, however high the way lies."""

    def __init__(self, ship: Ship) -> None:
        self._network = Network.of(ship)
        self._behind = [ship.spaces_named(spaces_behind(each)) for each in fittings_of(ship)]

    def stages(self, opened: Opened, broken: Collection[int]) -> Iterator[tuple[Opened, str]]:
        """The flooding as it spreads, with a message's key for how. Each stage is a case, so none can help the unit."""
        yield opened, ""
        if not (self._network.links or broken):
            return
        behind = opened.union(*(self._behind[number] for number in broken))
        yield behind, "unit.broken_pipe"
        for start in (opened, behind):
            for count in range(1, len(KINDS)):
                yield self._network.reachable(start, KINDS[:count]), "unit.open_connection"
        yield self._network.reachable(behind, KINDS), "unit.cross_flooding"


@dataclass(frozen=True)
class UnitDamages:
    """`struck` has each fitting that a damage breaks, by number, with the spaces that each such damage opens."""

    by_condition: Mapping[str, Mapping[Kind, Mapping[DamageCase, Cause]]]
    checks: tuple[Check, ...] = ()
    notes: tuple[Message, ...] = ()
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


def _cases(sources: list[Source], spreading: _Spreading) -> dict[Kind, dict[DamageCase, Cause]]:
    """Each flooding once for each kind, under its simplest cause."""
    found = []
    for order, source in enumerate(sources):
        for breach in source.breaches:
            for stage, (spaces, way) in enumerate(spreading.stages(*_parted(breach))):
                cause = Message(way, text=source.cause) if way else source.cause
                found.append(
                    (
                        source.kind,
                        DamageCase(tuple(sorted(spaces))),
                        stage,
                        order,
                        Cause(cause, source.clause),
                    )
                )
    cases: dict[Kind, dict[DamageCase, Cause]] = {}
    for kind, damage, _, _, why in sorted(found):
        cases.setdefault(kind, {}).setdefault(damage, why)
    return cases


def _cases_of(condition: str) -> Requirement:
    return Requirement(
        "damage_cases", rule.EXTENT_CLAUSE, Message("unit.cases", any=condition), condition=condition
    )


def unit_damages(ship: Ship, waterlines: Mapping[str, UnitWaterline]) -> UnitDamages:
    """The cases of each condition, by its name."""
    if not ship.compartments:
        why = Message("unit.no_compartments")
        checks = (_cases_of(name).needs_data("compartments", detail=why) for name in waterlines)
        return UnitDamages({name: {} for name in waterlines}, tuple(checks))
    generator = Sources(ship, min((water_range(ship, each)[0] for each in waterlines.values()), default=0.0))
    sources = {name: generator.of(name, waterline) for name, waterline in waterlines.items()}
    spreading = _Spreading(ship)
    unstruck = (
        _cases_of(name).needs_data(detail=Message("unit.no_side"), remedy=Message("unit.add_side"))
        for name, each in sources.items()
        if not each[0].breaches
    )
    return UnitDamages(
        {name: _cases(each, spreading) for name, each in sources.items()},
        tuple(unstruck),
        tuple(dict.fromkeys(generator.notes)),
        _struck(source for each in sources.values() for source in each),
    )
