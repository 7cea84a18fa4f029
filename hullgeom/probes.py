"""The faces that a point lies on, and those that a line runs through."""

import numpy as np

from hullgeom.solid import Floats, Point, area_vectors

_ON_EDGE = 1e-4  # m
# Off a curved surface, a point may face the gap between two triangles. This is that gap's half angle.
_FAN = 0.2


def _near(corners: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The triangles that may reach into a box, and their unit normals."""
    corners = corners[((corners.max(axis=1) >= low) & (corners.min(axis=1) <= high)).all(axis=1)]
    vectors = area_vectors(corners)
    areas = np.linalg.norm(vectors, axis=1)
    is_real = areas > 1e-10
    return corners[is_real], vectors[is_real] / areas[is_real, None]


def _outside_by(corners: Floats, normals: Floats, points: Floats) -> Floats:
    """How far each point, in its triangle's plane, lies from that triangle."""
    edges, offsets = np.roll(corners, -1, axis=1) - corners, points[:, None] - corners
    is_inside = ((np.cross(edges, offsets) * normals[:, None]).sum(axis=2) >= 0).all(axis=1)
    along = np.clip((offsets * edges).sum(axis=2) / (edges * edges).sum(axis=2), 0, 1)
    return np.where(is_inside, 0.0, np.linalg.norm(offsets - along[..., None] * edges, axis=2).min(axis=1))


def faces_facing(corners: Floats, point: Point, reach: float) -> tuple[Floats, Floats]:
    """The distance and the normal of each triangle that the point stands before or behind, within reach."""
    at = np.array(point)
    corners, normals = _near(corners, at - reach, at + reach)
    heights = ((at - corners[:, 0]) * normals).sum(axis=1)
    aside = _outside_by(corners, normals, at - heights[:, None] * normals)
    distances = np.hypot(heights, aside)
    is_hit = (distances <= reach) & (aside <= _ON_EDGE + _FAN * np.abs(heights))
    return distances[is_hit], normals[is_hit]


def crossings(corners: Floats, start: Point, end: Point) -> tuple[Floats, Floats]:
    """The point at which a straight line meets each triangle, and that triangle's normal. Its ends count."""
    a, b = np.array(start), np.array(end)
    corners, normals = _near(corners, np.minimum(a, b) - _ON_EDGE, np.maximum(a, b) + _ON_EDGE)
    before, after = (((point - corners[:, 0]) * normals).sum(axis=1) for point in (a, b))
    meets = (np.minimum(before, after) <= _ON_EDGE) & (np.maximum(before, after) >= -_ON_EDGE)
    meets &= np.abs(before - after) > _ON_EDGE
    points = a + (before[meets] / (before - after)[meets])[:, None] * (b - a)
    is_hit = _outside_by(corners[meets], normals[meets], points) <= _ON_EDGE
    return points[is_hit], normals[meets][is_hit]
