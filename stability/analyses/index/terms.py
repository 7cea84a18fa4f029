"""The cases of the index as arrays: which distinct damages each one has, and which of them gives it its s."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats
from stability.analyses.assessment.worst import TIE
from stability.damages.zonal.breaches import SIDES, Breach
from stability.damages.zonal.damage_sets import DamageSet
from stability.model.ship import Ship
from stability.rules.solas.required import WEIGHTS

Key = tuple[str, DamageSet]  # a condition's name, and what a breach destroys


class Terms:
    """Each breach in each set of trims is a case. The distinct damages are numbered as the cases come to them."""

    def __init__(self, ship: Ship, breaches: Sequence[Breach]) -> None:
        self.breaches = breaches
        # Of each set of trims, the name of its condition at each draught.
        self.names = [
            {level: each.name for level, each in group.items()} for group in ship.condition_sets.values()
        ]
        numbers: dict[Key, int] = {}
        flat = [
            numbers.setdefault((names[breach.condition], extent), len(numbers))
            for names in self.names
            for breach in breaches
            for extent in breach.extents
        ]
        self.keys = list(numbers)
        counts = np.array([len(breach.extents) for breach in breaches] * len(self.names), np.int64)[:, None]
        places = counts.cumsum()[:, None] - counts + np.minimum(np.arange(counts.max(initial=1)), counts - 1)
        # A row for each case, filled out with its last extent.
        self.extents: Integers = np.array(flat, np.int64)[places]

    @cached_property
    def _shares(self) -> tuple[Floats, dict[str, Integers]]:
        """p·v of each breach, and which are at each draught."""
        levels = np.array([breach.condition for breach in self.breaches])
        shares = np.array([breach.p * breach.v for breach in self.breaches])
        return shares, {level: np.flatnonzero(levels == level) for level in WEIGHTS}

    def governing(self, s: Floats) -> Integers:
        """For each case, the extent that gives it its s. On a tie, the greatest. `s` is that of each damage."""
        worst = self.extents[:, 0]
        for lesser in self.extents.T[1:]:
            worst = np.where(s[lesser] < s[worst] - TIE, lesser, worst)
        return worst

    def partial_indices(self, s: Floats) -> Iterator[dict[str, float]]:
        """Of each set of trims, at each draught."""
        shares, levels = self._shares
        for own in s[self.governing(s)].reshape(len(self.names), -1):
            yield {level: math.fsum((shares * own)[at].tolist()) / len(SIDES) for level, at in levels.items()}
