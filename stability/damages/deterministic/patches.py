"""A tree over each target's plates, so that the search looks closely at a fine mesh only where it must."""

import numpy as np

from fast.contacts import COLUMNS, LIMITS
from hullgeom.solid import Faces, Floats, Mask
from stability.damages.deterministic.plates import Contacts, Plates, contacts

_BRANCHES = 8
_CELL = 0.05  # m; plates this near each other are in no particular order


def _z_order(points: Floats) -> Faces:
    """Numbers that are near each other for points that are."""
    cells = ((points - points.min(axis=0)) / _CELL).astype(np.int64)
    bits = range(int(cells.max()).bit_length())
    order = np.zeros(len(points), np.int64)
    for bit in bits:
        order |= (cells >> bit & 1) @ [1, 2] << 2 * bit
    return order


class Patches:
    """Each is a run of plates, and its first plate stands for it. The first patches are the plates themselves."""

    def __init__(self, plates: Plates) -> None:
        plates = plates.take(np.lexsort((_z_order(plates.corners[..., :2].mean(axis=1)), plates.target)))
        count = len(plates.target)
        numbers = np.arange(count)
        rank = numbers - np.searchsorted(plates.target, plates.target)
        bounds = plates.bounds
        levels = [(numbers, bounds, numbers, np.ones(count, int))]
        firsts = numbers
        tops = numbers  # the greatest patch that starts at each of `firsts`
        span = 1
        total = count
        while rank.max() >= span:
            span *= _BRANCHES
            starts = np.flatnonzero(rank[firsts] % span == 0)
            bounds = np.minimum.reduceat(bounds, starts)
            levels.append((firsts[starts], bounds, tops[starts], np.diff(starts, append=len(firsts))))
            firsts = firsts[starts]
            tops = total + np.arange(len(starts))
            total += len(starts)
        self.plate, self.bounds, self._first_part, self._parts = map(
            np.concatenate, zip(*levels, strict=True)
        )
        self.target = plates.target[self.plate]
        self.is_plate = np.arange(total) < count
        # A patch of one part stands for that part. A small target starts as its plates.
        self._same = np.arange(total)
        for _ in levels:
            self._same = np.where(self._parts == 1, self._same[self._first_part], self._same)
        self.roots = self.opened(self._same[tops], np.ones(len(tops), bool))[0]
        self._plates = plates
        self._is_known = np.zeros(count, bool)
        shape = count, COLUMNS
        self._contacts = Contacts(np.empty((count, LIMITS, COLUMNS)), np.empty(shape), np.empty(shape, bool))

    def opened(self, patches: Faces, chosen: Mask) -> tuple[Faces, Faces]:
        """With the parts of the chosen patches in their place, and where in `patches` each came from."""
        counts = np.where(chosen, self._parts[patches], 1)
        source = np.repeat(np.arange(len(patches)), counts)
        firsts = np.where(chosen, self._first_part[patches], patches) - (np.cumsum(counts) - counts)
        return self._same[firsts[source] + np.arange(len(source))], source

    def contacts(self, plates: Faces) -> Contacts:
        """Good for these plates. Most of a fine mesh is never asked for."""
        if len(new := np.unique(plates[~self._is_known[plates]])):
            for known, found in zip(self._contacts, contacts(self._plates.take(new)), strict=True):
                known[new] = found
            self._is_known[new] = True
        return self._contacts
