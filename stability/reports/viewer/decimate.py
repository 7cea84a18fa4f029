"""Surfaces made light enough to look at. Nothing is ever measured on these."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullgeom.solid import Faces, Floats, Solid, area_vectors, dot, unit

_CREASE = math.cos(math.radians(30))
_ALREADY_LIGHT = 200  # triangles
_ATTEMPTS = 5


@dataclass(frozen=True, eq=False)
class Surface:
    """A closed mesh and its sharp edges, both as numbers of vertices."""

    vertices: Floats
    faces: Faces
    edges: Faces


def _creases(faces: Faces, normals: Floats) -> Faces:
    edges = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    # Every edge of a closed mesh has two faces, so sorting brings them together.
    pairs = np.argsort(edges[:, 0] * len(edges) + edges[:, 1], kind="stable").reshape(-1, 2)
    first = normals[pairs[:, 0] // 3]
    second = normals[pairs[:, 1] // 3]
    has_area = first.any(axis=1) & second.any(axis=1)
    return edges[pairs[has_area & (dot(first, second) < _CREASE), 0]]


def _kinds(surface: Surface, normals: Floats) -> Faces:
    """Only vertices of one kind may merge, so that corners, edges and both sides of a thin plate survive."""
    count = len(surface.vertices)
    corners = surface.faces.ravel()
    sums = np.column_stack([np.bincount(corners, np.repeat(part, 3), count) for part in normals.T])
    facing = (np.rint(unit(sums.astype(float))).astype(np.int64) + 1) @ np.array([1, 3, 9])
    creases = np.bincount(surface.edges.ravel(), minlength=count)
    return np.where(creases > 2, 54 + np.arange(count), facing + 27 * (creases > 0))


def _clustered(surface: Surface, kinds: Faces, cell: float) -> Surface:
    """One true vertex stands for all of its kind in each cube of a grid."""
    if len(surface.faces) <= _ALREADY_LIGHT:
        return surface
    cubes = ((surface.vertices - surface.vertices.min(axis=0)) / cell).astype(np.int64)
    keys = np.ravel_multi_index((*cubes.T, kinds), (*(cubes.max(axis=0) + 1), kinds.max() + 1))
    _, kept, merged = np.unique(keys, return_index=True, return_inverse=True)
    faces, edges = (
        each[(each != np.roll(each, 1, axis=1)).all(axis=1)]
        for each in (merged[surface.faces], merged[surface.edges])
    )
    return Surface(surface.vertices[kept], faces, edges)


def light_surfaces(solids: Sequence[Solid], most_triangles: int) -> list[Surface]:
    """The true surfaces if they have few enough triangles, or else coarser ones through the same vertices.

    manifold3d's own simplification takes minutes on a million triangles.
    """
    normals = [unit(area_vectors(solid.corners)) for solid in solids]
    true = [Surface(s.vertices, s.faces, _creases(s.faces, n)) for s, n in zip(solids, normals, strict=True)]
    if sum(len(surface.faces) for surface in true) <= most_triangles:
        return true
    kinds = list(map(_kinds, true, normals))
    cell = max(high - low for solid in solids for low, high in solid.bounds) / 600
    for _ in range(_ATTEMPTS):
        lighter = [_clustered(surface, kind, cell) for surface, kind in zip(true, kinds, strict=True)]
        if sum(len(surface.faces) for surface in lighter) <= most_triangles:
            break
        cell *= 1.5
    return lighter
