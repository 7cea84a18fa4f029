"""Signs that a hull's solid is not the ship that its user meant."""

from collections.abc import Iterator

import numpy as np

from hullgeom.basins import find_basins
from hullgeom.repair.log import figure
from hullgeom.solid import Solid, describe_box

_ROUNDING = 0.001  # m, of a height as it is typed
_THINNEST = 0.04  # of its least dimension; a box is over 0.3, and a semi-submersible over 0.1


def unreached_top(key: str, top: float, highest: float, open_top: float | None = None) -> Iterator[str]:
    """A limit only cuts, but is easily taken to carry the sides up."""
    if top > highest + _ROUNDING:
        yield (
            f"{key} = {top:g} has no effect: it ends at z = {round(highest, 3) + 0.0:g}, and is never carried "
            "higher. If the watertight deck is higher, give a shape that reaches it."
        )
    elif open_top is not None and top > open_top + _ROUNDING:
        yield (
            f"{key} = {top:g} cuts only part of it: its sides end as low as z = {round(open_top, 3) + 0.0:g}, and "
            "are never carried higher. If the watertight deck is higher, give a shape that reaches it."
        )


def _dry_spaces(solid: Solid) -> Iterator[str]:
    if basins := find_basins(solid):
        which = "a well or hollow" if len(basins) == 1 else f"{len(basins)} wells or hollows, the largest"
        yield (
            f"the sea cannot reach {figure(sum(each.volume for each in basins))} m³ in {which} at "
            f"{describe_box(basins[0].bounds)}, unless it comes over a rim. That space is counted as sea all the "
            "same, and gives no buoyancy. If it is dry and watertight, close it in the hull's shape."
        )


def _plating_alone(solid: Solid) -> Iterator[str]:
    """Where a scupper or an open end lets the sea in, there is no well to give such a hull away."""
    thickness = 2 * solid.volume / solid.body.surface_area()
    if thickness < _THINNEST * np.ptp(solid.bounds, axis=1).min():
        yield (
            f"it is only {thickness:.2g} m thick on average, as if it were plating with the sea on both sides. "
            f"Only those {figure(solid.volume)} m³ float. If it is a hull, give its outer surface alone."
        )


def buoyancy_doubts(solid: Solid) -> list[str]:
    """Of what is counted as sea."""
    return [*_dry_spaces(solid), *_plating_alone(solid)]
