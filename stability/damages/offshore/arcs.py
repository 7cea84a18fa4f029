"""The lengths of shell that bound a compartment in one section, and the plan that a damage there covers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from hullgeom.solid import Floats
from stability.damages.offshore.lines import left_of, runs_of, unit
from stability.rules.modu.damage_extent import BULKHEAD_SPACING, PENETRATION

# A wall is a bulkhead if it crosses the depth of the damage within 3 m. One that lies flatter is pierced.
_LONGEST_CROSSING = math.hypot(PENETRATION, BULKHEAD_SPACING)
_STEEP = PENETRATION / _LONGEST_CROSSING
_STUB = 0.05  # m; less shell than this, left outside a shelter, is a slip of its edge


def is_steep(along: Floats, inward: Floats) -> NDArray[np.bool_]:
    """Whether a wall that runs `inward` is a bulkhead to shell that runs `along`, with the hull to its left."""
    return np.asarray(left_of(along) @ inward > _STEEP)


def _fan(corner: Floats, first: Floats, last: Floats) -> shapely.Geometry:
    """Between two directions from a corner, turning clockwise."""
    start = math.atan2(first[1], first[0])
    turn = (start - math.atan2(last[1], last[0])) % math.tau
    angles = start - np.linspace(0, turn, 2 + int(turn / 0.1))
    return shapely.Polygon(
        [corner, *(corner + PENETRATION * np.column_stack([np.cos(angles), np.sin(angles)]))]
    )


class Wall(NamedTuple):
    """A straight wall that runs in from the shell, `gap` metres beyond the end of an arc."""

    point: Floats
    inward: Floats
    length: float = 0.0
    gap: float = 0.0


@dataclass(frozen=True, eq=False)
class Arc:
    """A length of shell, with the hull to its left, and the walls before and after it."""

    points: Floats
    walls: tuple[Wall | None, Wall | None] = (None, None)

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.points)

    @cached_property
    def directions(self) -> Floats:
        return unit(np.diff(self.points, axis=0))

    def where(self, is_kept: NDArray[np.bool_]) -> Iterator["Arc"]:
        """The pieces that are made of the segments kept."""
        if is_kept.all():
            yield self
            return
        for run in runs_of(np.append(is_kept, False)):
            gaps = self.distances[run[0]], self.distances[-1] - self.distances[run[-1] + 1]
            first, last = (
                wall and wall._replace(gap=wall.gap + gap) for wall, gap in zip(self.walls, gaps, strict=True)
            )
            yield Arc(self.points[run[0] : run[-1] + 2], (first, last))

    def outside(self, shelter: shapely.Geometry) -> list["Arc"]:
        """Its pieces that are not in a plan."""
        if not shelter.intersects(self.line):
            return [self]
        crossings = shapely.points(shapely.get_coordinates(self.line.intersection(shelter.boundary)))
        points = self.between(0.0, self.line.length, shapely.line_locate_point(self.line, crossings))
        is_out = ~shapely.contains_xy(shelter, *(points[1:] + points[:-1]).T / 2)
        return [piece for piece in Arc(points, self.walls).where(is_out) if piece.line.length > _STUB]

    @cached_property
    def distances(self) -> Floats:
        """Of each point, along it."""
        return np.append(0.0, np.linalg.norm(np.diff(self.points, axis=0), axis=1).cumsum())

    def between(self, start: float, end: float, more: Floats | tuple[()] = ()) -> Floats:
        """Its points between two distances along it, with one at each of `more`."""
        inner = np.sort(np.append(self.distances, more))
        inner = inner[(inner > start + 1e-3) & (inner < end - 1e-3) & (np.diff(inner, prepend=-1) > 1e-6)]
        return np.column_stack(
            [np.interp([start, *inner, end], self.distances, each) for each in self.points.T]
        )

    def _strips(self) -> Iterator[tuple[shapely.Geometry, int]]:
        """The plan behind each segment and each hollow corner, and the segment that it belongs to."""
        starts = self.points[:-1]
        ends = self.points[1:]
        normals = left_of(self.directions)
        depth = PENETRATION * normals
        strips = shapely.polygons(np.stack([starts, ends, ends + depth, starts + depth], axis=1))
        yield from zip(strips, range(len(strips)), strict=True)
        following = np.roll(self.directions, -1, axis=0)
        is_hollow = (normals * following).sum(axis=1) < -1e-3
        is_hollow[-1] &= np.allclose(self.points[0], self.points[-1], rtol=0, atol=1e-6)
        for segment in np.flatnonzero(is_hollow).tolist():
            yield _fan(ends[segment], normals[segment], left_of(following[segment])), segment

    def bulkheads(self) -> Iterator[tuple[int, Wall]]:
        """Those that it ends at: 0 for its first point, and −1 for its last."""
        for end, wall in zip((0, -1), self.walls, strict=True):
            if wall and not wall.gap and is_steep(self.directions[end], wall.inward):
                yield end, wall

    def _slants(self) -> Iterator[tuple[shapely.Geometry, int]]:
        """The corner between an end and a bulkhead that leans away from it."""
        for end, wall in self.bulkheads():
            if (wall.inward @ self.directions[end]) * (1 if end else -1) > 1e-4:
                normal = left_of(self.directions[end])
                corners = PENETRATION * np.array([[0, 0], normal, wall.inward / (wall.inward @ normal)])
                yield shapely.Polygon(wall.point + corners), end

    @cached_property
    def _plan(self) -> shapely.Geometry:
        plans, numbers = map(np.array, zip(*self._strips(), *self._slants(), strict=True))
        gaps = self.distances[:-1], self.distances[-1] - self.distances[1:]
        for wall, gap, sign in zip(self.walls, gaps, (1, -1), strict=True):
            if wall is not None:
                inward = wall.inward
                away = sign * left_of(wall.inward)
                is_stopped = (is_steep(self.directions, inward) & (wall.gap + gap < _LONGEST_CROSSING))[
                    numbers
                ]
                beyond = wall.point + 4 * np.array([-inward, inward, inward + away, away - inward])
                plans[is_stopped] = shapely.difference(plans[is_stopped], shapely.Polygon(beyond))
        return shapely.union_all(plans)

    def damaged_plan(self, shelter: shapely.Geometry) -> shapely.Geometry:
        """All within 1.5 m behind its unsheltered shell, up to the line of the bulkhead at each end."""
        plans = [piece._plan for piece in self.outside(shelter)]
        return plans[0] if len(plans) == 1 else shapely.union_all(plans)
