"""Corners that coincide, or nearly, become one vertex, and T-junctions are split. Needless faces are dropped."""

import numpy as np

from hullgeom.notes import Repair, counted, note
from hullgeom.repair.mesh import Indices, Mesh, Tolerances, components, equal_rows, is_proper, ranks
from hullgeom.repair.seams import beside
from hullgeom.solid import Floats, Mask, norm

_CHUNK = 200_000
_WELDING_ROUNDS = 4
_SPLITTING_ROUNDS = 6


def weld_equal(corners: Floats) -> Mesh:
    """Triangles, (n, 3, 3), as a mesh whose vertices are in order of position."""
    points = np.add(corners.reshape(-1, 3), 0.0, dtype=np.float64)  # The sum turns −0 into 0.
    firsts, kinds = equal_rows(points)
    order = np.lexsort(points[firsts].T)
    return Mesh(points[firsts[order]], np.argsort(order)[kinds].reshape(-1, 3))


def _longest_sides(mesh: Mesh) -> Floats:
    longest = np.zeros(len(mesh.faces))
    for corner in range(3):
        sides = mesh.vertices[mesh.faces[:, corner]] - mesh.vertices[mesh.faces[:, corner - 1]]
        longest = np.maximum(longest, norm(sides))
    return longest


def _needed(mesh: Mesh, tolerances: Tolerances) -> tuple[Mask, Mask]:
    """Which faces have an area, and which of those are the first of their kind."""
    has_area = is_proper(mesh.faces) & (mesh.areas > 1e-3 * tolerances.rounding * _longest_sides(mesh))
    is_first = np.zeros(len(mesh.faces), bool)
    if has_area.any():
        is_first[np.flatnonzero(has_area)[equal_rows(np.sort(mesh.faces[has_area], axis=1))[0]]] = True
    return has_area, is_first


def drop_needless(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, int, int]:
    """The mesh without its zero-area and repeated faces, and how many there were of each."""
    has_area, is_first = _needed(mesh, tolerances)
    return mesh.keeping(is_first), int((~has_area).sum()), int((has_area & ~is_first).sum())


def tidy_round(mesh: Mesh, vertices: Indices, tolerances: Tolerances) -> Mesh:
    """As `drop_needless`, after a change to these vertices alone."""
    is_changed = np.zeros(len(mesh.vertices), bool)
    is_changed[vertices] = True
    touched: Mask = np.asarray(is_changed[mesh.faces].any(axis=1))
    kept = ~touched
    kept[touched] = _needed(mesh.keeping(touched), tolerances)[1]
    return mesh.keeping(kept)


