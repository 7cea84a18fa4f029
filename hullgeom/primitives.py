"""Solids from a few numbers: prisms, convex bodies and cylinders."""

import math

import numpy as np
from manifold3d import Manifold, triangulate

from hullgeom.cache import remembered
from hullgeom.errors import GeometryError
from hullgeom.solid import Box, Floats, Point, Solid

_SIDES = 64


def _finite(outline: Floats, limits: Floats) -> Floats:
    """The outline with each inf brought in to just beyond both the limits and its other points."""
    for start, end in zip(outline, np.roll(outline, -1, axis=0), strict=True):
        if (start != end).all() and not np.isfinite([start, end]).all():
            raise GeometryError(
                f"the edge from {start.tolist()} to {end.tolist()} slopes out to inf, so it has no direction. "
                "Give a point on it outside the hull."
            )
    known = np.vstack([np.where(np.isfinite(outline), outline, limits[:, 0]), limits.T])
    return np.clip(outline, known.min(axis=0) - 1, known.max(axis=0) + 1)


def _anticlockwise(ring: Floats) -> Floats:
    import shapely

    ring = ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)]
    if len(ring) < 3 or not shapely.Polygon(ring).is_valid:
        raise GeometryError(
            "its edges cross or touch each other, or enclose nothing. Give the corners in order around it."
        )
    return ring if shapely.LinearRing(ring).is_ccw else ring[::-1]


@remembered
def prism(outline: tuple[tuple[float, float], ...], axis: int, room: Box) -> Solid:
    """A polygon in the other two axes, drawn along `axis` through the whole room."""
    across = [each for each in range(3) if each != axis]
    ring = _anticlockwise(_finite(np.array(outline), np.array(room)[across]))
    count = len(ring)
    vertices = np.empty((2 * count, 3))
    vertices[:, across] = np.tile(ring, (2, 1))
    vertices[:, axis] = np.repeat(room[axis], count)
    end = np.asarray(triangulate([np.ascontiguousarray(ring)]), dtype=np.int64)
    a = np.arange(count)
    b = np.roll(np.arange(count), -1)
    sides = [np.column_stack([a, b, b + count]), np.column_stack([a, b + count, a + count])]
    faces = np.vstack([end[:, ::-1], end + count, *sides])
    # x, z and y, in that order, are left-handed.
    return Solid.from_mesh(vertices, faces[:, ::-1] if axis == 1 else faces)


@remembered
def convex(corners: tuple[Point, ...]) -> Solid:
    """The least convex body that holds the points, none of which may lie inside it."""
    points = np.array(corners)
    solid = Solid(Manifold.hull_points(points))
    if solid.is_empty or solid.volume <= 0:
        raise GeometryError("they all lie in one plane. Give the corners of a solid.")
    # A point inside is the mark of a hollow shape, which would quietly be filled in.
    nudges = 0.01 * np.vstack([np.eye(3), -np.eye(3)])
    for point in points:
        if solid.holds(point + nudges).all():
            raise GeometryError(
                f"{point.tolist()} lies inside the others. Split a shape that is not convex into parts."
            )
    return solid


@remembered
def cylinder(start: Point, end: Point, diameter: float) -> Solid:
    """A prism of many sides that has the circle's own area, width and height."""
    along = np.subtract(end, start)
    if not along.any():
        raise GeometryError("its two ends are one point. Give the centre of each end.")
    level = np.cross(along, (0, 0, 1)) if along[:2].any() else np.array([1.0, 0, 0])
    u, v = (each / np.linalg.norm(each) for each in (level, np.cross(along, level)))
    step = 2 * math.pi / _SIDES
    # Four corners lie on the circle. The rest lie just outside it, to make up the area.
    swell = (math.sqrt(16 + (_SIDES - 8) * 2 * math.pi / math.sin(step)) - 4) / (_SIDES - 8)
    turns = np.arange(_SIDES)[:, None]
    radii = diameter / 2 * np.where(turns % (_SIDES // 4), swell, 1.0)
    ring = radii * (np.cos(step * turns).round(15) * u + np.sin(step * turns).round(15) * v)
    return Solid(Manifold.hull_points(np.vstack([ring + start, ring + end])))
