"""Every set of spaces that some box can open, by branch and bound over the box's five limits.

All the boxes of a range touch what its least touches, and none touches what its greatest misses. The targets
between are in doubt. A range is divided at the boundary of one of them, until none is in doubt or every set that
the range could give has been found.
"""

from collections.abc import Callable
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Faces, Floats, Mask
from stability.damages.deterministic.patches import Patches
from stability.damages.deterministic.plates import Targets, least_of
from stability.damages.deterministic.ranges import Ranges, Sets

TOUCH = 1e-4  # m; a box must go further than this into a space to open it
# A sloping or curved boundary is followed to within these distances, in m:
RESOLUTION = 0.002  # in search of a set that no other contains,
LESSER_RESOLUTION = 0.05  # and of one that a known damage opens together with more.
_MOST_STRIPS = 32
_MOST_TRIED = 256  # sets in one range; one that could give more is searched finely
_NEARER = 0.8  # A patch is opened if it may lie within this share of the distance to the nearest plate.


class Boxes(NamedTuple):
    """The boxes to try."""

    least: tuple[float, ...]  # of each limit
    greatest: tuple[float, ...]
    sizes: tuple[float, float]  # the most along each of the first two axes


def _best(scores: Floats, groups: Faces) -> Faces:
    """Where each group has its greatest score. The groups are in order."""
    order = np.lexsort((-scores, groups))
    return order[np.flatnonzero(np.diff(groups, prepend=-1))]


class _Found:
    """The sets so far, each with the limits of a box that opens it."""

    def __init__(self, is_allowed: Callable[[int], bool]) -> None:
        self.boxes: dict[int, Floats] = {}
        self._is_allowed = cache(is_allowed)
        self._greatest: list[int] = []
        self._wanted: dict[tuple[int, tuple[int, ...]], float] = {}
        self._exhausted: set[tuple[int, tuple[int, ...]]] = set()

    def add(self, sets: Sets, boxes: Floats) -> None:
        for each, number in dict(zip(sets.tolist(), range(len(sets)), strict=True)).items():
            if each and each not in self.boxes and self._is_allowed(each):
                self.boxes[each] = boxes[number].copy()
                self._wanted.clear()
                if not self._is_lesser(each):
                    self._greatest = [each, *(other for other in self._greatest if other & ~each)]

    def _is_lesser(self, opened: int) -> bool:
        return any(opened & other == opened for other in self._greatest)

    def _resolution(self, opened: int, doubtful: tuple[int, ...]) -> float:
        """Adds the doubtful targets in every order. A boundary is reached only through a space that is open."""
        has_greater = not self._is_lesser(reduce(or_, doubtful, opened))
        finest = np.inf
        waiting = [opened]
        seen = {opened}
        while waiting:
            each = waiting.pop()
            if each and each not in self.boxes:
                if not self._is_allowed(each):
                    continue
                if not has_greater:
                    return LESSER_RESOLUTION
                if not self._is_lesser(each) or len(seen) > _MOST_TRIED:
                    return RESOLUTION
                finest = LESSER_RESOLUTION
            further = {each | more for more in doubtful if more & each or more.bit_count() == 1} - seen
            seen |= further
            waiting += further
        return finest

    def resolution(self, opened: int, doubtful: tuple[int, ...]) -> float:
        """To which a range must be searched. It is infinite if the range can give nothing new."""
        key = opened, doubtful
        if key in self._exhausted:
            return np.inf
        if key not in self._wanted:
            self._wanted[key] = self._resolution(opened, doubtful)
            if self._wanted[key] == np.inf:
                self._exhausted.add(key)
        return self._wanted[key]


