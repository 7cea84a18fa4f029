"""Panels and polygons become triangles, the same ones whichever corner is listed first."""

from collections.abc import Iterable

import numpy as np
from manifold3d import triangulate

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.solid import Faces, Floats


def _from_least_corner(polygons: Floats) -> Floats:
    """Each polygon, turned to start at its corner of least x, then y, then z."""
    first = np.lexsort(polygons.transpose(2, 0, 1)[::-1])[:, :1]
    order = (first + np.arange(polygons.shape[1])) % polygons.shape[1]
    return np.take_along_axis(polygons, order[:, :, None], axis=1)


def without_repeats(corners: Floats) -> Floats:
    """The triangles that have three different corners."""
    return corners[(corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1)]


def split_quadrilaterals(quads: Floats) -> Floats:
    """Triangles from (n, 4, 3) panels, any of which may be a triangle with a corner given twice.

    The two diagonals of a twisted panel enclose different volumes. Four triangles about its centre enclose
    their mean, which is also the volume under the ruled surface through its edges.
    """
    quads = _from_least_corner(quads)
    a, b, c, d = quads.transpose(1, 0, 2)
    normal = np.cross(c - a, d - b)
    turns = np.cross(quads - np.roll(quads, 1, axis=1), np.roll(quads, -1, axis=1) - quads)
    turns = np.einsum("nij,nj->ni", turns, normal)
    twist = np.abs(np.einsum("ni,ni->n", (a + c) - (b + d), normal))
    is_twisted = (turns > 0).all(axis=1) & (twist > 1e-12 * np.linalg.norm(normal, axis=1) ** 1.5)
    # A panel with a notch or a straight corner has one good diagonal, which starts there.
    along_bd = turns[:, 1::2].min(axis=1) <= np.minimum(turns[:, ::2].min(axis=1), 0)
    flat = np.where(along_bd[:, None, None], np.roll(quads, 1, axis=1), quads)[~is_twisted]
    twisted = quads[is_twisted]
    centres = (((a + c) + (b + d)) / 4)[is_twisted]
    fans = [np.stack([twisted[:, n - 1], twisted[:, n], centres], axis=1) for n in range(4)]
    return without_repeats(np.concatenate([flat[:, [0, 1, 2]], flat[:, [0, 2, 3]], *fans]))


def fill_outline(outline: Floats) -> Faces:
    """The corner numbers of triangles that fill a plane outline and run the same way round."""
    u, v = (outline - outline[0]).T
    is_clockwise = u @ np.roll(v, -1) < v @ np.roll(u, -1)
    return np.asarray(triangulate([np.column_stack([u, -v if is_clockwise else v])]), dtype=np.int64)


def _split_polygon(polygon: Floats) -> Floats:
    local = polygon - polygon[0]
    facing = int(np.abs(np.cross(local, np.roll(local, -1, axis=0)).sum(axis=0)).argmax())
    return polygon[fill_outline(np.delete(polygon, facing, axis=1))]


def require_finite(points: Floats) -> None:
    if points.size and not max(points.max(), -points.min()) <= limits.LARGEST_COORDINATE:
        raise GeometryError(
            "has a coordinate that is not a finite number of a sensible size. Export it again."
        )


def split_faces(vertices: Floats, indices: Faces, sizes: Faces) -> Floats:
    """Triangles from faces of any sizes, whose vertex numbers follow one another in `indices`."""
    if len(sizes) == 0:
        return np.empty((0, 3, 3))
    if sizes.min() < 3:
        raise GeometryError("has a face of fewer than three corners. It may have been cut short.")
    if indices.min() < 0 or indices.max() >= len(vertices):
        raise GeometryError(
            f"has a face with a corner that is not among its {len(vertices):,} vertices. Export it again."
        )
    limits.require_at_most(int(sizes.max()), limits.MOST_OUTLINE_POINTS, "corners in one face")
    limits.require_few_triangles(int((sizes - 2).sum()))
    require_finite(vertices)
    starts = np.cumsum(sizes) - sizes
    pieces = []
    for size in np.unique(sizes):
        faces = vertices[indices[starts[sizes == size, None] + np.arange(size)]]
        if size <= 4:
            pieces.append(faces if size == 3 else split_quadrilaterals(faces))
        else:
            pieces.extend(_split_polygon(face) for face in _from_least_corner(faces))
    return np.concatenate(pieces)


def placed(pieces: Iterable[tuple[Floats, Floats]]) -> Floats:
    """Triangles, each lot moved by its 4 by 4 matrix. A mirror image still faces outward."""
    moved = [np.empty((0, 3, 3))]
    for corners, matrix in pieces:
        way = -1 if np.linalg.det(matrix[:3, :3]) < 0 else 1
        moved.append(corners[:, ::way] @ matrix[:3, :3].T + matrix[:3, 3])
    return np.concatenate(moved)


def with_mirror_image(corners: Floats, axis: int) -> Floats:
    """Both sides, from triangles on one side of a plane through the origin. Any in that plane are inside."""
    corners = corners[corners[:, :, axis].any(axis=1)]
    limits.require_few_triangles(2 * len(corners))
    image = corners[:, ::-1].copy()
    image[:, :, axis] = 0.0 - image[:, :, axis]
    return np.concatenate([corners, image])
