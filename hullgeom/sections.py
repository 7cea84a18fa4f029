"""Plane sections of a solid, and the outline of a waterline."""

from dataclasses import dataclass

import numpy as np

from hullgeom.cache import remembered
from hullgeom.solid import Floats, Solid, X, Y, Z

# An outline is sampled this far to each side of a corner, so that a transom is a step and not a slope.
_BESIDE = 1e-7


def cut_faces(corners: Floats, axis: int, at: float) -> Floats:
    """The segments, (n, 2, 3), in which a plane cuts triangles. One on the plane counts as above it."""
    is_below = corners[..., axis] < at
    faces, edges = np.nonzero(is_below != np.roll(is_below, -1, axis=1))
    starts = corners[faces, edges]
    runs = corners[faces, (edges + 1) % 3] - starts
    return (starts + ((at - starts[:, axis]) / runs[:, axis])[:, None] * runs).reshape(-1, 2, 3)


@remembered
def section(solid: Solid, axis: int, at: float) -> Floats:
    """`cut_faces`, of a solid's surface."""
    first, second, third = (solid.vertices[:, axis] < at)[solid.faces].T
    return cut_faces(solid.vertices[solid.faces[(first != second) | (first != third)]], axis, at)


@dataclass(frozen=True, eq=False)
class Outline:
    """How far a waterline reaches to one side of the centreline, along x. Zero beyond its ends."""

    x: Floats
    reach: Floats

    def at(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.x, self.reach, left=0.0, right=0.0))

    @remembered
    def drawn_out(self, aft: float, forward: float, margin: float) -> "Outline":
        """The outline carried on straight to `aft` and `forward`, from `margin` inside its own ends."""
        ends = np.array([self.x[0] + margin, self.x[-1] - margin])
        x = np.array([ends[0], *self.x[(self.x > ends[0]) & (self.x < ends[1])], ends[1]])
        reach = self.at(x)
        return Outline(
            np.array([min(aft, x[0] - margin), *x, max(forward, x[-1] + margin)]), np.pad(reach, 1, "edge")
        )

    def between(self, aft: float, forward: float, margin: float) -> Floats:
        """Its corners, (n, 2), from `aft` to `forward`. The ends take their reach `margin` further in."""
        x = self.x[slice(*np.searchsorted(self.x, [aft + margin, forward - margin]))]
        return np.column_stack([[aft, *x, forward], self.at(np.array([aft + margin, *x, forward - margin]))])


@remembered
def waterline_outline(solid: Solid, height: float, side: int) -> Outline:
    """The outermost line of a horizontal section, to port (`side` 1) or to starboard (−1)."""
    segments = section(solid, Z, height)
    x = segments[..., X]
    reach = side * segments[..., Y]
    corners = np.unique(x.round(9))
    stations = np.unique(np.concatenate([corners - _BESIDE, corners + _BESIDE]))
    first = np.searchsorted(stations, x.min(axis=1))
    stop = np.searchsorted(stations, x.max(axis=1))
    segment = np.repeat(np.arange(len(x)), stop - first)
    station = np.arange(len(segment)) - np.repeat(np.cumsum(stop - first) - stop, stop - first)
    share = (stations[station] - x[segment, 0]) / (x[segment, 1] - x[segment, 0])
    outermost = np.full(len(stations), -np.inf)
    np.maximum.at(outermost, station, reach[segment, 0] + share * (reach[segment, 1] - reach[segment, 0]))
    return Outline(stations, np.where(np.isfinite(outermost), outermost, 0.0))


def upper_chain(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The top of the points' convex hull, from left to right."""
    chain: list[tuple[float, float]] = []
    for x, y in sorted(points):
        if chain and x - chain[-1][0] < 1e-9:
            y = max(y, chain.pop()[1])
        while len(chain) > 1:
            (x0, y0), (x1, y1) = chain[-2:]
            if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) < -1e-9:
                break
            chain.pop()
        chain.append((x, y))
    return chain
