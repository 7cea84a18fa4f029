"""Flat convex plates as a damage sees them, and the boxes that touch each.

A damage comes from outside along its third axis. It is a box with five limits: (−a0, a1, −b0, b1, c), which are
its two ends along each of the first two axes, and its depth. Raising any limit only makes it larger.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fast.contacts import LIMITS, reach
from hullgeom.repair.mesh import equal_rows
from hullgeom.solid import Faces, Floats, Mask

_BOUNDS = np.array([[-1, 0, 0], [1, 0, 0], [0, -1, 0], [0, 1, 0], [0, 0, 1]], dtype=float)
_TINY = 1e-9


def least_of(values: Floats) -> Floats:
    """Along the last axis. Over a short one this is several times as fast as `min`."""
    return np.ascontiguousarray(np.moveaxis(values, -1, 0)).min(axis=0)


class Plates(NamedTuple):
    corners: Floats  # (n, 4, 3). A triangle repeats its last corner.
    is_rim: Mask  # (n, 4): the edge from each corner to the next, unless its target goes on beyond it
    target: Faces  # (n,): the number of the surface or pipe that it is part of
    radius: Floats  # (n,): how near a damage must come

    @classmethod
    def of_triangles(cls, corners: Floats, target: int) -> "Plates":
        count = len(corners)
        return cls(
            corners[:, [0, 1, 2, 2]], np.ones((count, 4), bool), np.full(count, target), np.zeros(count)
        )

    @classmethod
    def of_surface(cls, corners: Floats, target: int) -> "Plates":
        """An edge that two of its triangles share is no rim."""
        starts = equal_rows(corners.reshape(-1, 3).round(7) + 0.0)[1].reshape(-1, 3)
        ends = np.roll(starts, -1, axis=1)
        is_rim = ~np.isin(starts * starts.size + ends, ends * starts.size + starts)
        return cls.of_triangles(corners, target)._replace(is_rim=is_rim[:, [0, 1, 2, 2]])

    @classmethod
    def joined(cls, parts: Iterable["Plates"]) -> "Plates":
        """In order of their targets."""
        none = cls.of_triangles(np.empty((0, 3, 3)), 0)
        whole = cls._make(map(np.concatenate, zip(none, *parts, strict=True)))
        return whole.take(np.argsort(whole.target, kind="stable"))

    def take(self, chosen: Mask | Faces) -> "Plates":
        return Plates._make(field[chosen] for field in self)

    @property
    def bounds(self) -> Floats:
        """(n, 5): what each of a box's limits must exceed for it to touch."""
        return least_of(_BOUNDS @ self.corners.transpose(0, 2, 1)) - self.radius[:, None]

    def within(self, greatest: Floats) -> "Plates":
        """Those whose bounds reach into a box."""
        return self.take(np.all(self.bounds < greatest, axis=1))


class Targets(NamedTuple):
    """A space's shell opens that space, and a bulkhead or deck opens those on both sides."""

    plates: Plates
    opens: tuple[int, ...]  # for each target, with a bit for each space or length of pipe

    def and_also(self, others: "Targets") -> "Targets":
        moved = others.plates._replace(target=others.plates.target + len(self.opens))
        return Targets(Plates.joined([self.plates, moved]), self.opens + others.opens)


def _along(start: Floats, end: Floats, a: Floats) -> Floats:
    return start + ((a - start[:, 0]) / (end[:, 0] - start[:, 0]))[:, None] * (end - start)


