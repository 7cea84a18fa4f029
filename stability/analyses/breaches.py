"""Every damage that the rule counts, with its probability and the spaces that it may open."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from hullgeom.boundaries import distinct
from hullgeom.solid import Z
from stability.analyses.barriers import Barrier, Side
from stability.analyses.zones import Zone
from stability.model.ship import Ship
from stability.rules import probability

SIDES = {"port": 1, "starboard": -1}
# A p_i this small is the rounding left from four terms that cancel.
_ZERO = 1e-14

# A set of compartments, as one bit for each: sets are united and compared by the hundred thousand.
Spaces = int


class Breach(NamedTuple):
    """One side, run of zones, barrier and height, at one draught."""

    condition: str
    side: str
    first: int
    last: int
    b: float
    height: float | None  # None is without limit
    p: float
    v: float
    extents: tuple[Spaces, ...]  # what it opens down to the baseline, then down to each deck under water


def members(spaces: Spaces) -> tuple[int, ...]:
    numbers = []
    while spaces:
        lowest = spaces & -spaces
        numbers.append(lowest.bit_length() - 1)
        spaces ^= lowest
    return tuple(numbers)


def _layers(
    barriers: Sequence[Barrier], decks: Sequence[float], tolerance: float
) -> list[tuple[float, list[Spaces]]]:
    """For each barrier that spares something, its b and the spaces opened between each deck and the next."""
    layers, result = [0] * (len(decks) + 1), list[tuple[float, list[Spaces]]]()
    for b, cells in barriers:
        for cell in cells:
            low, high = cell.solid.bounds[Z]
            first = bisect_right(decks, low + tolerance)
            for layer in range(first, max(first, bisect_left(decks, high - tolerance)) + 1):
                layers[layer] |= 1 << cell.space
        if result and result[-1][1] == layers:
            result.pop()
        result.append((b, layers.copy()))
    return result


def _heights(
    layers: Sequence[Spaces], decks: Sequence[float], draught: float, tolerance: float
) -> list[tuple[float | None, float, tuple[Spaces, ...]]]:
    """Each height that a breach may stop at, with its share v and its extents [2.3.2.3-4, -5]."""
    submerged = bisect_left(decks, draught - tolerance)
    # From each lower limit up to the layer that holds the waterline.
    reaches = list(accumulate(reversed(layers[: submerged + 1]), or_))[::-1]
    heights, below, above = list[tuple[float | None, float, tuple[Spaces, ...]]](), 0.0, 0
    for layer in range(submerged, len(layers)):
        above |= layers[layer]
        v = probability.v_below(decks[layer], draught) if layer < len(decks) else 1.0
        if layer < len(decks) and decks[layer] <= draught + tolerance:
            continue
        extents = tuple(dict.fromkeys([reach | above for reach in reaches]))
        share = v - below + (heights.pop()[1] if heights and heights[-1][2] == extents else 0.0)
        heights.append((decks[layer] if layer < len(decks) else None, share, extents))
        if (below := v) >= 1.0:
            break
    return heights


def find_breaches(ship: Ship, zones: Sequence[Zone], draughts: dict[str, float]) -> Iterator[Breach]:
    """The breaches of both sides at each of the named draughts."""
    (aft, forward), tolerance = ship.terminals, ship.hull.solid.tolerance
    density = probability.length_density(forward - aft)
    limits = [*((zone.aft - aft) / (forward - aft) for zone in zones), 1.0]
    groups = [
        (first, first + extra)
        for extra in range(len(zones))
        for first in range(len(zones) - extra)
        if probability.can_be_opened(density, limits, first, first + extra)
    ]
    for name, sign in SIDES.items():
        side = Side(ship, zones, sign)
        for first, last in groups:
            decks = distinct((z for zone in zones[first : last + 1] for z in zone.decks), tolerance)
            shallower = 0.0
            for b, layers in _layers(side.barriers(first, last), decks, tolerance):
                within = probability.p_of_group(density, limits, first, last, b / ship.breadth)
                if math.isclose(within, shallower, rel_tol=0, abs_tol=_ZERO):
                    continue
                p, shallower = within - shallower, within
                for condition, draught in draughts.items():
                    for height, v, extents in _heights(layers, decks, draught, tolerance):
                        yield Breach(condition, name, first, last, b, height, p, v, extents)
