"""Cut a hull into spaces, and find where they overlap or leave a gap."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullgeom.solid import EVERYWHERE, Box, Interval, Solid, X, Y, Z

# A share of the hull's volume that can only be rounding.
_NEGLIGIBLE = 1e-7


class Cutter:
    """Cuts boxes out of one hull. Spaces share their ends, so each length of hull is cut out only once."""

    def __init__(self, hull: Solid) -> None:
        self.hull = hull
        self._lengths: dict[Interval, Solid] = {EVERYWHERE: hull}

    def _length(self, wanted: Interval) -> Solid:
        """Halves of halves are kept too, so that no cut goes through much more hull than it needs."""
        (low, high), source = self.hull.bounds[X], self.hull
        while wanted not in self._lengths:
            # The halves overlap, so a short space never straddles them. The odd share misses frames.
            reach = 0.6137 * (high - low)
            halves = [(low, low + reach), (high - reach, high)]
            inside = (max(wanted[0], self.hull.bounds[X][0]), min(wanted[1], self.hull.bounds[X][1]))
            fitting = [half for half in halves if half[0] <= inside[0] < inside[1] <= half[1]]
            if not fitting or source.body.num_tri() < 20_000:
                self._lengths[wanted] = source.between(X, *wanted)
                continue
            low, high = fitting[0]
            if (low, high) not in self._lengths:
                self._lengths[low, high] = source.between(X, low, high)
            source = self._lengths[low, high]
        return self._lengths[wanted]

    def cut(self, box: Box) -> Solid:
        return self._length(box[X]).within((EVERYWHERE, box[Y], box[Z]))


def is_negligible(volume: float, hull: Solid) -> bool:
    return volume <= _NEGLIGIBLE * hull.volume


def overlaps(hull: Solid, spaces: Sequence[Solid]) -> Iterator[tuple[int, int, Solid]]:
    """Each pair of spaces that share some volume, with the shared solid."""
    bounds = np.array([space.bounds for space in spaces])
    for first, own in enumerate(bounds):
        later = bounds[first + 1 :]
        shared = np.minimum(own[:, 1], later[..., 1]) - np.maximum(own[:, 0], later[..., 0])
        for second in (first + 1 + np.flatnonzero((shared > hull.tolerance).all(axis=1))).tolist():
            common = spaces[first] & spaces[second]
            if not is_negligible(common.volume, hull):
                yield first, second, common


def remainder(hull: Solid, spaces: Sequence[Solid]) -> list[Solid]:
    """The pieces of the hull outside every one of the shapes, greatest first."""
    pieces = (hull - Solid.union(spaces)).pieces()
    return sorted((p for p in pieces if not is_negligible(p.volume, hull)), key=lambda p: -p.volume)
