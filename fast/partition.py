"""Group a solid's triangles into a tree of boxes that a waterplane seldom crosses."""

import numpy as np

from fast.jit import Floats, Integers, allocating_kernel, inner_kernel
from fast.simd import WIDTH

# A box is opened when the waterplane crosses it. Ships trim little and heel moderately, so its height
# costs most and its length least.
_LENGTH_COST, _BREADTH_COST, _HEIGHT_COST = 0.015, 0.2, 1.0
# Deeper nodes are split evenly. That bounds the depth, and so the room that a walk of the tree needs.
_FREE_DEPTH = 24


@inner_kernel
def _sweep(boxes: Floats, order: Integers, start: int, stop: int, costs: Floats) -> None:
    """Add the cost of each run of triangles from `start` to the split that ends it."""
    x0 = y0 = z0 = np.inf
    x1 = y1 = z1 = -np.inf
    step = 1 if stop > start else -1
    for place in range(start, stop, step):
        item = order[place]
        x0, y0, z0 = min(x0, boxes[item, 0]), min(y0, boxes[item, 1]), min(z0, boxes[item, 2])
        x1, y1, z1 = max(x1, boxes[item, 3]), max(y1, boxes[item, 4]), max(z1, boxes[item, 5])
        extent = _LENGTH_COST * (x1 - x0) + _BREADTH_COST * (y1 - y0) + _HEIGHT_COST * (z1 - z0)
        # A leaf costs the same however few of its lanes are used.
        costs[place + (step > 0)] += extent * (abs(place - start) // WIDTH + 1)


@inner_kernel
def _cheapest_split(boxes: Floats, orders: Integers, start: int, stop: int, costs: Floats) -> tuple[int, int]:
    """The axis, and the place in its order."""
    best_cost, best_axis, best_place = np.inf, 0, (start + stop) // 2
    for axis in range(3):
        for place in range(start, stop + 1):
            costs[place] = 0.0
        _sweep(boxes, orders[axis], start, stop, costs)
        _sweep(boxes, orders[axis], stop - 1, start - 1, costs)
        for place in range(start + 1, stop):
            # Of equal splits, the most even.
            cost = costs[place] * (1.0 + 1e-6 * abs(2 * place - start - stop) / (stop - start))
            if cost < best_cost:
                best_cost, best_axis, best_place = cost, axis, place
    return best_axis, best_place


@inner_kernel
def _divide(orders: Integers, start: int, middle: int, stop: int, axis: int, spare: Integers) -> None:
    """Part every order as this axis's is parted, and keep both parts sorted."""
    for place in range(start, stop):
        spare[0, orders[axis, place]] = place < middle
    for other in range(3):
        first, second = start, middle
        for place in range(start, stop):
            item = orders[other, place]
            is_first = spare[0, item]
            spare[1, first if is_first else second] = item
            first, second = first + is_first, second + 1 - is_first
        for place in range(start, stop):
            orders[other, place] = spare[1, place]


@inner_kernel
def _next_to_split(spans: Integers) -> int:
    """A lane of a node, or −1 if all are leaves.

    The largest, until each would fit one node. Then the smallest, so that few nodes are left nearly empty.
    """
    chosen, best = -1, 0.0
    for lane in range(WIDTH):
        size = spans[lane, 1] - spans[lane, 0]
        urgency = size if size > WIDTH * WIDTH else 1 / size if size > WIDTH else 0.0
        if urgency > best:
            chosen, best = lane, urgency
    return chosen


@allocating_kernel
def partition(boxes: Floats, orders: Integers, spans: Integers, children: Integers) -> int:
    """Fill in the nodes, parents first, and return their number.

    `boxes` holds each triangle's low and high corner, and `orders` the triangles sorted along each axis.
    Lane n of a node has the triangles from spans[node, n, 0] to spans[node, n, 1] of the final orders. Where
    they are too many for a leaf, children[node, n] is their node. Both arrays start as zeros.
    """
    count = len(boxes)
    costs, spare = np.empty(count + 1), np.empty((2, count), np.int64)
    depths = np.empty(len(spans), np.int64)
    spans[0, 0, 1], depths[0], node, nodes = count, 0, 0, 1
    while node < nodes:
        for lane in range(1, WIDTH):
            chosen = _next_to_split(spans[node])
            if chosen < 0:
                break
            start, stop = spans[node, chosen, 0], spans[node, chosen, 1]
            axis, middle = _cheapest_split(boxes, orders, start, stop, costs)
            if depths[node] > _FREE_DEPTH:
                middle = (start + stop) // 2
            _divide(orders, start, middle, stop, axis, spare)
            spans[node, chosen, 1], spans[node, lane, 0], spans[node, lane, 1] = middle, middle, stop
        for lane in range(WIDTH):
            start, stop = spans[node, lane, 0], spans[node, lane, 1]
            if stop - start > WIDTH:
                children[node, lane], depths[nodes] = nodes, depths[node] + 1
                spans[nodes, 0, 0], spans[nodes, 0, 1] = start, stop
                nodes += 1
        node += 1
    return nodes
