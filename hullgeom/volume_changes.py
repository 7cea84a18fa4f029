"""Which spaces have only traded volume with each other, between two partitions of one hull."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.solid import Solid

# What cutting leaves between faces that lie on each other: in m, and as a share of the hull's volume.
_ROUNDING = 1e-10
_NO_VOLUME = 1e-12


class Exchanges(NamedTuple):
    """The spaces that differ, by number."""

    groups: list[list[int]]  # each fills, taken together, just what it did before
    others: list[int]  # of which that could not be shown


def _boxes_meet(these: Sequence[Solid], those: Sequence[Solid]) -> NDArray[np.bool_]:
    one, other = np.array([each.bounds for each in these])[:, None], np.array([each.bounds for each in those])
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
    found, least = Exchanges([], []), _NO_VOLUME * hull.volume
    if not changed:
        return found
    group_of = {number: frozenset([number]) for number in changed}
    for giver, taker in _trades([before[n] for n in changed], [after[n] for n in changed], least):
        joined = group_of[changed[giver]] | group_of[changed[taker]]
        group_of |= dict.fromkeys(joined, joined)
    for group in map(sorted, set(group_of.values())):
        # A ship may have a gap or an overlap too small to be refused.
        if abs(sum(after[n].volume - before[n].volume for n in group)) <= least:
            found.groups.append(group)
        else:
            found.others.extend(group)
    return found
