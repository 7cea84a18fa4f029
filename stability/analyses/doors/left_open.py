"""What A loses when a door is left open."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from hullgeom.solid import Mask
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.index.damage_waterplanes import Contributing
from stability.analyses.index.terms import Terms
from stability.damages.zonal.breaches import SIDES
from stability.flooding.loading_condition import index_condition
from stability.flooding.mirror import reflected
from stability.flooding.packing import membership
from stability.flooding.progression.network import OpenDoor
from stability.model.outfit.door_places import Place, place_of_door
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.solas.required import WEIGHTS


def _left_open(door: Door, place: Place) -> OpenDoor:
    """It has no name, as A does not depend on one. So two doors that are mirror images compare as such."""
    return OpenDoor("", door.at, tuple(sorted(place.spaces)), place.is_internal)


class OpenDoors:
    """Solves again only the damages that an open door can change, in the cases that add to A."""

    def __init__(self, ship: Ship, contributing: Contributing, threads: int | None = None) -> None:
        self._ship = ship
        self._rules = index_rules(ship)
        # Many of the floodings are the index's own, or another door's.
        self._assessor = contributing.assessor or Assessor(ship, threads)
        cases = zip(contributing.breaches, contributing.index.cases, strict=True)
        counted = [(breach, case.s) for breach, case in cases if case.s > 0]
        self._s = np.array([s for _, s in counted])
        self._weights = np.array([WEIGHTS[each.condition] * each.p * each.v for each, _ in counted])
        terms = Terms(ship, [breach for breach, _ in counted])
        self._extents = terms.extents[: len(counted)]  # The main set of trims comes first.
        keys = terms.keys[: self._extents.max(initial=-1) + 1]
        conditions = {name: index_condition(ship, ship.condition(n)) for n, name in terms.names[0].items()}
        damages = {key[1]: contributing.damages[key].damage for key in keys}
        reach = {extent: self._assessor.network.within_reach(damage) for extent, damage in damages.items()}
        self._jobs = [(conditions[name], damages[extent]) for name, extent in keys]
        self._opened = membership([damage.spaces for _, damage in self._jobs], len(ship.compartments))
        self._reach = membership([reach[extent] for _, extent in keys], len(ship.compartments))
        self._losses: dict[OpenDoor, float] = {}

    def _can_change(self, door: OpenDoor) -> Mask:
        is_met = self._reach[:, door.spaces].any(axis=1) | (not door.is_internal)
        return np.asarray(is_met & ~self._opened[:, door.spaces].all(axis=1))

    def _opposite(self, door: Door) -> Iterator[OpenDoor]:
        for other in self._ship.outfit.doors:
            if other.at == reflected(door.at) and isinstance(
                place := place_of_door(self._ship, other), Place
            ):
                yield _left_open(other, place)

    def _solve(self, doors: Sequence[OpenDoor]) -> None:
        """Each door is open by itself. An open door is never credited with raising a case's s."""
        rows, numbers = np.nonzero([self._can_change(door) for door in doors])
        jobs = [self._jobs[number] for number in numbers.tolist()]
        found = self._assessor.judge(self._rules, jobs, None, [doors[row] for row in rows.tolist()])
        s = np.ones((len(doors), len(self._jobs)))
        s[rows, numbers] = found.s
        for door, own in zip(doors, s, strict=True):
            lost = self._s - np.minimum(self._s, own[self._extents].min(axis=1))
            self._losses[door] = math.fsum((self._weights * lost).tolist()) / len(SIDES)

    def loss(self, door: Door, place: Place) -> float:
        """A door opposite is solved with it, as many of the two doors' floodings may be mirror images."""
        if (opened := _left_open(door, place)) not in self._losses:
            self._solve(list(dict.fromkeys([opened, *self._opposite(door)])))
        return self._losses[opened]