def _strips(triangles: Plates, stations: Floats, half: int) -> Plates:
    """Of the part of each triangle before (0) or beyond (1) its middle corner."""
    order = np.argsort(triangles.corners[:, :3, 0], axis=1)
    corners = np.take_along_axis(triangles.corners, order[..., None], axis=1)
    is_rim = np.take_along_axis(triangles.is_rim, (order + 1) % 3, axis=1)  # opposite each corner
    a = corners[..., 0]
    first = np.searchsorted(stations, a[:, half] + _TINY, "right")
    counts = np.searchsorted(stations, a[:, half + 1] - _TINY) - first + 1
    counts[a[:, half + 1] - a[:, half] <= 2 * _TINY] = 0
    own = np.repeat(np.arange(len(a)), counts)
    strip = first[own] + np.arange(len(own)) - np.repeat(np.cumsum(counts) - counts, counts)
    ends = np.concatenate([[-np.inf], stations, [np.inf]])
    start = np.maximum(ends[strip], a[own, half])
    stop = np.minimum(ends[strip + 1], a[own, half + 1])
    long = corners[own, 0], corners[own, 2]
    short = corners[own, half], corners[own, half + 1]
    points = [_along(*long, start), _along(*long, stop), _along(*short, stop), _along(*short, start)]
    rims = [
        is_rim[own, 1],
        is_rim[own, 0] & (stop >= a[own, 2] - 3 * _TINY),
        is_rim[own, 2 - 2 * half],
        is_rim[own, 2] & (start <= a[own, 0] + 3 * _TINY),
    ]
    return Plates(np.stack(points, 1), np.stack(rims, 1), triangles.target[own], triangles.radius[own])


def cut_at(triangles: Plates, stations: Floats) -> Plates:
    """Divided at positions along the first axis."""
    a = triangles.corners[..., 0]
    is_cut = np.searchsorted(stations, a.min(axis=1) + 1e-6) < np.searchsorted(stations, a.max(axis=1) - 1e-6)
    long = triangles.take(is_cut)
    return Plates.joined([triangles.take(~is_cut), _strips(long, stations, 0), _strips(long, stations, 1)])


class Contacts(NamedTuple):
    """A box touches a plate where `limits @ slopes > offsets` in every column: the separating axis theorem.

    A column's slopes add up to 1, so its excess is how far all the box's faces could draw back. The first
    five columns are the plate's bounds.
    """

    slopes: Floats  # (n, 5, columns), never negative
    offsets: Floats  # (n, columns)
    # Whether a box can first meet the target there. At a seam it is already in the next plate.
    is_entrance: Mask

    def reach(self, plates: Faces, boxes: Floats, rows: Faces) -> tuple[Floats, Floats, Floats]:
        """How far each box enters its plate, how far the first falls short of an entrance, and the slopes there.

        Each plate has the three boxes in one row of `boxes`.
        """
        entered = np.empty((len(plates), 3))
        short = np.empty(len(plates))
        columns = np.empty(len(plates), np.int64)
        reach(*self, plates, boxes, rows, entered, short, columns)
        return entered, short, self.slopes[plates, :, columns]


def contacts(plates: Plates) -> Contacts:
    corners = plates.corners
    a, b, c = np.moveaxis(np.roll(corners, -1, axis=1) - corners, 2, 0)
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, None]
    zero = np.zeros_like(a)
    inward = np.stack([-b, a, zero], axis=2) * np.where(normals[..., 2:] < 0, -1, 1)
    deep = np.concatenate([normals, np.stack([zero, -c, b], 2), np.stack([-c, zero, a], 2)], axis=1)
    deep *= np.where(deep[..., 2:] < 0, -1, 1)
    axes = np.concatenate([np.broadcast_to(_BOUNDS, (len(a), LIMITS, 3)), inward, deep], axis=1)
    sizes = np.abs(axes) @ np.ones((3, 1))
    axes = np.where(sizes > _TINY, axes / np.maximum(sizes, _TINY), _BOUNDS[-1])
    heights = corners @ axes.transpose(0, 2, 1)
    least = heights.min(axis=1)
    is_on_rim = plates.is_rim | np.roll(plates.is_rim, 1, axis=1)
    is_entrance = axes[..., 2] > _TINY
    is_entrance[:, :4] |= ((heights[..., :4] <= least[:, None, :4] + _TINY) & is_on_rim[..., None]).any(
        axis=1
    )
    is_entrance[:, LIMITS : LIMITS + 4] |= plates.is_rim
    slopes = np.maximum(_BOUNDS @ axes.transpose(0, 2, 1), 0.0)
    return Contacts(slopes, least - plates.radius[:, None], is_entrance)
