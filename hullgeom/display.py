"""Solids made light enough to look at. Nothing is ever measured on these."""

import math
from collections.abc import Sequence

import numpy as np

from hullgeom.solid import Faces, Solid, area_vectors

_CREASE = math.cos(math.radians(30))
_ATTEMPTS = 4


def lighten(solids: Sequence[Solid], most_triangles: int) -> list[Solid]:
    """The solids themselves if they have few enough triangles, or else copies without their finest detail."""
    lighter = list(solids)
    tolerance = 2e-5 * max(high - low for solid in solids for low, high in solid.bounds)
    for _ in range(_ATTEMPTS):
        if sum(solid.body.num_tri() for solid in lighter) <= most_triangles:
            break
        lighter = [_simplified(solid, tolerance) for solid in lighter]
        tolerance *= 3
    return lighter


def _simplified(solid: Solid, tolerance: float) -> Solid:
    """A solid that is thinner than the tolerance would vanish, and is kept as it is."""
    simpler = Solid(solid.body.simplify(tolerance))
    return simpler if abs(simpler.volume - solid.volume) < 0.05 * solid.volume else solid


def creases(solid: Solid) -> Faces:
    """The edges at which the surface bends sharply, as (n, 2) numbers of vertices."""
    normals = area_vectors(solid.corners)
    areas = np.linalg.norm(normals, axis=1)
    edges = np.sort(np.stack([solid.faces, np.roll(solid.faces, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    # Every edge of a closed mesh has two faces, so sorting brings them together.
    pairs = np.lexsort(edges.T).reshape(-1, 2)
    first, second = pairs.T // 3
    is_sharp = np.einsum("ij,ij->i", normals[first], normals[second]) < _CREASE * areas[first] * areas[second]
    return edges[pairs[is_sharp, 0]]
