"""What must be said of a hull whose file gives only sections of its sides."""

from collections.abc import Sequence

import numpy as np

from hullgeom.formats.sections.lofting import section_area, to_centreline
from hullgeom.formats.surface import Surface
from hullgeom.repair.log import Repair
from hullgeom.solid import Floats, Solid, X, Y, Z


def _deck_edges(halves: Sequence[Floats]) -> list[float]:
    """z of the top of each section that does not close on the centreline."""
    tops = [max(half[0], half[-1], key=lambda point: (point[Z], abs(point[Y]))) for half in halves]
    return [float(top[Z]) for top in tops if top[Y]]


def blunt_end(halves: Sequence[Floats]) -> tuple[str, ...]:
    """A table has no end mark. One that lost its last rows ends at a section that is too full."""
    areas = [abs(section_area(to_centreline(half))) for half in halves]
    if areas[-1] <= max(0.05 * max(areas), 1.05 * areas[0]):
        return ()
    return (
        f"its last station, at {halves[-1][0, X]:g}, has {100 * areas[-1] / max(areas):.0f} % of the largest "
        "section's area, and the hull ends flat there. Check that no station is missing, and check hull.bow.",
    )


def decked(solid: Solid, halves: Sequence[Floats]) -> Surface:
    """The solid, with the deck that was laid across its open sections noted as a repair."""
    if not (edges := _deck_edges(halves)):
        return Surface(solid, mirrored=True)
    lowest = min(edges)
    above = solid.between(Z, lowest, np.inf).volume
    repair = Repair("the sections were closed with a deck, level across the top of each", above)
    return Surface(solid, mirrored=True, open_top=lowest, repairs=(repair,))
