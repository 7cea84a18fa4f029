"""The lists of [loads], which give values along the ship."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullgeom.solid import X
from stability.errors import InputError, cause_of
from stability.message import Message, joined
from stability.model.sections.loads import DeckAtSideSpec, MomentsSpec
from stability.model.ship import Ship

_OVERHANG = 0.1  # of the hull's length


def coordinate(ship: Ship, place: str, given: float | str, axis: str) -> float:
    """In metres, from a number, a frame or a plane's name."""
    try:
        return ship.coordinates.value(given, axis)
    except InputError as error:
        raise ship.error(joined(": ", place, cause_of(error))) from error


def stations(ship: Ship, key: str, entries: Sequence[MomentsSpec | DeckAtSideSpec]) -> list[float]:
    """The entries' x, which must lie on the ship and run forward."""
    stern, bow = ship.hull.solid.bounds[X]
    found = list[float]()
    slack = _OVERHANG * (bow - stern)
    for number, entry in enumerate(entries, 1):
        place = f"loads.{key}, entry {number}"
        x = coordinate(ship, place, entry.x, "x")
        if not stern - slack <= x <= bow + slack:
            raise ship.error(Message("loads.off_hull", place=place, x=x, stern=stern, bow=bow))
        if found and x <= found[-1]:
            raise ship.error(Message("loads.out_of_order", place=place, x=x, last=found[-1]))
        found.append(x)
    return found


@dataclass(frozen=True)
class MomentCurves:
    """The greatest and least moments that the user gives."""

    x: Sequence[float]
    entries: Sequence[MomentsSpec]

    def at(self, x: float) -> tuple[float, float] | None:
        """None beyond the first and last entries: a moment is never extrapolated."""
        if not self.x or not self.x[0] - 1e-6 <= x <= self.x[-1] + 1e-6:
            return None
        greatest, least = zip(*((each.max, each.min) for each in self.entries), strict=True)
        return float(np.interp(x, self.x, greatest)), float(np.interp(x, self.x, least))


def moment_curves(ship: Ship, key: str) -> MomentCurves:
    entries = getattr(ship.spec.loads, key)
    return MomentCurves(stations(ship, key, entries), entries)
