"""Which solids share a boundary, and where."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import CrossSection, triangulate

from hullgeom.boundaries import inner_faces
from hullgeom.solid import Box, Floats, Point, Solid, X, Y, Z, area_vectors

TOUCHING = 5e-4  # m; faces this close are one boundary, and a strip this narrow is an edge
_OPPOSITE = -1 + 1e-5


@dataclass(frozen=True, eq=False)
class Boundary:
    """The faces that two solids share, so far as they look one way.

    `axis` is the one to which they are most nearly square: X for a transverse bulkhead, Y for a longitudinal
    one, Z for a deck. `sign` is 1 where `second` lies further along that axis, and −1 where `first` does.
    """

    first: int
    second: int  # always the greater number
    axis: int
    sign: int
    corners: Floats  # (n, 3, 3), facing out of the first

    @property
    def ordered(self) -> tuple[int, int]:
        """The aft, starboard or lower solid, and then the other."""
        return (self.first, self.second) if self.sign > 0 else (self.second, self.first)

    @cached_property
    def areas(self) -> Floats:
        return np.linalg.norm(area_vectors(self.corners), axis=1)

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def bounds(self) -> Box:
        x, y, z = zip(*(end((0, 1)).tolist() for end in (self.corners.min, self.corners.max)), strict=True)
        return x, y, z

    @cached_property
    def centre(self) -> Point:
        x, y, z = (self.areas @ self.corners.mean(axis=1) / self.area).tolist()
        return x, y, z


class _Facets:
    """A solid's inner faces, gathered by the plane in which they lie."""

    def __init__(self, solid: Solid) -> None:
        corners, normals = inner_faces(solid)
        keys = np.column_stack([normals, (normals * corners[:, 0]).sum(axis=1)]).round(5).tolist()
        members = defaultdict(list)
        for number, key in enumerate(keys):
            members[tuple(key)].append(number)
        self.corners = [corners[numbers] for numbers in members.values()]
        self.normals = normals[[numbers[0] for numbers in members.values()]]
        self.low = np.reshape([each.min(axis=(0, 1)) for each in self.corners], (-1, 3))
        self.high = np.reshape([each.max(axis=(0, 1)) for each in self.corners], (-1, 3))
        self._outlines: dict[tuple[int, int], CrossSection] = {}

    def outline(self, facet: int, axis: int) -> CrossSection:
        """As seen along an axis."""
        if (facet, axis) not in self._outlines:
            flat = self.corners[facet][..., [(axis + 1) % 3, (axis + 2) % 3]]
            turned = flat if self.normals[facet, axis] > 0 else flat[:, ::-1]
            self._outlines[facet, axis] = CrossSection(list(np.ascontiguousarray(turned)))
        return self._outlines[facet, axis]


def _shared(one: _Facets, own: int, other: _Facets, theirs: int, axis: int) -> Floats | None:
    """The triangles common to two facets that look at each other."""
    normal, origin = one.normals[own], one.corners[own][0, 0]
    if np.abs((other.corners[theirs] - origin) @ normal).min() > TOUCHING:
        return None
    common = one.outline(own, axis) ^ other.outline(theirs, axis)
    if common.is_empty() or common.offset(-TOUCHING / 2).is_empty():
        return None
    rings, across = common.to_polygons(), [(axis + 1) % 3, (axis + 2) % 3]
    flat = np.concatenate(rings)
    points = np.empty((len(flat), 3))
    points[:, across] = flat
    points[:, axis] = origin[axis] - (flat - origin[across]) @ normal[across] / normal[axis]
    corners = points[np.asarray(triangulate(rings))]
    return corners if normal[axis] > 0 else corners[:, ::-1]


def _meeting(low: Floats, high: Floats, other_low: Floats, other_high: Floats) -> Floats:
    """Whether boxes share more than an edge."""
    depth = np.minimum(high, other_high) - np.maximum(low, other_low)
    return (depth > -TOUCHING).all(axis=-1) & ((depth > TOUCHING).sum(axis=-1) >= 2)


def _between(first: int, second: int, one: _Facets, other: _Facets) -> Iterator[Boundary]:
    owns, theirs = np.nonzero(one.normals @ other.normals.T < _OPPOSITE)
    near = np.flatnonzero(_meeting(one.low[owns], one.high[owns], other.low[theirs], other.high[theirs]))
    found = defaultdict(list)
    for own, their in zip(owns[near].tolist(), theirs[near].tolist(), strict=True):
        # A slope of 45° is a deck before it is a bulkhead.
        axis = max((Z, X, Y), key=np.abs(one.normals[own]).round(4).__getitem__)
        if (corners := _shared(one, own, other, their, axis)) is not None:
            found[axis, 1 if one.normals[own, axis] > 0 else -1].append(corners)
    for (axis, sign), parts in sorted(found.items()):
        yield Boundary(first, second, axis, sign, np.concatenate(parts))


def shared_boundaries(solids: Sequence[Solid]) -> tuple[Boundary, ...]:
    """Of solids cut from one hull, in order of their numbers. Those that meet only along an edge share none.

    A pair comes once for each way in which its boundary looks: a stepped bulkhead is a bulkhead and a deck.
    """
    facets = [_Facets(solid) for solid in solids]
    low, high = np.reshape([solid.bounds for solid in solids], (-1, 3, 2)).transpose(2, 0, 1)
    found: list[Boundary] = []
    for first, own in enumerate(facets):
        near = _meeting(low[first], high[first], low[first + 1 :], high[first + 1 :])
        for second in (first + 1 + np.flatnonzero(near)).tolist():
            found += _between(first, second, own, facets[second])
    return tuple(found)
