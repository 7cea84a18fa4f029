"""Cover the wells that run through a solid from top to bottom, as the wind sees them."""

import numpy as np

from hullgeom.primitives import prism
from hullgeom.solid import Floats, Solid, Z, area_vectors

_LARGEST = 0.25  # of the outline in plan; a larger hole is open sea between the arms of a ring
_ON_WALL = 1e-4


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
            heights, (x, y, _) = triangles[is_wall, :, Z], solid.bounds
            plug = prism(well.exterior.coords[:-1], Z, (x, y, (heights.min(), heights.max()))).corners
            triangles = np.concatenate([triangles[~is_wall], plug[np.abs(area_vectors(plug)[:, Z]) > 0]])
    return triangles
