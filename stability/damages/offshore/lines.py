"""Lines and directions in plan."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from hullgeom.solid import Floats

NOWHERE = shapely.Polygon()


def left_of(directions: Floats) -> Floats:
    return np.stack([-directions[..., 1], directions[..., 0]], axis=-1)


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def rings_of(plan: shapely.Geometry) -> Iterator[Floats]:
    """Each closed outline, run with the inside to its left."""
    for polygon in shapely.get_parts(plan):
        for number, ring in enumerate(shapely.get_rings(polygon)):
            points = shapely.get_coordinates(ring)
            yield points if ring.is_ccw == (number == 0) else points[::-1]


def runs_of(is_in: NDArray[np.bool_]) -> Iterator[NDArray[np.int64]]:
    """The numbers in each unbroken run of a ring's flags."""
    order = np.roll(np.arange(len(is_in)), -int(np.argmin(is_in)))
    for run in np.split(order, np.flatnonzero(~is_in[order])):
        if is_in[run].any():
            yield run[is_in[run]]


def lies_on(points: Floats, line: shapely.Geometry, tolerance: float) -> NDArray[np.bool_]:
    """For each segment, whether it follows the line."""
    shapely.prepare(line)
    probes = shapely.points(np.concatenate([points, (points[1:] + points[:-1]) / 2]))
    corners, middles = np.split(shapely.dwithin(line, probes, tolerance), [len(points)])
    return np.asarray(corners[1:] & corners[:-1] & middles)