class _Step:
    """Tries one box of each range. The patches of one target in one range are a group."""

    def __init__(self, ranges: Ranges, patches: Patches, opens: Sets, sizes: Floats) -> None:
        self._patches = patches
        self._middles = ranges.middles(sizes)
        boxes = np.stack([ranges.least, self._middles, ranges.greatest], axis=1)
        plate = patches.plate[ranges.patch]
        entered, short, slopes = patches.contacts(plate).reach(plate, boxes, ranges.owner)
        is_kept = (entered[:, 2] > 0) | ~patches.is_plate[ranges.patch]
        self._ranges = ranges = ranges.with_patches(is_kept)
        # How far the least, the middle and the greatest box enter each plate, and at most each patch.
        self._entered = entered.compress(is_kept, axis=0)
        self._is_patch = ~patches.is_plate[ranges.patch]
        self._at_most = np.full_like(self._entered, -np.inf)
        bounds = patches.bounds.take(ranges.patch[self._is_patch], axis=0)[:, None]
        self._at_most[self._is_patch] = least_of(boxes.take(ranges.owner[self._is_patch], axis=0) - bounds)
        # By how much the least box falls short of an entrance to each plate.
        self._short = np.where(entered[:, 2] > 0, short, -np.inf)[is_kept]
        self._slopes = slopes.compress(is_kept, axis=0)

        target = patches.target[ranges.patch]
        is_first = np.diff(ranges.owner * len(opens) + target, prepend=-1) != 0
        self._starts = np.flatnonzero(is_first)
        self._group = np.cumsum(is_first) - 1
        self._owners = ranges.owner[self._starts]
        self._opens = opens[target[self._starts]]
        self._by = np.maximum.reduceat(self._entered, self._starts)
        is_doubtful = (self._by[:, 0] <= TOUCH) & self._in_group((self._short >= -TOUCH) | self._is_patch)
        self._opened = self._with(ranges.opened, ~is_doubtful & (self._by[:, 1] > 0))
        self._is_doubtful = is_doubtful & (self._opens & ~self._opened[self._owners]).astype(bool)

    def _in_group(self, chosen: Mask) -> Mask:
        return np.logical_or.reduceat(chosen, self._starts)

    def _in_range(self, owners: Faces) -> Mask:
        return np.bincount(owners, minlength=len(self._middles)) > 0

    def _with(self, opened: Sets, groups: Mask) -> Sets:
        opened = opened.copy()
        np.bitwise_or.at(opened, self._owners[groups], self._opens[groups])
        return opened

    def tried(self) -> tuple[Sets, Floats]:
        """What the middle boxes open. One that only grazes a target proves nothing, as rounding decides."""
        is_in = self._is_doubtful & (self._by[:, 1] > TOUCH)
        is_near = (self._by[:, 1] > 0) | self._in_group(self._at_most[:, 1] > 0)
        is_clear = ~self._in_range(self._owners[self._is_doubtful & is_near & ~is_in])
        return self._with(self._opened, is_in)[is_clear], self._middles[is_clear]

    def _resolutions(self, found: _Found) -> Floats:
        owners = self._owners[self._is_doubtful]
        listed = self._opens[self._is_doubtful].tolist()
        starts = np.flatnonzero(np.diff(owners, prepend=-1, append=len(self._middles)))
        doubtful = map(tuple, map(listed.__getitem__, map(slice, starts.tolist(), starts[1:].tolist())))
        owners = owners[starts[:-1]]
        resolutions = np.full(len(self._middles), np.inf)
        resolutions[owners] = list(map(found.resolution, self._opened[owners].tolist(), doubtful))
        return resolutions

    def further(self, found: _Found) -> Ranges:
        """The ranges that are not yet done with: with patches opened if they must be, and otherwise divided."""
        ranges = self._ranges._replace(opened=self._opened)
        group = self._group
        short = self._short
        nearness = self._entered[:, 0]
        resolution = self._resolutions(found)[ranges.owner]
        is_live = self._is_doubtful[group] & (resolution < np.inf)
        widths = ranges.greatest - ranges.least
        spreads = self._slopes * widths.take(ranges.owner, axis=0)
        spread = spreads @ np.ones(widths.shape[1])
        is_square = (spread + least_of(-spreads) < TOUCH / 2) & (spread > 0)
        is_settled = self._in_group(~is_square & (nearness > -resolution) & (short > -np.inf))
        is_open = is_live & np.where(is_square, short >= -TOUCH, (short > resolution) & ~is_settled[group])

        nearest = np.maximum.reduceat(np.where(is_open, nearness, -np.inf), self._starts)[group]
        is_unsure = (self._at_most > 0) & (self._by <= TOUCH)[group]
        is_coarse = is_live & ((self._at_most[:, 0] > nearest * _NEARER) | is_unsure.any(axis=1))
        waits = self._in_range(ranges.owner[is_coarse])
        is_waiting = is_live & waits[ranges.owner]
        parts, source = self._patches.opened(ranges.patch[is_waiting], is_coarse[is_waiting])
        closer = ranges._replace(owner=ranges.owner[is_waiting][source], patch=parts).take(waits)

        # Each target's nearest plate; and of those, a square one that divides the range most evenly.
        choices = np.flatnonzero(is_open & ~is_waiting & (nearness == nearest))
        evenness = np.minimum(short, spread - short)[choices] + 1e4 * is_square[choices]
        choices = choices[_best(evenness, ranges.owner[choices])]
        owners = ranges.owner[choices]
        limit = spreads[choices].argmax(axis=1)
        slope = self._slopes[choices, limit]
        along = np.where(is_square[choices], short[choices] / slope, widths[owners, limit] / 2)
        gap = np.where(is_square[choices], 2 * TOUCH / slope, 0.0)
        chosen = ranges.with_patches(is_live).take(self._in_range(owners))
        return Ranges.joined([closer, chosen.divided(limit, ranges.least[owners, limit] + along, gap)])


def _first_ranges(patches: Patches, boxes: Boxes) -> Ranges:
    """Strips of about a box's length, by where it starts. They only save time."""
    start = boxes.least[0]
    stop = boxes.greatest[0]
    count = int(np.clip((stop - start) / boxes.sizes[0], 1, _MOST_STRIPS))
    ends = np.linspace(start, stop, count + 1)
    least = np.tile(boxes.least, (count, 1))
    greatest = np.tile(boxes.greatest, (count, 1))
    least[:, 0] = ends[:-1]
    greatest[:, 0] = ends[1:]
    owner = np.arange(count).repeat(len(patches.roots))
    return Ranges(least, greatest, np.zeros(count, dtype=object), owner, np.tile(patches.roots, count))


def opened_sets(targets: Targets, boxes: Boxes, is_allowed: Callable[[int], bool]) -> dict[int, Floats]:
    """Each set, with the limits of a box that opens it. What contains a forbidden set must be forbidden too."""
    plates = targets.plates.within(np.array(boxes.greatest))
    if not len(plates.target):
        return {}
    patches = Patches(plates)
    opens = np.array(targets.opens, dtype=object)
    sizes = np.array(boxes.sizes)
    found = _Found(is_allowed)
    ranges = _first_ranges(patches, boxes)
    # Breadth first, so that a set is found where that is easy before it is sought where it is hard.
    while len((ranges := ranges.narrowed(sizes, patches.bounds)).patch):
        further = []
        for batch in ranges.batches():
            step = _Step(batch, patches, opens, sizes)
            found.add(*step.tried())
            further.append(step.further(found))
        ranges = Ranges.joined(further)
    return found.boxes
