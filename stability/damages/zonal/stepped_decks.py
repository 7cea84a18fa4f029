"""Which levels are one deck with steps in it [C 2.3.2.3-4]."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
from manifold3d import CrossSection, OpType

from hullgeom.boundaries import distinct
from hullgeom.cache import remembered
from hullgeom.solid import Floats, Z, area_vectors
from stability.damages.zonal.zones import Zone

_HAIR = 0.01  # m, within which two levels touch in plan


def _plan(triangles: Floats) -> CrossSection:
    return CrossSection(list(np.ascontiguousarray(triangles[..., :Z])))


Plans = dict[float, CrossSection]  # for each height of a level boundary in a zone, the part that it covers


@remembered
def plans_of(zone: Zone, draught: float, tolerance: float) -> Plans:
    """Above a draught, which is the lightest.

    A level under water even then, such as a tank top, never stops a breach from below.
    """
    if not (zone.parts and (decks := [z for z in zone.decks if z > draught + tolerance])):
        return {}
    corners = np.concatenate([part.solid.corners for part in zone.parts])
    heights = corners[..., Z]
    level = corners[np.abs(heights - heights[:, [1, 2, 0]]) @ np.ones(3) <= 2 * tolerance]
    ceilings = level[area_vectors(level)[:, Z] > 0]
    found = {z: ceilings[np.abs(ceilings[:, 0, Z] - z) <= tolerance] for z in decks}
    return {z: _plan(triangles) for z, triangles in found.items() if len(triangles)}


def _is_step(lower: CrossSection, upper: CrossSection) -> bool:
    """They meet in plan, and neither lies over the other."""
    return (lower.offset(-_HAIR) ^ upper).is_empty() and not (lower.offset(_HAIR) ^ upper).is_empty()


def _levels(plans: Sequence[Plans], tolerance: float) -> list[tuple[float, CrossSection]]:
    """Of some zones together, from the lowest."""
    found = [each for own in plans for each in own.items()]
    heights = distinct((z for z, _ in found), tolerance)
    return [
        (
            height,
            CrossSection.batch_boolean(
                [plan for z, plan in found if 0 <= z - height <= tolerance], OpType.Add
            ),
        )
        for height in heights
    ]


def steps(plans: Sequence[Plans], decks: Sequence[float], tolerance: float) -> frozenset[int]:
    """The places in `decks` of those heights that lie above a deck's lowest level, up to its highest."""
    passed = set[int]()
    whole = dict[int, CrossSection]()
    for z, plan in _levels(plans, tolerance):
        place = int(np.searchsorted(decks, z - 2 * tolerance))
        lowest = next((first for first in reversed(whole) if _is_step(whole[first], plan)), place)
        whole[lowest] = whole[lowest] + plan if lowest in whole else plan
        passed.update(range(lowest + 1, place + 1))
    return frozenset(passed)


def has_steps(zones: Sequence[Zone], draught: float, tolerance: float) -> bool:
    """Whether any two levels above a draught may be one deck. A step lies in one zone, or between two."""
    plans = cache(lambda zone: plans_of(zone, draught, tolerance))
    return any(
        _is_step(lower, upper)
        for pair in (zones[first : first + 2] for first in range(len(zones)))
        for (_, lower), (_, upper) in combinations(_levels(list(map(plans, pair)), tolerance), 2)
    )
