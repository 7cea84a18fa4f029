"""The areas in which planes cut a solid, as shapely polygons."""

import numpy as np
import shapely
from manifold3d import CrossSection
from shapely import MultiPolygon, Polygon

from hullgeom.solid import Point, Solid, X, Y, Z

# For a plane square to each axis, the directions that are right, up and towards the eye: as seen from
# astern, from starboard and from above.
_FRAMES = {
    X: np.array([[0, -1, 0], [0, 0, 1], [-1, 0, 0]], dtype=float),
    Y: np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]], dtype=float),
    Z: np.eye(3),
}


def flatten(point: Point, axis: int) -> tuple[float, float]:
    """Where a point is seen, looking along an axis."""
    right, up, _ = (_FRAMES[axis] @ point).tolist()
    return right, up


def _polygons(section: CrossSection, tolerance: float) -> MultiPolygon:
    polygons = []
    for piece in section.decompose():
        outer, *holes = sorted(piece.to_polygons(), key=lambda ring: -Polygon(ring).area)
        polygon = Polygon(outer, holes)
        # Where a hole touches the outside, shapely may want the rings divided in another way.
        polygons += list(shapely.get_parts(polygon if polygon.is_valid else polygon.buffer(0)))
    return MultiPolygon([polygon.simplify(tolerance) for polygon in polygons if polygon.area > tolerance**2])


class Slicer:
    """Cuts one solid by planes square to one axis, in the coordinates of `flatten`."""

    def __init__(self, solid: Solid, axis: int) -> None:
        frame = _FRAMES[axis]
        self._turned = Solid(solid.body.transform(np.column_stack([frame, np.zeros(3)])))
        self._sign = frame[2, axis]
        # Far finer than a pen, but it rids a dense mesh's sections of most of their points.
        self._tolerance = 1e-5 * max(high - low for low, high in solid.bounds)

    def cut(self, at: float) -> MultiPolygon:
        return _polygons(self._turned.body.slice(self._sign * at), self._tolerance)

    def silhouette(self) -> MultiPolygon:
        return _polygons(self._turned.body.project(), self._tolerance)