def drop_needles(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, list[Repair]]:
    """A hair-thin face that hangs by one edge points nowhere in particular, and would mislead."""
    suspects = np.flatnonzero(np.bincount(mesh.free // 3) >= 2)
    near = Mesh(mesh.vertices, mesh.faces[suspects])
    lengths = _longest_sides(near)
    widths = 2 * near.areas / lengths
    is_needle = widths <= np.minimum(tolerances.weld, lengths / 300)
    if not is_needle.any():
        return mesh, []
    repairs = counted("repair.needles", is_needle.sum(), float(near.areas[is_needle] @ widths[is_needle]))
    return Mesh(mesh.vertices, np.delete(mesh.faces, suspects[is_needle], axis=0)), repairs


def _reaches(mesh: Mesh, tolerances: Tolerances) -> Floats:
    """How far each vertex may move: never so far that a fine mesh collapses along its own edges."""
    reaches = np.full(len(mesh.vertices), tolerances.weld)
    limits = mesh.lengths(mesh.free) / 4
    for vertices in (mesh.starts(mesh.free), mesh.ends(mesh.free)):
        np.minimum.at(reaches, vertices, limits)
    return np.maximum(reaches, tolerances.rounding)


def _clusters(points: Floats, reaches: Floats) -> Indices:
    from scipy.spatial import KDTree

    tree = KDTree(points, balanced_tree=False)
    pairs = []
    for first in range(0, len(points), _CHUNK):
        own = np.arange(first, min(first + _CHUNK, len(points)))
        distances, others = tree.query(points[own], 5, distance_upper_bound=reaches.max())
        rows, columns = np.nonzero(
            distances <= np.minimum(reaches[own, None], reaches.take(others, mode="clip"))
        )
        pairs.append(np.array([own[rows], others[rows, columns]])[:, own[rows] != others[rows, columns]])
    return components(len(points), *np.concatenate(pairs, axis=1))


def _weld_once(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, Floats] | None:
    """The welded mesh, and how far each old vertex moved. None if no two are close."""
    free = mesh.free_vertices
    if len(free) == 0:
        return None
    points = mesh.vertices[free]
    clusters = _clusters(points, _reaches(mesh, tolerances)[free])
    if clusters.max() + 1 == len(free):
        return None
    order = np.argsort(clusters, kind="stable")
    firsts = np.flatnonzero(np.diff(clusters[order], prepend=-1))
    # The middle of the range keeps a coordinate that all share, and keeps a symmetric hull symmetric.
    middles = (np.minimum.reduceat(points[order], firsts) + np.maximum.reduceat(points[order], firsts)) / 2
    vertices = mesh.vertices.copy()
    numbers = np.arange(len(mesh.vertices))
    vertices[free] = middles[clusters]
    numbers[free] = free[order[firsts]][clusters]
    return Mesh(vertices, numbers[mesh.faces]), norm(vertices - mesh.vertices)


def weld_near(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, list[Repair]]:
    """Join the vertices of free edges that lie within the weld tolerance of each other."""
    moves = np.zeros(len(mesh.vertices))
    swept = 0.0
    for _ in range(_WELDING_ROUNDS):
        if (welded := _weld_once(mesh, tolerances)) is None:
            break
        is_moved = welded[1][mesh.faces].max(axis=1) > 0
        moved = mesh.keeping(is_moved)
        swept += float(moved.areas @ welded[1][moved.faces].mean(axis=1))
        mesh = tidy_round(welded[0], welded[0].faces[is_moved].ravel(), tolerances)
        moves = moves + welded[1]
    if not moves.any():
        return mesh, []
    welded_points = note("repair.welded", count=int(np.count_nonzero(moves)), distance=moves.max() * 1000)
    return mesh, [Repair(welded_points, swept)]


def _junctions(mesh: Mesh, reach: float) -> tuple[Indices, Indices, Floats]:
    """Half-edges, the vertices on them in order, and their distances. A face gives one edge at a time."""
    halves = np.flatnonzero(mesh.valences != 2)
    vertices = np.union1d(mesh.starts(halves), mesh.ends(halves))
    found = beside(mesh.vertices[vertices], *mesh.segments(halves), reach)
    half = halves[found.segment]
    vertex = vertices[found.point]
    inner = (found.along > 1e-9) & (found.along < 1 - 1e-9) & (vertex != mesh.apexes(half))
    inner &= (mesh.valences[half] == 1) | np.isin(vertex, mesh.free_vertices)
    order = np.flatnonzero(inner)[np.lexsort((found.along[inner], half[inner]))]
    ordered = half[order]
    order = order[ordered == ordered[np.searchsorted(ordered // 3, ordered // 3)]]
    return half[order], vertex[order], found.distance[order]


def _split(mesh: Mesh, halves: Indices, vertices: Indices) -> Mesh:
    """Each face becomes a fan from the corner opposite its split edge."""
    is_first = ranks(halves) == 0
    apexes = mesh.apexes(halves)
    before = np.where(is_first, mesh.starts(halves), np.roll(vertices, 1))
    fans = np.column_stack([before, vertices, apexes])
    lasts = np.column_stack([vertices, mesh.ends(halves), apexes])[np.roll(is_first, -1)]
    return Mesh(mesh.vertices, np.concatenate([np.delete(mesh.faces, halves // 3, axis=0), fans, lasts]))


def join_junctions(mesh: Mesh, tolerances: Tolerances) -> tuple[Mesh, list[Repair]]:
    count = 0
    swept = 0.0
    for _ in range(_SPLITTING_ROUNDS):
        if len(mesh.free) == 0:
            break
        halves, vertices, distances = _junctions(mesh, tolerances.on_edge)
        if len(halves) == 0:
            break
        count += len(halves)
        swept += float(Mesh(mesh.vertices, mesh.faces[halves // 3]).areas @ distances)
        mesh = tidy_round(_split(mesh, halves, vertices), vertices, tolerances)
    return mesh, counted("repair.junctions", count, swept)
