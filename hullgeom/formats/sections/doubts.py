"""How much a hull's volume would differ with fair curves through the same offsets."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from hullgeom.repair.log import Repair
from hullgeom.solid import Floats, X, Y, Z


def _fair_integral(at: Floats, values: Floats) -> Floats:
    """Along the last axis, under a smooth curve that never overshoots its points."""
    if len(at) == 2 or not np.ptp(values):
        return np.asarray(np.trapezoid(values, at))
    from scipy.interpolate import PchipInterpolator

    order = at.argsort()
    return np.asarray(PchipInterpolator(at[order], values[..., order], axis=-1).integrate(at[0], at[-1]))


def _difference(fair: float, straight: float) -> tuple[Repair, ...]:
    if abs(fair - straight) <= 1e-4 * straight:
        return ()
    return (Repair("the offsets were joined by straight lines, not fair curves", abs(fair - straight)),)


def grid_straightness(x: Floats, z: Floats, y: Floats) -> tuple[Repair, ...]:
    """For half-breadths y at rising x and z."""
    fair, straight = _fair_integral(x, _fair_integral(z, y)), np.trapezoid(np.trapezoid(y, z), x)
    return _difference(2 * float(fair), 2 * float(straight))


def _fair_area(half: Floats) -> float:
    """Each stretch that only rises or only falls is faired alone, so a flat bottom or a deck stays flat."""
    half = half[np.append(True, np.diff(half, axis=0).any(axis=1))]
    ways = np.sign(np.diff(half[:, Z]))
    ends = [0, *(np.flatnonzero(np.diff(ways)) + 1), len(ways)]
    stretches = (half[start : end + 1] for start, end in pairwise(ends) if ways[start:end].any())
    return abs(sum(float(_fair_integral(each[:, Z], np.abs(each[:, Y]))) for each in stretches))


def sections_straightness(halves: Sequence[Floats], volume: float) -> tuple[Repair, ...]:
    """For half sections, and the volume of the whole hull that was lofted through them."""
    x, areas = np.array(sorted((half[0, X], _fair_area(half)) for half in halves)).T
    return _difference(2 * float(_fair_integral(x, areas)), volume)
