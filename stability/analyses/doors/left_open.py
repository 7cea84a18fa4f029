"""What A loses when a door is left open."""

import math
from collections.abc import Sequence

from stability.analyses.assessment.survival import FOR_THE_INDEX, Assessor
from stability.analyses.index.attained import generate_cases
from stability.analyses.index.results import IndexResult
from stability.damages.zonal.breaches import SIDES
from stability.damages.zonal.damage_sets import DamageSets
from stability.flooding.damage_case import Cut, DamageCase, intact_state
from stability.flooding.progression.network import Network, Opened
from stability.flooding.types import DownfloodingPoint
from stability.model.outfit.door_places import Place
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.solas.required import WEIGHTS


class _WithOpenDoor(Network):
    """The door is an unprotected opening, through which flooding is followed."""

    def __init__(self, ship: Ship, door: Door, place: Place) -> None:
        super().__init__(ship)
        self._door, self._place, self.is_empty = door, place, False

    def marks(
        self, wet: Opened, flooded: Opened, cuts: Sequence[Cut], is_last: bool
    ) -> tuple[DownfloodingPoint, ...]:
        marks, place = super().marks(wet, flooded, cuts, is_last), self._place
        targets = tuple(space for space in place.spaces if space not in flooded)
        if not targets or (place.is_internal and wet.isdisjoint(place.spaces)):
            return marks
        return (*marks, DownfloodingPoint("open door", self._door.name, self._door.at, True, targets))


class _Reassessor(Assessor):
    """Keeps its solved floodings from one door to the next."""

    def leave_open(self, door: Door, place: Place) -> None:
        self._network = _WithOpenDoor(self._ship, door, place)


def _within_reach(ship: Ship, damage: DamageCase) -> frozenset[int]:
    """No water gets further than these spaces while every door is shut."""
    joined = [frozenset(ship.spaces_named(each.spaces)) for each in ship.outfit.connections]
    followed = ship.spaces_named(each.into for each in ship.openings if each.follow and each.into)
    reach = frozenset(damage.spaces).union(followed, *(joined[cut.connection] for cut in damage.cuts))
    while (wider := reach.union(*(ends for ends in joined if not reach.isdisjoint(ends)))) != reach:
        reach = wider
    return reach


class OpenDoors:
    """Solves again only the damages that an open door can change, in the cases that add to A."""

    def __init__(self, ship: Ship, index: IndexResult, threads: int | None = None) -> None:
        zones, breaches = generate_cases(ship)
        self._cases = [
            (breach, case.s) for breach, case in zip(breaches, index.cases, strict=True) if case.s > 0
        ]
        self._states = {level: intact_state(ship, ship.condition(level)) for level in WEIGHTS}
        self._keys = dict.fromkeys((b.condition, extent) for b, _ in self._cases for extent in b.extents)
        targets = DamageSets(ship, zones)
        self._damages = {extent: targets.damage(extent) for extent in {extent for _, extent in self._keys}}
        self._reach = {extent: _within_reach(ship, damage) for extent, damage in self._damages.items()}
        self._assessor = _Reassessor(ship, FOR_THE_INDEX, threads)

    def _can_change(self, extent: int, place: Place) -> bool:
        if set(self._damages[extent].spaces).issuperset(place.spaces):
            return False
        return not place.is_internal or not self._reach[extent].isdisjoint(place.spaces)

    def loss(self, door: Door, place: Place) -> float:
        """An open door is never credited with raising a case's s."""
        keys = [(level, extent) for level, extent in self._keys if self._can_change(extent, place)]
        self._assessor.leave_open(door, place)
        survivals = self._assessor.survive([(self._states[level], self._damages[e]) for level, e in keys])
        found = {key: survival.s for key, survival in zip(keys, survivals, strict=True)}
        losses = []
        for breach, s in self._cases:
            left = min(s, *(found.get((breach.condition, extent), s) for extent in breach.extents))
            losses.append(WEIGHTS[breach.condition] * breach.p * breach.v * (s - left))
        return math.fsum(losses) / len(SIDES)
