"""Where a space's bulkheads and decks stand."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from hullgeom.cache import remembered
from hullgeom.solid import Floats, Solid, Y, area_vectors

# Faces smaller than this, in m², are slivers left by cutting and have no reliable direction.
_SLIVER = 1e-7
_SQUARE = 1e-5
_STEEP = 0.7  # just under cos 45°, so that a slope of exactly that counts


def inner_faces(space: Solid) -> tuple[Floats, Floats]:
    """The triangles of a space that are not shell, and their unit normals."""
    corners = space.inner_corners
    vectors = area_vectors(corners)
    areas = np.sqrt((vectors * vectors).sum(axis=1))
    is_real = areas > _SLIVER
    return corners[is_real], vectors[is_real] / areas[is_real, None]


def _square(corners: Floats, normals: Floats, axis: int, tolerance: float) -> list[float]:
    is_square = (np.ptp(corners[..., axis], axis=1) <= tolerance) & (np.abs(normals[:, axis]) > 0.5)
    return list(set(corners[is_square, 0, axis].round(9).tolist()))


@remembered
def square_positions(space: Solid, axis: int) -> list[float]:
    """Where a space is bounded by a plane square to an axis, other than the shell."""
    return _square(*inner_faces(space), axis, space.tolerance)


def _patches(corners: Floats) -> list[NDArray[np.bool_]]:
    """The sets of triangles that hang together, as masks."""
    faces = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    labels = np.arange(faces.max() + 1)
    while np.ptp(found := labels[faces], axis=1).any():
        np.minimum.at(labels, found, found.min(axis=1, keepdims=True))
        while ((onward := labels[labels]) != labels).any():
            labels = onward
    return [found[:, 0] == label for label in np.unique(found)]


@remembered
def boundary_positions(space: Solid, axis: int) -> list[float]:
    """Where a space is bounded along an axis by something other than the shell.

    That is at each face square to the axis, and where a sloping face makes the space's own end. It is also
    at both ends of each slope that anywhere comes within 45° of square, however many faces make it up.
    """
    corners, normals = inner_faces(space)
    positions = _square(corners, normals, axis, space.tolerance)
    facing = np.abs(normals[:, axis])
    slopes = (np.ptp(corners[..., axis], axis=1) > space.tolerance) & (facing > _SQUARE)
    if not slopes.any():
        return positions
    along, facing = corners[slopes][..., axis], facing[slopes]
    ends = [end for end in space.bounds[axis] if (abs(along - end) <= space.tolerance).any()]
    for patch in _patches(corners[slopes]):
        if facing[patch].max() >= _STEEP:
            ends += [along[patch].min(), along[patch].max()]
    return positions + [round(float(end), 9) for end in ends]


@remembered
def side_walls(space: Solid) -> dict[int, Floats]:
    """The corners of the inner faces that look to port (1), and of those that look to starboard (−1)."""
    corners, normals = inner_faces(space)
    return {side: corners[side * normals[:, Y] > 0.01].reshape(-1, 3) for side in (1, -1)}


def distinct(positions: Iterable[float], tolerance: float) -> list[float]:
    """The positions in order, less any within `tolerance` of the one kept before it."""
    kept: list[float] = []
    for position in sorted(positions):
        if not kept or position - kept[-1] > tolerance:
            kept.append(position)
    return kept
