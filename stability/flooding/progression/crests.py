"""The highest points that water must pass, along a pipe from one of its spaces to another."""

from itertools import product

import numpy as np

from hullgeom.solid import Box, Point, Z
from stability.flooding.progression.pipe_runs import split_route

_NEAR = 1e-6


def _mouths(points: list[Point], box: Box) -> list[int]:
    """Where the pipe may be open to a space: at an end that lies in it, or else wherever it comes nearest."""
    low, high = np.transpose(box)
    distances = np.linalg.norm(points - np.clip(points, low, high), axis=1)
    nearest = np.flatnonzero(distances <= distances.min() + _NEAR).tolist()
    return [end for end in (0, len(points) - 1) if end in nearest] or nearest


def crests(route: tuple[Point, ...], first: Box, second: Box) -> list[Point]:
    """Between two spaces, given by their bounds. Of the ways that water could take, the lowest counts."""
    planes = {axis: (*first[axis], *second[axis]) for axis in range(3)}
    points = [route[0], *(end for _, end in split_route(route, planes))]
    ways = [
        points[min(ends) : max(ends) + 1] for ends in product(_mouths(points, first), _mouths(points, second))
    ]
    way = min(ways, key=lambda each: max(point[Z] for point in each))
    highest = max(point[Z] for point in way)
    return [point for point in way if point[Z] > highest - _NEAR]
