"""Where a space's bulkheads and decks stand."""

from collections.abc import Iterable

import numpy as np

from hullgeom.solid import Floats, Solid, Y, area_vectors

# Faces smaller than this, in m², are slivers left by cutting and have no reliable direction.
_SLIVER = 1e-7
_SQUARE = 1e-5


def inner_faces(space: Solid) -> tuple[Floats, Floats]:
    """The triangles of a space that are not shell, and their unit normals."""
    corners = space.inner_corners
    vectors = area_vectors(corners)
    areas = np.sqrt((vectors * vectors).sum(axis=1))
    is_real = areas > _SLIVER
    return corners[is_real], vectors[is_real] / areas[is_real, None]


def boundary_positions(space: Solid, axis: int) -> list[float]:
    """Where a space is bounded along an axis by something other than the shell.

    That is at each face square to the axis, and where a sloping face makes the space's own end.
    """
    corners, normals = inner_faces(space)
    facing, along = np.abs(normals[:, axis]), corners[..., axis]
    is_square = np.ptp(along, axis=1) <= space.tolerance
    positions = set(along[is_square & (facing > 0.5), 0].round(9).tolist())
    sloping = along[~is_square & (facing > _SQUARE)]
    return [*positions, *(end for end in space.bounds[axis] if (abs(sloping - end) <= space.tolerance).any())]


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
