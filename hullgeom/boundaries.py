"""A space's bulkheads and decks: where they stand, which spaces share them, and what lies on or crosses them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import CrossSection, triangulate

from hullgeom.cache import remembered
from hullgeom.repair.mesh import connected_faces, equal_rows
from hullgeom.solid import Box, Floats, Point, Solid, X, Y, Z, area_vectors, box_round, norm

# Faces smaller than this, in m², are slivers left by cutting and have no reliable direction.
_SLIVER = 1e-7
_SQUARE = 1e-5
_STEEP = 0.7  # just under cos 45°, so that a slope of exactly that counts
TOUCHING = 5e-4  # m; faces this close are one boundary, and a strip this narrow is an edge
_OPPOSITE = -1 + 1e-5
_ON_EDGE = 1e-4  # m
# Off a curved surface, a point may face the gap between two triangles. This is that gap's half angle.
_FAN = 0.2


def _with_normals(corners: Floats, least_area: float) -> tuple[Floats, Floats]:
    vectors = area_vectors(corners)
    areas = norm(vectors)
    is_real = areas > least_area
    return corners[is_real], vectors[is_real] / areas[is_real, None]


def inner_faces(space: Solid) -> tuple[Floats, Floats]:
    """The triangles of a space that are not shell, and their unit normals."""
    return _with_normals(space.inner_corners, _SLIVER)


def _square(corners: Floats, normals: Floats, axis: int, tolerance: float) -> list[float]:
    is_square = (np.ptp(corners[..., axis], axis=1) <= tolerance) & (np.abs(normals[:, axis]) > 0.5)
    return list(set(corners[is_square, 0, axis].round(9).tolist()))


@remembered
def square_positions(space: Solid, axis: int) -> list[float]:
    """Where a space is bounded by a plane square to an axis, other than the shell."""
    return _square(*inner_faces(space), axis, space.tolerance)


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
    along = corners[slopes][..., axis]
    facing = facing[slopes]
    ends = [end for end in space.bounds[axis] if (abs(along - end) <= space.tolerance).any()]
    faces = np.unique(corners[slopes].reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    for patch in connected_faces(faces):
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
        return norm(area_vectors(self.corners))

    @cached_property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def bounds(self) -> Box:
        return box_round(self.corners)

    @cached_property
    def centre(self) -> Point:
        x, y, z = (self.areas @ self.corners.mean(axis=1) / self.area).tolist()
        return x, y, z


class _Facets:
    """A solid's inner faces, gathered by the plane in which they lie."""

    def __init__(self, solid: Solid) -> None:
        corners, normals = inner_faces(solid)
        keys = np.column_stack([normals, (normals * corners[:, 0]).sum(axis=1)]).round(5) + 0.0  # and no −0
        firsts, kinds = equal_rows(keys)
        leaders = firsts[kinds]
        order = np.argsort(leaders, kind="stable")
        self._corners = corners.take(order, axis=0)
        self._starts = np.flatnonzero(np.diff(leaders[order], prepend=-1, append=len(order)))
        self.normals = normals[np.sort(firsts)]
        self.low = np.minimum.reduceat(self._corners.reshape(-1, 3), 3 * self._starts[:-1])
        self.high = np.maximum.reduceat(self._corners.reshape(-1, 3), 3 * self._starts[:-1])
        self.limits = np.transpose(solid.bounds)
        self._outlines: dict[tuple[int, int], CrossSection] = {}

    def corners(self, facet: int) -> Floats:
        return self._corners[self._starts[facet] : self._starts[facet + 1]]

    def outline(self, facet: int, axis: int) -> CrossSection:
        """As seen along an axis."""
        if (facet, axis) not in self._outlines:
            flat = self.corners(facet)[..., [(axis + 1) % 3, (axis + 2) % 3]]
            turned = flat if self.normals[facet, axis] > 0 else flat[:, ::-1]
            self._outlines[facet, axis] = CrossSection(list(np.ascontiguousarray(turned)))
        return self._outlines[facet, axis]


def _shared(one: _Facets, own: int, other: _Facets, theirs: int, axis: int) -> Floats | None:
    """The triangles common to two facets that look at each other."""
    normal = one.normals[own]
    origin = one.corners(own)[0, 0]
    if np.abs((other.corners(theirs) - origin) @ normal).min() > TOUCHING:
        return None
    common = one.outline(own, axis) ^ other.outline(theirs, axis)
    if common.is_empty() or common.offset(-TOUCHING / 2).is_empty():
        return None
    rings = common.to_polygons()
    across = [(axis + 1) % 3, (axis + 2) % 3]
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
    owns = np.flatnonzero(_meeting(one.low, one.high, *other.limits))
    theirs = np.flatnonzero(_meeting(other.low, other.high, *one.limits))
    rows, columns = np.nonzero(one.normals[owns] @ other.normals[theirs].T < _OPPOSITE)
    owns = owns[rows]
    theirs = theirs[columns]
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


def _near(corners: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The triangles that may reach into a box, and their unit normals."""
    first, second, third = corners[..., X].T  # Most faces of a hull are ruled out by x alone, and far sooner.
    is_aft = (first < low[X]) & (second < low[X]) & (third < low[X])
    is_forward = (first > high[X]) & (second > high[X]) & (third > high[X])
    corners = corners[~(is_aft | is_forward)]
    is_near = ((corners.max(axis=1) >= low) & (corners.min(axis=1) <= high)).all(axis=1)
    return _with_normals(corners[is_near], 1e-10)


def _outside_by(corners: Floats, normals: Floats, points: Floats) -> Floats:
    """How far each point, in its triangle's plane, lies from that triangle."""
    edges = np.roll(corners, -1, axis=1) - corners
    offsets = points[:, None] - corners
    is_inside = ((np.cross(edges, offsets) * normals[:, None]).sum(axis=2) >= 0).all(axis=1)
    along = np.clip((offsets * edges).sum(axis=2) / (edges * edges).sum(axis=2), 0, 1)
    return np.where(is_inside, 0.0, np.linalg.norm(offsets - along[..., None] * edges, axis=2).min(axis=1))


def faces_facing(corners: Floats, point: Point, reach: float) -> tuple[Floats, Floats]:
    """The distance and the normal of each triangle that the point stands before or behind, within reach."""
    at = np.array(point)
    corners, normals = _near(corners, at - reach, at + reach)
    heights = ((at - corners[:, 0]) * normals).sum(axis=1)
    aside = _outside_by(corners, normals, at - heights[:, None] * normals)
    distances = np.hypot(heights, aside)
    is_hit = (distances <= reach) & (aside <= _ON_EDGE + _FAN * np.abs(heights))
    return distances[is_hit], normals[is_hit]


def crossings(corners: Floats, start: Point, end: Point) -> tuple[Floats, Floats]:
    """The point at which a straight line meets each triangle, and that triangle's normal. Its ends count."""
    a = np.array(start)
    b = np.array(end)
    corners, normals = _near(corners, np.minimum(a, b) - _ON_EDGE, np.maximum(a, b) + _ON_EDGE)
    before, after = (((point - corners[:, 0]) * normals).sum(axis=1) for point in (a, b))
    meets = (np.minimum(before, after) <= _ON_EDGE) & (np.maximum(before, after) >= -_ON_EDGE)
    meets &= np.abs(before - after) > _ON_EDGE
    points = a + (before[meets] / (before - after)[meets])[:, None] * (b - a)
    is_hit = _outside_by(corners[meets], normals[meets], points) <= _ON_EDGE
    return points[is_hit], normals[meets][is_hit]
