"""T-junctions: a face is split where a neighbour's vertex lies on its edge."""

import numpy as np

from hullgeom.repair.log import Repair, counted
from hullgeom.repair.mesh import Indices, Mesh, Tolerances, ranks
from hullgeom.repair.nearby import beside
from hullgeom.repair.weld import tidy_round
from hullgeom.solid import Floats

_ROUNDS = 6


def _junctions(mesh: Mesh, reach: float) -> tuple[Indices, Indices, Floats]:
    """Half-edges, the vertices on them in order, and their distances. A face gives one edge at a time."""
    halves = np.flatnonzero(mesh.valences != 2)
    vertices = np.union1d(mesh.starts(halves), mesh.ends(halves))
    found = beside(mesh.vertices[vertices], *mesh.segments(halves), reach)
    half, vertex = halves[found.segment], vertices[found.point]
    inner = (found.along > 1e-9) & (found.along < 1 - 1e-9) & (vertex != mesh.apexes(half))
    inner &= (mesh.valences[half] == 1) | np.isin(vertex, mesh.free_vertices)
    order = np.flatnonzero(inner)[np.lexsort((found.along[inner], half[inner]))]
    ordered = half[order]
    order = order[ordered == ordered[np.searchsorted(ordered // 3, ordered // 3)]]
    return half[order], vertex[order], found.distance[order]


def _split(mesh: Mesh, halves: Indices, vertices: Indices) -> Mesh:
    """Each face becomes a fan from the corner opposite its split edge."""
    is_first, apexes = ranks(halves) == 0, mesh.apexes(halves)
    before = np.where(is_first, mesh.starts(halves), np.roll(vertices, 1))
    fans = np.column_stack([before, vertices, apexes])
    lasts = np.column_stack([vertices, mesh.ends(halves), apexes])[np.roll(is_first, -1)]
    return Mesh(mesh.vertices, np.concatenate([np.delete(mesh.faces, halves // 3, axis=0), fans, lasts]))


def join_junctions(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, list[Repair]]:
    count, swept = 0, 0.0
    for _ in range(_ROUNDS):
        if len(mesh.free) == 0:
            break
        halves, vertices, distances = _junctions(mesh, tolerances.on_edge)
        if len(halves) == 0:
            break
        count += len(halves)
        swept += float(mesh.areas[halves // 3] @ distances)
        mesh = tidy_round(_split(mesh, halves, vertices), vertices, tolerances)
    return mesh, [Repair(f"welded {counted(count, 'T-junction')}", swept)] if count else []
