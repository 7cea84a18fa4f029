"""A hull's deck: the space above it, and the wells that run down through it."""

import numpy as np
from manifold3d import CrossSection, Manifold

from hullgeom.cache import remembered
from hullgeom.errors import GeometryError
from hullgeom.primitives import prism
from hullgeom.solid import Floats, Solid, Z, area_vectors

# A face is deck if it slopes by less than about 25°.
_LEVEL = 0.9
_LARGEST = 0.25  # of the outline in plan; a larger hole is open sea between the arms of a ring
_ON_WALL = 1e-4


@remembered
def column_above(solid: Solid, top: float) -> Solid:
    """The space from the deck up to `top`, which is higher than the solid.

    The deck is the level faces that look upward in the solid's upper half.
    """
    corners = solid.corners
    bottom, summit = solid.bounds[Z]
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


def with_wells_covered(triangles: Floats, solid: Solid) -> Floats:
    """Some of a solid's surface, with a lid on each end of every well in place of its walls."""
    if solid.body.genus() < 1:
        return triangles
    import shapely

    rings = [shapely.LinearRing(ring) for ring in solid.body.project().to_polygons() if len(ring) > 2]
    outline = sum(shapely.Polygon(ring).area for ring in rings if ring.is_ccw)
    for well in (shapely.Polygon(ring) for ring in rings if not ring.is_ccw):
        is_wall = shapely.intersects_xy(well.buffer(_ON_WALL), triangles[..., 0], triangles[..., 1]).all(
            axis=1
        )
        if _ON_WALL < well.area < _LARGEST * outline and well.is_valid and is_wall.any():
            heights = triangles[is_wall, :, Z]
            x, y, _ = solid.bounds
            plug = prism(well.exterior.coords[:-1], Z, (x, y, (heights.min(), heights.max()))).corners
            triangles = np.concatenate([triangles[~is_wall], plug[np.abs(area_vectors(plug)[:, Z]) > 0]])
    return triangles
