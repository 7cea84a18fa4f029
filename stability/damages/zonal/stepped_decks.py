"""Which levels are one deck with steps in it [C 2.3.2.3-4]."""

from collections.abc import Sequence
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


@remembered
def _plans(zone: Zone, tolerance: float) -> dict[float, CrossSection]:
    """For each height of a level boundary in the zone, the part of the plan that it covers."""
    corners = np.concatenate([part.solid.corners for part in zone.parts])
    heights = corners[..., Z]
    is_ceiling = (np.ptp(heights, axis=1) <= tolerance) & (area_vectors(corners)[:, Z] > 0)
    found = {z: corners[is_ceiling & (np.abs(heights[:, 0] - z) <= tolerance)] for z in zone.decks}
    return {z: _plan(triangles) for z, triangles in found.items() if len(triangles)}


def _is_step(lower: CrossSection, upper: CrossSection) -> bool:
    """They meet in plan, and neither lies over the other."""
    return (lower.offset(-_HAIR) ^ upper).is_empty() and not (lower.offset(_HAIR) ^ upper).is_empty()


def _levels(zones: Sequence[Zone], draught: float, tolerance: float) -> list[tuple[float, CrossSection]]:
    """Those above the waterline, from the lowest."""
    found = [each for zone in zones if zone.parts for each in _plans(zone, tolerance).items()]
    heights = distinct((z for z, _ in found if z > draught + tolerance), tolerance)
    return [
        (
            height,
            CrossSection.batch_boolean(
                [plan for z, plan in found if 0 <= z - height <= tolerance], OpType.Add
            ),
        )
        for height in heights
    ]


def steps(zones: Sequence[Zone], decks: Sequence[float], draught: float, tolerance: float) -> frozenset[int]:
    """The places in `decks` of those heights that lie above a deck's lowest level, up to its highest.

    `draught` is the lightest. A level under water even then, such as a tank top, never stops a breach from below.
    """
    passed = set[int]()
    whole = dict[int, CrossSection]()
    for z, plan in _levels(zones, draught, tolerance):
        place = int(np.searchsorted(decks, z - 2 * tolerance))
        lowest = next((first for first in reversed(whole) if _is_step(whole[first], plan)), place)
        whole[lowest] = whole[lowest] + plan if lowest in whole else plan
        passed.update(range(lowest + 1, place + 1))
    return frozenset(passed)


def has_steps(zones: Sequence[Zone], draught: float, tolerance: float) -> bool:
    """Whether any two levels above a draught may be one deck. A step lies in one zone, or between two."""
    return any(
        _is_step(lower, upper)
        for pair in (zones[first : first + 2] for first in range(len(zones)))
        for (_, lower), (_, upper) in combinations(_levels(pair, draught, tolerance), 2)
    )
