"""Bounding-box trees whose nodes hold the summed moments of their triangles."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fast.jit import Floats, Integers, allocating_kernel, kernel

LEAF_SIZE = 4
_BINS = 12
# A box is opened when the waterplane crosses it. Ships trim little and heel moderately, so its height
# costs most and its length least.
_EXTENT_COST = (0.02, 0.3, 1.0)
# Boxes are grown by this share of their coordinates, so that rounding never hides a cut triangle.
_PADDING = 1e-12


class Forest(NamedTuple):
    """One tree for each solid, in depth-first order. Solid k has nodes roots[k] to roots[k + 1]."""

    boxes: Floats  # centre and half extents
    sums: Floats  # D, N, D·S and S⊗N
    links: Integers  # the node after this subtree; a leaf's first triangle and the one past its last
    triangles: Floats  # three corners in a row
    roots: Integers


def _tree(corners: Floats) -> Forest:
    order, links = _partition(corners.min(axis=1), corners.max(axis=1))
    triangles = np.ascontiguousarray(corners[order].reshape(-1, 9))
    return Forest(*_summarise(triangles, links), links, triangles, np.array([0, len(links)], np.int64))


def plant(solids: Sequence[Floats]) -> Forest:
    """Build the trees of closed, outward-facing solids, each an (n, 3, 3) array with n > 0."""
    return join([_tree(corners) for corners in solids])


def join(forests: Sequence[Forest]) -> Forest:
    """One forest with the solids of several, in order."""
    links, roots, nodes, triangles = [], [np.zeros(1, np.int64)], 0, 0
    for forest in forests:
        links.append(forest.links + np.array([nodes, triangles, triangles]))
        roots.append(forest.roots[1:] + nodes)
        nodes, triangles = nodes + len(forest.links), triangles + len(forest.triangles)
    return Forest(
        np.concatenate([forest.boxes for forest in forests]),
        np.concatenate([forest.sums for forest in forests]),
        np.concatenate(links),
        np.concatenate([forest.triangles for forest in forests]),
        np.concatenate(roots),
    )


@kernel
def _empty(box: Floats) -> None:
    for axis in range(3):
        box[axis], box[axis + 3] = np.inf, -np.inf
    box[6] = 0.0


@kernel
def _absorb(box: Floats, other: Floats) -> float:
    """Grow a box (low corner, high corner, triangle count) around another, and return its cost."""
    extent = 0.0
    for axis in range(3):
        box[axis] = min(box[axis], other[axis])
        box[axis + 3] = max(box[axis + 3], other[axis + 3])
        extent += _EXTENT_COST[axis] * (box[axis + 3] - box[axis])
    box[6] += other[6]
    return extent * box[6] if box[6] > 0.0 else np.inf


@kernel
def _cheapest_split(items: Floats, order: Integers, bins: Floats) -> tuple[int, float]:
    """The axis and the doubled centre coordinate that part these boxes best; axis −1 if none does."""
    best_cost, best_axis, best_at = np.inf, -1, 0.0
    running = bins[_BINS]
    for axis in range(3):
        low, high = np.inf, -np.inf
        for item in order:
            centre = items[item, axis] + items[item, axis + 3]
            low, high = min(low, centre), max(high, centre)
        if high - low < 1e-9:
            continue
        width = (high - low) / _BINS
        for slot in range(_BINS):
            _empty(bins[slot])
        for item in order:
            slot = int((items[item, axis] + items[item, axis + 3] - low) / width)
            _absorb(bins[min(slot, _BINS - 1)], items[item])
        _empty(running)
        for slot in range(_BINS - 1, 0, -1):
            bins[slot, 7] = _absorb(running, bins[slot])
        _empty(running)
        for slot in range(1, _BINS):
            cost = _absorb(running, bins[slot - 1]) + bins[slot, 7]
            if cost < best_cost:
                best_cost, best_axis, best_at = cost, axis, low + slot * width
    return best_axis, best_at


@kernel
def _split(items: Floats, order: Integers, bins: Floats) -> int:
    """Reorder the items into two groups, neither empty, and return the size of the first."""
    axis, at = _cheapest_split(items, order, bins)
    first = 0
    if axis >= 0:
        for place in range(len(order)):
            item = order[place]
            if items[item, axis] + items[item, axis + 3] < at:
                order[place], order[first] = order[first], item
                first += 1
    return first if 0 < first < len(order) else len(order) // 2


@allocating_kernel
def _partition(lows: Floats, highs: Floats) -> tuple[Integers, Integers]:
    count = len(lows)
    items, bins = np.empty((count, 7)), np.empty((_BINS + 1, 8))
    order, pending = np.empty(count, np.int64), np.empty(count + 1, np.int64)
    links = np.empty((2 * count, 3), np.int64)
    for item in range(count):
        order[item], items[item, 6] = item, 1.0
        for axis in range(3):
            items[item, axis], items[item, axis + 3] = lows[item, axis], highs[item, axis]
    # `pending` holds the ends of the ranges still to be made into nodes; each starts where the last ended.
    nodes, start, depth, pending[0] = 0, 0, 0, count
    while depth >= 0:
        stop = pending[depth]
        links[nodes, 1] = start
        if stop - start <= LEAF_SIZE:
            start, depth = stop, depth - 1
        else:
            depth += 1
            pending[depth] = start + _split(items, order[start:stop], bins)
        links[nodes, 2] = start
        nodes += 1
    for node in range(nodes - 1, -1, -1):
        is_leaf = links[node, 2] > links[node, 1]
        links[node, 0] = node + 1 if is_leaf else links[links[node + 1, 0], 0]
    return order, links[:nodes]


@kernel
def _add_triangle(sums: Floats, t: Floats) -> None:
    ux, uy, uz, vx, vy, vz = t[3] - t[0], t[4] - t[1], t[5] - t[2], t[6] - t[0], t[7] - t[1], t[8] - t[2]
    normal = (uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx)
    determinant = t[0] * normal[0] + t[1] * normal[1] + t[2] * normal[2]
    sums[0] += determinant
    for row in range(3):
        corners = t[row] + t[row + 3] + t[row + 6]
        sums[1 + row] += normal[row]
        sums[4 + row] += determinant * corners
        for column in range(3):
            sums[7 + 3 * row + column] += corners * normal[column]


@allocating_kernel
def _summarise(triangles: Floats, links: Integers) -> tuple[Floats, Floats]:
    nodes = len(links)
    boxes, sums = np.empty((nodes, 6)), np.zeros((nodes, 16))
    for node in range(nodes - 1, -1, -1):
        first, stop = links[node, 1], links[node, 2]
        children = (node + 1, links[min(node + 1, nodes - 1), 0])
        for triangle in range(first, stop):
            _add_triangle(sums[node], triangles[triangle])
        if first == stop:
            for column in range(16):
                sums[node, column] = sums[children[0], column] + sums[children[1], column]
        for axis in range(3):
            low, high = np.inf, -np.inf
            for triangle in range(first, stop):
                for column in range(axis, 9, 3):
                    low, high = min(low, triangles[triangle, column]), max(high, triangles[triangle, column])
            if first == stop:
                for child in children:
                    low = min(low, boxes[child, axis] - boxes[child, axis + 3])
                    high = max(high, boxes[child, axis] + boxes[child, axis + 3])
            boxes[node, axis] = (low + high) / 2
            boxes[node, axis + 3] = (high - low) / 2 + _PADDING * (1.0 + abs(low) + abs(high))
    return boxes, sums
