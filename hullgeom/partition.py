"""Cut a hull into spaces, and find where they overlap, leave a gap, or have traded volume with each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_
from typing import NamedTuple

import numpy as np

from hullgeom.repair.mesh import components, groups
from hullgeom.solid import EVERYWHERE, Box, Interval, Mask, Solid, X

# A share of the hull's volume that can only be rounding.
_NEGLIGIBLE = 1e-7
# What cutting leaves between faces that lie on each other: in m, and as a share of the hull's volume.
_ROUNDING = 1e-10
_NO_VOLUME = 1e-12
# A face that a cut keeps costs several times as much as one that it drops. So a half is cut out only if it has
# at most this share of its source's vertices, and the source has more than a few.
_WORTH_CUTTING = 0.15
_FEW_VERTICES = 2000
_SHORTEST_HALF = 0.1  # m


@dataclass(frozen=True, eq=False)
class Region:
    """A space before the hull cuts it. Regions have few faces and no shell, so they combine quickly and cleanly."""

    box: Box
    shape: Solid | None = None  # None fills the box
    without: frozenset["Region"] = frozenset()

    @cached_property
    def solid(self) -> Solid:
        if self.shape is None and all(low < high for low, high in self.box):
            return Solid.from_box(self.box)
        return self.shape or Solid.union([])

    def less(self, others: Sequence["Region"]) -> "Region":
        near = [other for other in others if _meet(self.box, other.box)]
        if not near:
            return self
        shape = self.solid - Solid.union(other.solid for other in near)
        return Region(self.box, shape, self.without | frozenset(near))


def _meet(first: Box, second: Box) -> bool:
    a, b, c = first
    x, y, z = second
    return a[0] < x[1] and x[0] < a[1] and b[0] < y[1] and y[0] < b[1] and c[0] < z[1] and z[0] < c[1]


def _common(first: Box, second: Box) -> Box:
    x, y, z = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in zip(first, second, strict=True))
    return x, y, z


def _halves_round(wanted: Interval, whole: Interval) -> Iterator[Interval]:
    """Ever shorter lengths that hold what is wanted of the whole."""
    low, high = whole
    aft = max(wanted[0], low)
    forward = min(wanted[1], high)
    while aft < forward:
        # The halves overlap, so a short space never straddles them. The odd share misses frames.
        reach = 0.6137 * (high - low)
        if reach < _SHORTEST_HALF:
            return
        if forward <= low + reach:
            high = low + reach
        elif aft >= high - reach:
            low = high - reach
        else:
            return
        yield low, high


class Cutter:
    """Cuts regions out of one hull. Spaces share their ends, so each length of hull is cut out only once."""

    def __init__(self, hull: Solid) -> None:
        self.hull = hull
        self._lengths: dict[Interval, Solid] = {EVERYWHERE: hull}
        self._stations = np.sort(hull.vertices[:, X])
        (stern, bow), sides, (bottom, top) = hull.bounds
        reach = max(map(abs, sides)) + 1
        # Clear of the hull all round, and its own mirror image.
        self.room: Box = ((stern - 1, bow + 1), (-reach, reach), (bottom - 1, top + 1))

    def region(self, box: Box | None = None, solids: Sequence[Solid] = ()) -> Region:
        """What lies inside the box and every one of the solids. A limit at the hull's edge is no limit."""
        slack = self.hull.tolerance
        x, y, z = (
            (low if low > own[0] + slack else room[0], high if high < own[1] - slack else room[1])
            for (low, high), own, room in zip(box or self.room, self.hull.bounds, self.room, strict=True)
        )
        if not solids:
            return Region((x, y, z))
        shape = reduce(and_, solids).within((x, y, z))
        return Region((x, y, z) if shape.is_empty else shape.bounds, shape)

    def _length(self, wanted: Interval) -> Solid:
        """Halves of halves are kept too, so that no cut goes through much more hull than it needs."""
        if wanted not in self._lengths:
            source = self.hull
            held = len(self._stations)
            for half in _halves_round(wanted, self.hull.bounds[X]):
                if held < _FEW_VERTICES:
                    break
                first, last = self._stations.searchsorted(half).tolist()
                if last - first <= _WORTH_CUTTING * held:
                    if half not in self._lengths:
                        self._lengths[half] = source.between(X, *half)
                    source = self._lengths[half]
                    held = last - first
            self._lengths[wanted] = source.between(X, *wanted)
        return self._lengths[wanted]

    def cut(self, region: Region) -> Solid:
        x, y, z = region.box
        if region.shape is None:
            return self._length(x).within((EVERYWHERE, y, z))
        # A little longer than the shape, so that the shape alone makes its ends.
        return self._length((math.floor(x[0] - 0.1) - 0.0137, math.ceil(x[1] + 0.1) + 0.0137)) & region.shape


