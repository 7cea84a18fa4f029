"""Unmatched seams: two patches meet along one curve, but each has its own points on it.

The gap is filled with thin faces. No given face moves.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullgeom.repair.mesh import Indices, Mesh, Tolerances, is_proper, ranks, trace
from hullgeom.solid import Faces, Floats, Z, dot, norm, unit

_NEIGHBOURS = 8
_CHUNK = 100_000
_PARALLEL = 0.8  # the least cosine between two edges of one seam
_BLUNTEST = -0.2  # the least cosine of a corner at which a gap is zipped


class Beside(NamedTuple):
    """Pairs of a point and a segment. The point's foot is a share `along` the segment."""

    point: Indices
    segment: Indices
    along: Floats
    distance: Floats


def _candidates(
    points: Floats, starts: Floats, ends: Floats, reach: float
) -> Iterator[tuple[Indices, Indices]]:
    """Segments are searched in classes of like length, so that short ones cannot crowd out a long one."""
    from scipy.spatial import KDTree

    lengths = norm(ends - starts)
    pieces = np.ceil(lengths / lengths.mean()).astype(np.int64)
    owners = np.repeat(np.arange(len(starts)), pieces)
    middles = starts[owners] + (ends - starts)[owners] * ((ranks(owners) + 0.5) / pieces[owners])[:, None]
    spans = (lengths / pieces)[owners]
    classes = np.floor(np.log2(spans) / 2)
    for each in np.unique(classes):
        members = np.flatnonzero(classes == each)
        tree = KDTree(middles[members], balanced_tree=False)
        radius = spans[members].max() / 2 + reach
        for first in range(0, len(points), _CHUNK):
            found = tree.query(points[first : first + _CHUNK], _NEIGHBOURS, distance_upper_bound=radius)[1]
            rows, columns = np.nonzero(found < len(members))
            yield first + rows, owners[members[found[rows, columns]]]


def beside(points: Floats, starts: Floats, ends: Floats, reach: float) -> Beside:
    """Each point that lies within `reach` of a segment and between its ends, in order of point."""
    found = []
    for point, segment in _candidates(points, starts, ends, reach):
        span = ends[segment] - starts[segment]
        offset = points[point] - starts[segment]
        along = dot(offset, span) / dot(span, span)
        distance = norm(offset - span * along[:, None])
        near = (distance <= reach) & (along >= 0) & (along <= 1)
        found.append((point[near], segment[near], along[near], distance[near]))
    point, segment, along, distance = (np.concatenate(column) for column in zip(*found, strict=True))
    once = np.unique(point * len(starts) + segment, return_index=True)[1]
    return Beside(point[once], segment[once], along[once], distance[once])


def directions(mesh: Mesh, halves: Indices) -> Floats:
    start, end = mesh.segments(halves)
    return unit(end - start)


def partners(mesh: Mesh, halves: Indices, tolerances: Tolerances) -> Indices:
    """For each half-edge, the place in `halves` of the one across the seam from its middle, or −1."""
    chosen = np.full(len(halves), -1)
    folds = np.ones(len(halves))
    if len(halves) == 0:
        return chosen
    start, end = mesh.segments(halves)
    own, other, _, gap = beside((start + end) / 2, start, end, tolerances.seam)
    along = directions(mesh, halves)
    wings = mesh.wings(halves)
    fold = dot(wings[own], wings[other])  # −1 where the surface runs straight on
    fits = (np.abs(dot(along[own], along[other])) > _PARALLEL) & (halves[own] // 3 != halves[other] // 3)
    # The two edges of a narrow strip are close too, but the strip lies between them.
    fits &= (fold > -0.5) | (dot(start[other] - start[own], wings[own]) < tolerances.seam / 10) | (gap == 0)
    order = np.flatnonzero(fits)[np.lexsort((((gap + tolerances.seam / 10) * (1.1 + fold))[fits], own[fits]))]
    best = order[ranks(own[order]) == 0]
    chosen[own[best]] = other[best]
    folds[own[best]] = fold[best]
    # A deck that ends at a seam of the shell is no part of that seam.
    return np.where(folds > folds[chosen] + 0.5, -1, chosen)


def _bridges(mesh: Mesh, halves: Indices, tolerances: Tolerances) -> tuple[Faces, Indices, Indices]:
    """Two faces between each pair of edges that chose each other, and the starts and ends still open."""
    chosen = partners(mesh, halves, tolerances)
    along = directions(mesh, halves)
    own = np.arange(len(halves))
    own = own[(chosen > own) & (chosen[chosen] == own) & (dot(along, along[chosen]) < 0)]
    starts = mesh.starts(halves)
    ends = mesh.ends(halves)
    other = chosen[own]
    a = starts[own]
    b = ends[own]
    c = starts[other]
    d = ends[other]
    faces = np.concatenate([np.column_stack([b, a, d]), np.column_stack([d, c, b])])
    ends[own] = d
    ends[other] = b
    return faces[is_proper(faces)], starts[starts != ends], ends[starts != ends]


def _is_thin_corner(before: list[float], at: list[float], after: list[float], width: float) -> bool:
    short, long = sorted((math.dist(before, at), math.dist(at, after)))
    if short == 0:
        return True
    cosine = (short**2 + long**2 - math.dist(before, after) ** 2) / (2 * short * long)
    return cosine > _BLUNTEST and short**2 * (1 - cosine**2) <= width**2


def _zip(loop: Indices, vertices: Floats, width: float, at_top: list[bool], faces: list[Indices]) -> Indices:
    """Cut thin corners off a loop into `faces`, the shortest cut first. Returns the rest of the loop."""
    points = vertices[loop].tolist()
    count = len(loop)
    before = [count - 1, *range(count - 1)]
    after = [*range(1, count), 0]
    queue: list[tuple[float, int, int, int]] = []
    remains = np.ones(count, bool)

    def offer(at: int) -> None:
        if at_top[at] and at_top[before[at]] != at_top[after[at]]:
            return  # The corner where a seam reaches a rim belongs to the rim.
        if _is_thin_corner(points[before[at]], points[at], points[after[at]], width):
            heapq.heappush(
                queue, (math.dist(points[before[at]], points[after[at]]), before[at], at, after[at])
            )

    for at in range(count):
        offer(at)
    while queue and count > 2:
        _, first, at, last = heapq.heappop(queue)
        if remains[at] and (before[at], after[at]) == (first, last):
            faces.append(loop[[last, at, first]])
            remains[at] = False
            after[first] = last
            before[last] = first
            count = count - 1
            offer(first)
            offer(last)
    return loop[remains]


def close_seams(mesh: Mesh, tolerances: Tolerances) -> tuple[Faces, list[Indices]]:
    """The faces that fill an oriented mesh's seams, and the loops of vertices that stay open."""
    halves = np.arange(mesh.faces.size)
    bridges, starts, ends = _bridges(mesh, mesh.unbalanced(halves, np.zeros_like(halves)), tolerances)
    zipped: list[Indices] = []
    at_top = mesh.vertices[:, Z] >= mesh.limits[1][Z] - tolerances.weld
    loops = [
        _zip(loop, mesh.vertices, tolerances.seam, at_top[loop].tolist(), zipped)
        for loop in trace(starts, ends)
    ]
    faces = np.concatenate([bridges, np.array(zipped, np.int64).reshape(-1, 3)])
    return faces, [loop for loop in loops if len(loop) > 2]
