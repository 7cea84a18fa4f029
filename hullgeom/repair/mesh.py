"""Triangles that share vertices, and need not be closed, and the loops round their openings.

Half-edge 3f + k runs from corner k of face f to the next corner.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import triangulate
from numpy.typing import NDArray

from hullgeom.notes import Note, box_note
from hullgeom.solid import Faces, Floats, Mask, Z, area_vectors, box_round, describe_box, dot, norm, unit

Indices = NDArray[np.int64]

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Tolerances:
    """Distances in metres, in proportion to the hull."""

    rounding: float  # what a file of seven digits cannot tell apart
    on_edge: float  # the farthest that a point may be from an edge, and lie on it
    weld: float  # the farthest that a point is moved to meet another
    seam: float  # the widest gap between two patches that were meant to meet

    @classmethod
    def of(cls, vertices: Floats) -> "Tolerances":
        extents = np.ptp(vertices, axis=0)
        rounding = 2e-7 * float(np.abs(vertices).max())
        seam = max(float(min(1.5e-3 * extents.max(), 0.05 * extents.min())), rounding)
        return cls(rounding, max(seam / 150, rounding), max(seam / 30, rounding), seam)


@dataclass(frozen=True, eq=False)
class Mesh:
    vertices: Floats
    faces: Faces

    def starts(self, halves: Indices) -> Indices:
        return self.faces[halves // 3, halves % 3]

    def ends(self, halves: Indices) -> Indices:
        return self.faces[halves // 3, (halves + 1) % 3]

    def apexes(self, halves: Indices) -> Indices:
        return self.faces[halves // 3, (halves + 2) % 3]

    def segments(self, halves: Indices) -> tuple[Floats, Floats]:
        return self.vertices[self.starts(halves)], self.vertices[self.ends(halves)]

    def lengths(self, halves: Indices) -> Floats:
        start, end = self.segments(halves)
        return norm(end - start)

    def wings(self, halves: Indices) -> Floats:
        """Unit vectors, square to each half-edge, that point into its face."""
        start, end = self.segments(halves)
        along = unit(end - start)
        inward = self.vertices[self.apexes(halves)] - start
        return unit(inward - along * dot(inward, along)[:, None])

    @cached_property
    def edges(self) -> Indices:
        """A number for each half-edge, shared by all that join the same two vertices."""
        starts = self.faces.ravel()
        ends = self.faces.take([1, 2, 0], axis=1).ravel()
        keys = np.minimum(starts, ends) * len(self.vertices) + np.maximum(starts, ends)
        order = stable_order(keys)
        numbers = np.empty_like(order)
        numbers[order] = np.cumsum(np.diff(keys[order], prepend=-1) != 0) - 1
        return numbers

    @cached_property
    def valences(self) -> Indices:
        """How many faces meet at each half-edge."""
        return np.bincount(self.edges)[self.edges]

    @cached_property
    def free(self) -> Indices:
        """The half-edges that have no neighbour."""
        return np.flatnonzero(self.valences == 1)

    @cached_property
    def free_vertices(self) -> Indices:
        is_free = np.zeros(len(self.vertices), bool)
        is_free[self.starts(self.free)] = is_free[self.ends(self.free)] = True
        return np.flatnonzero(is_free)

    @property
    def corners(self) -> Floats:
        return self.vertices.take(self.faces, axis=0)

    @cached_property
    def areas(self) -> Floats:
        return norm(area_vectors(self.corners))

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        return self.vertices.min(axis=0), self.vertices.max(axis=0)

    def keeping(self, kept: Mask) -> "Mesh":
        return self if kept.all() else Mesh(self.vertices, self.faces.compress(kept, axis=0))

    def compact(self) -> "Mesh":
        """Without the vertices that no face uses."""
        is_used = np.zeros(len(self.vertices), bool)
        is_used[self.faces] = True
        return Mesh(self.vertices[is_used], (np.cumsum(is_used) - 1)[self.faces])

    def unbalanced(self, halves: Indices, owners: Indices) -> Indices:
        """What is left of `halves` when those of one owner that run opposite ways on one edge cancel."""
        keys = np.unique(owners * len(self.edges) + self.edges[halves], return_inverse=True)[1]
        ways = np.where(self.starts(halves) < self.ends(halves), 1, -1)
        excess = np.bincount(keys, ways)[keys] * ways
        halves = halves[excess > 0]
        keys = keys[excess > 0]
        excess = excess[excess > 0]
        order = np.argsort(keys, kind="stable")
        return halves[order[ranks(keys[order]) < excess[order]]]


def level_faces(corners: Floats) -> Floats:
    vectors = area_vectors(corners)
    return corners[np.abs(vectors[:, Z]) > 0.9 * norm(vectors)]


def stable_order(keys: Indices) -> Indices:
    """`argsort`, for keys from 0 up. Sorting each with its place in its low bits is several times as quick."""
    bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.int64) << bits
    packed |= np.arange(len(keys))
    packed.sort()
    return packed & ((1 << bits) - 1)


def ranks(keys: Indices) -> Indices:
    """Each sorted key's place in its run of equals, from 0."""
    return np.arange(len(keys)) - np.searchsorted(keys, keys)


