"""Which side of each patch is wetted, and which patches are inside the hull.

Patch p has the sides 2p (front) and 2p + 1 (back). Sides that look into the same space along an edge or a
seam make one skin. A skin that looks into the sea encloses a positive volume, and one that looks into a room
a negative volume. A fin has both its sides in one skin, where they cancel.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hullgeom.repair.leftovers import find_bulwarks
from hullgeom.repair.mesh import Indices, Mesh, Tolerances, ranks
from hullgeom.repair.patches import Patches
from hullgeom.repair.seams import directions, partners
from hullgeom.solid import Floats, Mask, area_vectors, dot, unit

# Two sides, and the length of the edge along which they meet.
Links = tuple[Indices, Indices, Floats]

_NUDGE = 1e-4  # radians


@dataclass(frozen=True, eq=False)
class Skins:
    """The outward-facing surfaces, largest first, and what became of each face of the patches."""

    bodies: list[Mesh]
    used: Mask
    turned: Mask
    bulwarks: Mask


def _links_round_edges(patches: Patches, halves: Indices) -> Links:
    """Round an edge, each face looks at the next."""
    mesh = patches.mesh
    halves = halves[np.lexsort((patches.labels[halves // 3], mesh.edges[halves]))]
    edges = mesh.edges[halves]
    wings = mesh.wings(halves)
    ways = np.where(mesh.starts(halves) < mesh.ends(halves), 1, -1)
    zero = wings[np.searchsorted(edges, edges)]
    quarter = unit(np.cross(directions(mesh, halves) * ways[:, None], zero))
    # Patches that coincide are nudged apart, each the same way at all its edges.
    angles = np.arctan2(dot(wings, quarter), dot(wings, zero)) + _NUDGE * ways * ranks(edges)
    order = np.lexsort((angles % (2 * np.pi), edges))
    ahead = (2 * patches.labels[halves // 3] + (ways < 0))[order]
    is_last = np.diff(edges, append=-1) != 0
    following = np.where(is_last, np.searchsorted(edges, edges), np.arange(len(edges)) + 1)
    return ahead, ahead[following] ^ 1, mesh.lengths(halves)


def _links_across_seams(patches: Patches, own: Indices, other: Indices) -> Links:
    mesh = patches.mesh
    clash = dot(directions(mesh, own), directions(mesh, other)) > 0
    first = 2 * patches.labels[own // 3]
    second = 2 * patches.labels[other // 3] + clash
    lengths = np.minimum(mesh.lengths(own), mesh.lengths(other))
    return np.append(first, first ^ 1), np.append(second, second ^ 1), np.tile(lengths, 2)


def _join(patches: Patches, links: list[Links]) -> Indices:
    """Each side's skin. Long links go first, and no sliver may join the sea to the inside."""
    from scipy.cluster.hierarchy import DisjointSet

    first, second, lengths = (np.concatenate(column) for column in zip(*links, strict=True))
    count = 2 * patches.count
    areas = np.repeat(patches.areas, 2).tolist()
    pairs, kinds = np.unique(
        np.minimum(first, second) * count + np.maximum(first, second), return_inverse=True
    )
    sets = DisjointSet(range(count))
    largest = list(range(count))  # side of each set, by its root
    for pair in pairs[np.argsort(-np.bincount(kinds, lengths), kind="stable")].tolist():
        sides = (largest[sets[side]] for side in divmod(pair, count))
        lesser, greater = sorted(sides, key=lambda side: (areas[side], side))
        if not sets.connected(greater ^ 1, lesser):
            sets.merge(lesser, greater)
            largest[sets[greater]] = greater
    return np.array([largest[sets[side]] for side in range(count)])


def _volumes(patches: Patches, skins: Indices, loose: Indices) -> Floats:
    """What each skin encloses, were it closed by a cone from the middle of its loose edges."""
    mesh = patches.mesh
    is_plating = np.repeat(skins[::2] != skins[1::2], 2)

    def by_skin(values: Floats, back: int) -> Floats:
        return np.bincount(skins, np.outer(values, (1, back)).ravel() * is_plating, len(skins)).astype(float)

    corners = mesh.corners
    vectors = area_vectors(corners)
    lengths = mesh.lengths(loose)
    # A skin with no loose edge takes the middle of its faces.
    weights = 1e-9 * np.sqrt(mesh.areas) + np.bincount(loose // 3, lengths, len(corners))
    points = corners[:, 0].copy()
    points[loose // 3] = np.add(*mesh.segments(loose)) / 2
    volumes = by_skin(patches.total(dot(corners[:, 0], vectors)), -1)
    weight = by_skin(patches.total(weights), 1)
    for axis in range(3):
        apex = by_skin(patches.total(weights * points[:, axis]), 1) / np.maximum(weight, 1e-300)
        volumes -= apex * by_skin(patches.total(vectors[:, axis]), -1)
    return volumes / 3


def _faces_of(patches: Patches, skins: Indices, wanted: Indices) -> Iterator[tuple[Indices, Mask]]:
    """The faces of each wanted skin, and which of them show it their backs."""
    of_side = skins.reshape(-1, 2)[patches.labels]
    faces, backs = np.nonzero(np.isin(of_side, wanted) & (of_side[:, :1] != of_side[:, 1:]))
    order = np.argsort(of_side[faces, backs], kind="stable")
    ordered = of_side[faces, backs][order]
    for low, high in zip(np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted + 1), strict=True):
        yield faces[order[low:high]], backs[order[low:high]] == 1


def _link(patches: Patches, tolerances: Tolerances) -> tuple[Indices, Indices, Mask]:
    """Each side's skin, the half-edges that meet nothing, and which patches are bulwarks."""
    mesh = patches.mesh
    borders = patches.borders
    is_shared = np.bincount(mesh.edges[borders])[mesh.edges[borders]] > 1
    shared = borders[is_shared]
    free = borders[~is_shared]
    chosen = partners(mesh, free, tolerances)
    loose = free[chosen < 0]
    bulwarks = find_bulwarks(patches, shared, loose)
    links = [
        _links_round_edges(patches, shared[~bulwarks[patches.labels[shared // 3]]]),
        _links_across_seams(patches, free[chosen >= 0], free[chosen[chosen >= 0]]),
    ]
    skins = _join(patches, links)
    skins[1::2][bulwarks] = skins[::2][bulwarks]
    return skins, loose, bulwarks


def find_skins(patches: Patches, tolerances: Tolerances) -> Skins:
    mesh = patches.mesh
    skins, loose, bulwarks = _link(patches, tolerances)
    volumes = _volumes(patches, skins, loose)
    outer = np.flatnonzero(
        volumes > tolerances.rounding * np.bincount(skins, np.repeat(patches.areas, 2), len(skins))
    )
    bodies = []
    used = np.zeros(len(mesh.faces), bool)
    turned = np.zeros(len(mesh.faces), bool)
    for faces, backs in _faces_of(patches, skins, outer[np.argsort(-volumes[outer], kind="stable")]):
        corners = mesh.faces[faces]
        bodies.append(Mesh(mesh.vertices, np.where(backs[:, None], corners[:, ::-1], corners)).compact())
        used[faces] = True
        turned[faces] = backs != patches.turned[faces]
    return Skins(bodies, used, turned, bulwarks[patches.labels])
