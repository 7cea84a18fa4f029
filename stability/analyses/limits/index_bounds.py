"""Whether a ship passes at some KG, from as few floodings as will settle it.

A flooding that is not solved has an s between 0 and 1, which bounds each index. Those of highest weight are
solved until the bounds lie on one side of what is required.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hullgeom.solid import Floats
from stability.analyses.assessment.worst import TIE
from stability.damages.zonal.breaches import SIDES, Breach
from stability.damages.zonal.damage_sets import DamageSet

_LEAST_HOPE = 0.01  # so that a case which seems lost still has its turn


class DraughtCases:
    """The cases of one draught, and each s found so far at each step of KG."""

    def __init__(self, breaches: Sequence[Breach], extents: Sequence[DamageSet]) -> None:
        numbers = {extent: number for number, extent in enumerate(extents)}
        self._extents = np.array([numbers[extent] for each in breaches for extent in each.extents])
        counts = [len(breach.extents) for breach in breaches]
        self._starts = np.cumsum([0, *counts[:-1]])
        self._owners = np.repeat(np.arange(len(counts)), counts)
        self._weights = np.array([breach.p * breach.v / len(SIDES) for breach in breaches])
        self._count = len(extents)
        self._found: dict[int, Floats] = {}

    def found(self, step: int) -> Floats:
        """s of each damage, NaN where it has not been solved. The caller fills it in."""
        return self._found.setdefault(step, np.full(self._count, np.nan))

    def _hopes(self, step: int) -> Floats:
        """Each case's s as it was at the nearest KGs. It only orders the work, and is never part of a bound."""
        guess = np.ones(self._count)
        for other in sorted(self._found, key=lambda other: -abs(other - step)):
            guess = np.where(np.isnan(self._found[other]), guess, self._found[other])
        return np.maximum(np.minimum.reduceat(guess[self._extents], self._starts), _LEAST_HOPE)

    def bounds(self, step: int, presume: bool) -> "Bounds":
        """With `presume`, an s is taken to lie between those found at a higher and at a lower KG."""
        low = np.zeros(self._count)
        high = np.ones(self._count)
        for other, values in self._found.items() if presume else ():
            low, high = (np.fmax(low, values), high) if other > step else (low, np.fmin(high, values))
        own = self.found(step)
        is_contradicted = low > high + TIE
        low = np.where(is_contradicted, 0.0, np.minimum(low, high))
        high = np.where(is_contradicted, 1.0, high)
        low, high = (np.where(np.isnan(own), bound, own)[self._extents] for bound in (low, high))
        least, most = (np.minimum.reduceat(bound, self._starts) for bound in (low, high))
        is_open = low < np.minimum(high, most[self._owners])
        cases = self._owners[is_open]
        # A trial in full is expected to pass, which only the cases that survive can show.
        hopes = 1.0 if presume else self._hopes(step)[cases]
        return Bounds(self._weights * least, self._weights * most, self._extents[is_open], cases, hopes)


class Bounds:
    """The least and the most that a partial index can be, and the damages that could narrow them."""

    def __init__(
        self,
        first: Floats,
        second: Floats,
        damages: NDArray[np.int64],
        cases: NDArray[np.int64],
        hopes: Floats | float,
    ) -> None:
        # A case with a negative p has its bounds the other way round.
        self.low = float(np.minimum(first, second).sum())
        self.high = float(np.maximum(first, second).sum())
        self.damages = damages
        self.worth: Floats = hopes * abs(second - first)[cases] / np.bincount(cases)[cases]


def highest_weight(
    bounds: dict[str, Bounds], weights: dict[str, float], gap: float, least: int
) -> dict[str, list[int]]:
    """For each draught, the damages to solve next: enough to close `gap`, if all goes one way."""
    worth = np.concatenate([weights[level] * each.worth for level, each in bounds.items()])
    ordered = np.sort(worth)[::-1]
    threshold = ordered[min(max(int(np.searchsorted(np.cumsum(ordered), gap)), least), len(ordered) - 1)]
    return {
        level: np.unique(each.damages[weights[level] * each.worth >= threshold]).tolist()
        for level, each in bounds.items()
    }
