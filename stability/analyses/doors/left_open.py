"""What A loses when a door is left open."""

import math
from dataclasses import replace

from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.index.damage_waterplanes import Contributing
from stability.damages.zonal.breaches import SIDES
from stability.flooding.loading_condition import index_condition
from stability.flooding.progression.network import Network, OpenDoor
from stability.model.outfit.door_places import Place
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.solas.required import WEIGHTS


class OpenDoors:
    """Solves again only the damages that an open door can change, in the cases that add to A."""

    def __init__(self, ship: Ship, contributing: Contributing, threads: int | None = None) -> None:
        self._ship = ship
        self._threads = threads
        self._rules = index_rules(ship)
        self._network = Network.of(ship)
        # Many of the floodings are the index's own, or another door's.
        self._solved = contributing.assessor.solved if contributing.assessor else {}
        cases = zip(contributing.breaches, contributing.index.cases, strict=True)
        self._cases = [(breach, case.s) for breach, case in cases if case.s > 0]
        self._states = {level: index_condition(ship, ship.condition(level)) for level in WEIGHTS}
        self._keys = dict.fromkeys((b.condition, extent) for b, _ in self._cases for extent in b.extents)
        targets = self._rules.damages.sets
        self._damages = {extent: targets.damage(extent) for extent in {extent for _, extent in self._keys}}
        self._reach = {extent: self._network.within_reach(damage) for extent, damage in self._damages.items()}

    def _can_change(self, extent: int, place: Place) -> bool:
        if set(self._damages[extent].spaces).issuperset(place.spaces):
            return False
        return not place.is_internal or not self._reach[extent].isdisjoint(place.spaces)

    def loss(self, door: Door, place: Place) -> float:
        """An open door is never credited with raising a case's s."""
        changed = {extent for extent in self._damages if self._can_change(extent, place)}
        keys = [(level, extent) for level, extent in self._keys if extent in changed]
        opened = OpenDoor(door.name, door.at, place.spaces, place.is_internal)
        assessor = Assessor(
            self._ship, self._threads, replace(self._network, open_doors=(opened,)), self._solved
        )
        survivals = assessor.survivals(
            self._rules, [(self._states[level], self._damages[e]) for level, e in keys]
        )
        found = {key: survival.s for key, survival in zip(keys, survivals, strict=True)}
        losses = []
        for breach, s in (case for case in self._cases if not changed.isdisjoint(case[0].extents)):
            left = min(s, *(found.get((breach.condition, extent), s) for extent in breach.extents))
            losses.append(WEIGHTS[breach.condition] * breach.p * breach.v * (s - left))
        return math.fsum(losses) / len(SIDES)
