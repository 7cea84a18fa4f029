"""The freeboard deck, which is also the bulkhead deck."""

import math
from itertools import pairwise

import numpy as np

from hullgeom.sections import section
from hullgeom.solid import EVERYWHERE, Floats, Interval, Solid, X, Z, area_vectors
from stability.model.coordinates import Coordinates
from stability.model.ship import Ship

SLACK = 1e-3  # m; positions this close are the same
_LEVEL = 0.9  # A face that looks this nearly upward is deck.


def heights_at(solid: Solid, x: float) -> Interval | None:
    """The lowest and highest points of a solid that goes on to both sides of x."""
    sides = [section(solid, X, x + step)[..., Z] for step in (-SLACK, SLACK)]
    if not all(side.size for side in sides):
        return None
    return float(max(side.min() for side in sides)), float(min(side.max() for side in sides))


class Deck:
    """Level but for its raised parts, and never above the hull. With no height given, it is the hull's top."""

    def __init__(self, ship: Ship) -> None:
        self._ship, coordinates = ship, Coordinates(ship.spec.planes, ship.spec.frames)
        self.height = math.inf if ship.given.freeboard_deck is None else ship.given.freeboard_deck
        self._raised = [
            (coordinates.interval("x", each.x), coordinates.value(each.z, "z"))
            for each in ship.spec.arrangement.raised_decks
        ]

    def _stated_at(self, x: float) -> float:
        return max([self.height, *(z for (aft, fore), z in self._raised if aft - SLACK <= x <= fore + SLACK)])

    def at(self, x: float) -> float:
        hull = self._ship.hull.solid
        return min(self._stated_at(x), (heights_at(hull, x) or hull.bounds[Z])[1])

    def part_below(self, solid: Solid) -> Solid:
        if solid.bounds[Z][1] <= self.height + SLACK:
            return solid
        return solid.between(Z, -math.inf, self.height)

    def corners(self) -> Floats:
        """(n, 3). The deck is dry where they all are."""
        breaks = sorted({*EVERYWHERE, *(x for limits, _ in self._raised for x in limits)})
        hull, found = self._ship.hull.solid, []
        for aft, fore in pairwise(breaks):
            middle = (max(aft, hull.bounds[X][0]) + min(fore, hull.bounds[X][1])) / 2
            part = hull.within(((aft, fore), EVERYWHERE, (-math.inf, self._stated_at(middle))))
            if not part.is_empty:
                vectors = area_vectors(corners := part.corners)
                found.append(corners[vectors[:, Z] > _LEVEL * np.linalg.norm(vectors, axis=1)].reshape(-1, 3))
        points = np.concatenate(found)
        # The top of a bulb looks upward too. A deck that is itself under water leaves no other points.
        above = points[points[:, Z] > self._ship.deepest_draught]
        return above if len(above) else points
