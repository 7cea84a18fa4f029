"""What stands on a hull's deck."""

import numpy as np
from manifold3d import CrossSection, Manifold

from hullgeom.cache import remembered
from hullgeom.errors import GeometryError
from hullgeom.solid import Solid, Z, area_vectors

# A face is deck if it slopes by less than about 25°.
_LEVEL = 0.9


@remembered
def column_above(solid: Solid, top: float) -> Solid:
    """The space from the deck up to `top`, which is higher than the solid.

    The deck is the level faces that look upward in the solid's upper half.
    """
    corners, (bottom, summit) = solid.corners, solid.bounds[Z]
    vectors = area_vectors(corners)
    is_high = corners[..., Z].min(axis=1) > (bottom + summit) / 2
    deck = corners[is_high & (vectors[:, Z] > _LEVEL * np.linalg.norm(vectors, axis=1))]
    if not len(deck):
        raise GeometryError("the hull has no level deck there. Correct its limits.")
    plan = CrossSection(list(deck[..., :Z])).offset(-solid.tolerance)
    lowest = float(deck[..., Z].min())
    column = Solid(Manifold.extrude(plan, top - lowest).translate((0.0, 0.0, lowest))) - solid
    # Under a flared side, the plan of a higher deck also encloses some sea.
    return Solid.union(piece for piece in column.pieces() if piece.bounds[Z][1] > top - solid.tolerance)
