"""Surfaces built plate by plate, for the tests of hull repair."""

import numpy as np
import pytest

from stability.message import Message
from tests.support.ships import box_corners


def sheet(points):
    """Triangles over a grid of points."""
    points = np.asarray(points, float)
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def plate(x, y, z):
    """A flat grid. One of x, y and z is a number."""
    return sheet(np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1).squeeze())


def plates(x, y, z):
    """The six faces of a box, on these grid lines. They do not all face outward."""
    return {
        "bottom": plate(x, y, z[0]),
        "deck": plate(x, y, z[-1]),
        "starboard": plate(x, y[0], z),
        "port": plate(x, y[-1], z),
        "aft": plate(x[0], y, z),
        "fore": plate(x[-1], y, z),
    }


def joined(*parts):
    return np.concatenate(parts)


def without(faces, *names):
    return joined(*(corners for name, corners in faces.items() if name not in names))


def outside(corners, x=(-999, 999), y=(-999, 999), z=(-999, 999)):
    """The faces whose middles are not within these limits."""
    low, high = np.transpose([x, y, z])
    return corners[~((corners.mean(axis=1) >= low) & (corners.mean(axis=1) <= high)).all(axis=1)]


def said(repaired):
    return "; ".join(Message.of(repair.description) for repair in repaired.repairs)


XS, YS, ZS = np.linspace(0, 100, 11), np.linspace(-10, 10, 5), np.linspace(0, 10, 6)
FACES = plates(XS, YS, ZS)
GRID, OPEN = without(FACES), without(FACES, "deck")
BOX = box_corners((0, 100), (-10, 10), (0, 10))


def assert_is_the_box(repaired):
    assert repaired.solid.volume == pytest.approx(20000, rel=1e-9)
    assert repaired.solid.body.surface_area() == pytest.approx(6400, rel=1e-9)
    assert np.ravel(repaired.solid.bounds) == pytest.approx([0, 100, -10, 10, 0, 10])


def wall_sided(x, half_breadths, heights):
    """An open hull with a flat bottom."""
    sections = zip(x, half_breadths, heights, strict=True)
    grid = np.array([[(x, -y, z), (x, -y, 0), (x, y, 0), (x, y, z)] for x, y, z in sections])
    return joined(sheet(grid), *(sheet([end[:2], end[:1:-1]]) for end in grid[[0, -1]]))