def scrambled(columns: Sequence[Floats | Indices]) -> NDArray[np.uint64]:
    """A hash of each row, from the bits of its numbers."""
    hashes = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        hashes ^= column.view(np.uint64)
        hashes ^= hashes >> np.uint64(32)
        hashes *= _MIXER
        hashes ^= hashes >> np.uint64(29)
    return hashes


def equal_rows(rows: Floats | Indices) -> tuple[Indices, Indices]:
    """One row of each kind, and every row's kind. Sorting a hash is far quicker than sorting the rows."""
    order = np.argsort(scrambled(list(rows.T)))
    is_new = np.arange(len(rows)) == 0
    for values in rows.T:  # The rows themselves decide, so a shared hash joins nothing.
        ordered = values[order]
        is_new[1:] |= ordered[1:] != ordered[:-1]
    kinds = np.empty(len(rows), np.int64)
    kinds[order] = np.cumsum(is_new) - 1
    return np.minimum.reduceat(order, np.flatnonzero(is_new)), kinds


def is_proper(faces: Faces) -> Mask:
    """Which faces have three different corners."""
    first, second, third = faces.T
    return (first != second) & (second != third) & (third != first)


def path_ends(onward: Indices) -> Indices:
    """Each node leads on to one, and at last to one that leads to itself. This gives that last one."""
    while not np.array_equal(further := onward[onward], onward):
        onward = further
    return onward


def components(count: int, first: Indices, second: Indices) -> Indices:
    """A label for each of `count` nodes, shared by those that are linked, in order of their lowest node.

    Every mesh comes here, and importing scipy's graphs would take longer than all the rest of loading a sound one.
    """
    lowest = np.arange(count)
    while len(
        first
    ):  # Each set joins the lowest that it is linked to. Two rounds at least halve their number.
        np.minimum.at(lowest, np.maximum(first, second), np.minimum(first, second))
        lowest = path_ends(lowest)
        first = lowest[first]
        second = lowest[second]
        are_apart = first != second
        first = first[are_apart]
        second = second[are_apart]
    return (np.cumsum(lowest == np.arange(count)) - 1)[lowest]


def connected_faces(faces: Faces) -> list[Indices]:
    """The numbers of the faces in each set that hangs together by its vertices."""
    labels = components(faces.max() + 1, faces[:, :2].ravel(), faces[:, 1:].ravel())
    return [each for each in groups(labels[faces[:, 0]]) if len(each)]


def groups(labels: Indices) -> list[Indices]:
    """The places at which each label, from 0 up, is found."""
    return np.split(stable_order(labels), np.cumsum(np.bincount(labels))[:-1])


def place_note(points: Floats) -> Note:
    return box_note(box_round(points))


def place(points: Floats) -> str:
    """Where some points lie, as errors give it."""
    return describe_box(box_round(points))


def trace(starts: Indices, ends: Indices) -> Iterator[Indices]:
    """Directed edges, as many into each vertex as out of it, as loops that pass no vertex twice."""
    onward = defaultdict(list)
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        onward[start].append(end)
    for first in list(onward):
        path = [first]
        places = {first: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in places:
                yield np.array(path[places[vertex] :])
                while path[-1] != vertex:
                    del places[path.pop()]
            else:
                places[vertex] = len(path)
                path.append(vertex)


def facing(points: Floats) -> Floats:
    """The outward area vector of any faces that close a loop."""
    offsets = points - points[0]
    return np.cross(np.roll(offsets, -1, axis=0), offsets).sum(axis=0) / 2


def span(loop: Indices, vertices: Floats) -> Faces:
    """Faces that close a loop, laid out in the plane in which it looks largest."""
    loop = loop[::-1]
    if len(loop) == 3:
        return loop[None]
    points = vertices[loop]
    normal = unit(facing(points[::-1]))
    across = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    flat = (points - points[0]) @ np.column_stack([across, np.cross(normal, across)])
    return loop[np.asarray(triangulate([flat], allow_convex=False), np.int64)]