def is_negligible(volume: float, hull: Solid) -> bool:
    return volume <= _NEGLIGIBLE * hull.volume


def overlaps(
    cutter: Cutter, regions: Sequence[Region], spaces: Sequence[Solid]
) -> Iterator[tuple[int, int, Solid]]:
    """Each pair of spaces that share some volume, with the shared solid. Each space is its region, cut."""
    hull = cutter.hull
    bounds = np.array([space.bounds for space in spaces])
    for first, own in enumerate(bounds):
        later = bounds[first + 1 :]
        shared = np.minimum(own[:, 1], later[..., 1]) - np.maximum(own[:, 0], later[..., 0])
        for second in (first + 1 + np.flatnonzero((shared > hull.tolerance).all(axis=1))).tolist():
            one = regions[first]
            other = regions[second]
            if one in other.without or other in one.without:
                continue
            both = Region(_common(one.box, other.box), one.solid & other.solid)
            if not is_negligible(both.solid.volume, hull):
                common = cutter.cut(both)
                if not is_negligible(common.volume, hull):
                    yield first, second, common


def remainder(hull: Solid, spaces: Sequence[Solid]) -> list[Solid]:
    """The pieces of the hull outside every one of the shapes, greatest first."""
    pieces = (hull - Solid.union(spaces)).pieces()
    return sorted((p for p in pieces if not is_negligible(p.volume, hull)), key=lambda p: -p.volume)


class Exchanges(NamedTuple):
    """The spaces that differ, by number."""

    groups: list[list[int]]  # each fills, taken together, just what it did before
    others: list[int]  # of which that could not be shown


def _boxes_meet(these: Sequence[Solid], those: Sequence[Solid]) -> Mask:
    one = np.array([each.bounds for each in these])[:, None]
    other = np.array([each.bounds for each in those])
    shared = np.minimum(one[..., 1], other[..., 1]) - np.maximum(one[..., 0], other[..., 0])
    return np.asarray((shared > _ROUNDING).all(axis=-1))


def _trades(before: Sequence[Solid], after: Sequence[Solid], least: float) -> Iterator[tuple[int, int]]:
    """Pairs of which the first may have given volume to the second. A pair too many does no harm."""
    is_alone = _boxes_meet(after, after).sum(axis=1) == 1  # in its box, so that boxes tell enough
    for giver, taker in np.argwhere(_boxes_meet(before, after)).tolist():
        are_boxes = is_alone[giver] and is_alone[taker]
        if giver != taker and (are_boxes or (before[giver] & after[taker]).volume > least):
            yield giver, taker


def find_exchanges(before: Sequence[Solid], after: Sequence[Solid], hull: Solid) -> Exchanges:
    """Each list fills the hull without overlapping, so what one space loses, others that changed must gain."""
    changed = [n for n, (old, new) in enumerate(zip(before, after, strict=True)) if old is not new]
    found = Exchanges([], [])
    least = _NO_VOLUME * hull.volume
    if not changed:
        return found
    trades = list(_trades([before[n] for n in changed], [after[n] for n in changed], least))
    for members in groups(components(len(changed), *np.array(trades, np.int64).reshape(-1, 2).T)):
        group = [changed[member] for member in members]
        # A ship may have a gap or an overlap too small to be refused.
        if abs(sum(after[n].volume - before[n].volume for n in group)) <= least:
            found.groups.append(group)
        else:
            found.others.extend(group)
    return found
