"""The volume under a waterplane and the waterplane's own moments, exact for the mesh."""

import math
from typing import NamedTuple

import numpy as np

from fast.jit import Floats, Integers, Vector, allocating_kernel, inlined_kernel, inner_kernel, kernel
from fast.reference import by_address
from fast.simd import (
    ROOM,
    WIDTH,
    Flags,
    Lanes,
    add_row,
    append_lanes,
    bits,
    choose,
    load,
    new_tally,
    prefetch,
    scratch,
    spread,
    total,
)
from fast.tree import CENTRE, HALF, INNER, LEAVES, NODES, Forest

Corners = tuple[Lanes, Lanes, Lanes]
Sums = tuple[Lanes, ...]  # in the order of Immersion
# x and y of the start, the run in each, and the share of it at which the plane cuts
Edges = tuple[Lanes, ...]
Tips = tuple[Corners, Edges, Edges, Lanes]  # with their weights

# An item of a walk is the number of a node, a box or a leaf, with its member's number in the bits above.
_MEMBER_BITS = 32
_NUMBER = (1 << _MEMBER_BITS) - 1
# A large mesh outgrows the processor's cache, so leaves are asked for this early. A small one only loses by that.
_AHEAD = 8
_CACHED_LEAVES = 8192 // WIDTH


class Axes(NamedTuple):
    """The water's axes, written in ship axes."""

    ahead: Vector
    port: Vector
    up: Vector


class Immersion(NamedTuple):
    """Integrals in the water's axes: x ahead, y to port, z up."""

    volume: float
    moment_x: float
    moment_y: float
    moment_z: float
    area: float
    area_x: float
    area_y: float
    area_xx: float
    area_xy: float
    area_yy: float


@kernel
def water_axes(heel: float, pitch: float) -> Axes:
    """Heel to starboard about the ship's x axis, then pitch bow down about the horizontal."""
    sin_heel = math.sin(heel)
    cos_heel = math.cos(heel)
    sin_pitch = math.sin(pitch)
    cos_pitch = math.cos(pitch)
    return Axes(
        (cos_pitch, sin_heel * sin_pitch, cos_heel * sin_pitch),
        (0.0, cos_heel, -sin_heel),
        (-sin_pitch, sin_heel * cos_pitch, cos_heel * cos_pitch),
    )


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def combine(base: Immersion, weight: float, part: Immersion) -> Immersion:
    """base + weight · part."""
    return Immersion(
        base[0] + weight * part[0],
        base[1] + weight * part[1],
        base[2] + weight * part[2],
        base[3] + weight * part[3],
        base[4] + weight * part[4],
        base[5] + weight * part[5],
        base[6] + weight * part[6],
        base[7] + weight * part[7],
        base[8] + weight * part[8],
        base[9] + weight * part[9],
    )


@inlined_kernel
def along(direction: Vector, blocks: Floats, block: int, row: int, start: Lanes | float) -> Lanes:
    """`start`, plus the product of a vector with the vectors in three rows."""
    x = load(blocks, block, row)
    y = load(blocks, block, row + 1)
    z = load(blocks, block, row + 2)
    return start + direction[0] * x + direction[1] * y + direction[2] * z


@inlined_kernel
def _either(is_first: Flags, first: Corners, second: Corners) -> Corners:
    return (
        choose(is_first, first[0], second[0]),
        choose(is_first, first[1], second[1]),
        choose(is_first, first[2], second[2]),
    )


@inlined_kernel
def _edge(is_cut: Flags, start: Corners, end: Corners) -> Edges:
    """In a lane that is not cut, the share is only some finite number."""
    share = start[2] / choose(is_cut, start[2] - end[2], 1.0)
    return start[0], start[1], end[0] - start[0], end[1] - start[1], share


@inlined_kernel
def _add_triangles(sums: Sums, weight: float, a: Corners, b: Corners, c: Corners) -> tuple[Sums, Tips]:
    """Add the unscaled integrals of a triangle in each lane, but for its tip. A corner's last coordinate is its height.

    The waterplane cuts a tip, with one corner, off a triangle. A wet tip is added. A dry one is taken from
    the whole triangle. Every lane does the same work, so there is no branch to mispredict.
    """
    wet_a = a[2] < 0.0
    wet_b = b[2] < 0.0
    wet_c = c[2] < 0.0
    cuts_ab = wet_a ^ wet_b
    cuts_ca = wet_c ^ wet_a
    is_cut = cuts_ab | cuts_ca
    is_whole = wet_a ^ (cuts_ab & cuts_ca)  # Two corners are wet, or all three.
    whole = a[2] * (b[0] * c[1] - b[1] * c[0])
    whole = whole + b[2] * (c[0] * a[1] - c[1] * a[0]) + c[2] * (a[0] * b[1] - a[1] * b[0])
    whole = choose(is_whole, weight * whole, 0.0)
    moment_x = sums[1] + whole * (a[0] + b[0] + c[0])
    moment_y = sums[2] + whole * (a[1] + b[1] + c[1])
    moment_z = sums[3] + whole * (a[2] + b[2] + c[2])
    # One cut edge starts at b and the other at c, whichever corner the tip has.
    beyond_b = _either(cuts_ab, a, c)
    beyond_c = _either(cuts_ca, a, b)
    signed = choose(is_cut, choose(wet_a, weight, -weight), 0.0)
    tips = _either(cuts_ab, beyond_c, c), _edge(is_cut, b, beyond_b), _edge(is_cut, c, beyond_c), signed
    return (sums[0] + whole, moment_x, moment_y, moment_z, *sums[4:]), tips


@inlined_kernel
def _add_tips(sums: Sums, tips: Tips) -> Sums:
    (x, y, z), p, q, weight = tips
    px, py = p[0] + p[4] * p[2], p[1] + p[4] * p[3]
    qx, qy = q[0] + q[4] * q[2], q[1] + q[4] * q[3]
    area = (py * qx - px * qy) * weight
    less = z * area
    sum_x = px + qx
    sum_y = py + qy
    return (
        sums[0] - less,
        sums[1] - less * (x + sum_x),
        sums[2] - less * (y + sum_y),
        sums[3] - less * z,
        sums[4] + area,
        sums[5] + area * sum_x,
        sums[6] + area * sum_y,
        sums[7] + area * (sum_x * sum_x - px * qx),
        sums[8] + area * (sum_x * sum_y + px * py + qx * qy),
        sums[9] + area * (sum_y * sum_y - py * qy),
    )


class _View(NamedTuple):
    """Triangles are clipped in two of the ship's own coordinates and their height, which saves turning them.

    The coordinate that is left out is the one nearest the vertical.
    """

    first: int
    second: int
    left_out: int
    up: Vector
    sea: float  # the plane's height above the ship's origin
    first_origin: float
    second_origin: float


@inlined_kernel
def _view(up: Vector, origin: Vector) -> _View:
    steepest = max(abs(up[0]), abs(up[1]), abs(up[2]))
    left_out = 2 if abs(up[2]) == steepest else 1 if abs(up[1]) == steepest else 0
    first = (left_out + 1) % 3
    second = (left_out + 2) % 3
    return _View(first, second, left_out, up, dot(up, origin), origin[first], origin[second])


@inlined_kernel
def _corner(leaves: Floats, leaf: int, row: int, view: _View) -> Corners:
    return (
        load(leaves, leaf, row + view.first) - view.first_origin,
        load(leaves, leaf, row + view.second) - view.second_origin,
        along(view.up, leaves, leaf, row, -view.sea),
    )


@inlined_kernel
def _add_leaves(sums: Sums, leaves: Floats, weights: Floats, cut: Integers, count: int, view: _View) -> Sums:
    """A leaf's tips are added in the next turn, so that the processor does not wait for their divisions."""
    zero = spread(0.0)
    no_edge = (zero, zero, zero, zero, zero)
    tips: Tips = ((zero, zero, zero), no_edge, no_edge, zero)
    for place in range(count):
        if len(leaves) > _CACHED_LEAVES:
            soon = cut[min(place + _AHEAD, count - 1)] & _NUMBER
            for row in range(0, 9, 8 // WIDTH):  # once for each cache line
                prefetch(leaves, soon, row)
        leaf = cut[place] & _NUMBER
        a = _corner(leaves, leaf, 0, view)
        b = _corner(leaves, leaf, 3, view)
        c = _corner(leaves, leaf, 6, view)
        weight = weights[cut[place] >> _MEMBER_BITS & _NUMBER]
        sums, tips = _add_triangles(_add_tips(sums, tips), weight, a, b, c)
    return _add_tips(sums, tips)


@inlined_kernel
def _sort_boxes(
    forest: Forest,
    view: _View,
    queue: Integers,
    head: int,
    tail: int,
    stop: int,
    wet: Integers,
    cut: Integers,
) -> tuple[int, int, int, int]:
    """Visit a queue of nodes as far as `stop`. List their children: wet, a leaf that is cut, or a node to visit.

    It returns the queue's new ends, and the lengths of the two other lists.
    """
    nodes = forest.nodes
    links = forest.links
    up = view.up
    reach = (abs(up[0]), abs(up[1]), abs(up[2]))
    wet_count = 0
    cut_count = 0
    while head < min(tail, stop):
        node = queue[head] & _NUMBER
        member = queue[head] - node
        head += 1
        height = along(up, nodes, node, CENTRE, -view.sea)
        half = along(reach, nodes, node, HALF, 0.0)
        is_wet = bits(height + half < 0.0)
        is_crossed = bits(height < half) & ~is_wet
        is_inner = links[node, INNER]
        first_node = member + links[node, NODES]
        first_leaf = member + links[node, LEAVES]
        tail = append_lanes(queue, tail, is_crossed & is_inner, first_node)
        cut_count = append_lanes(cut, cut_count, is_crossed & ~is_inner, first_leaf)
        wet_count = append_lanes(wet, wet_count, is_wet, member + node * WIDTH)
    return head, tail, wet_count, cut_count


@inlined_kernel
def _in_view(direction: Vector, view: _View) -> Vector:
    """What a unit of each of the view's coordinates adds to the distance along a direction."""
    per_height = direction[view.left_out] / view.up[view.left_out]
    return (
        direction[view.first] - per_height * view.up[view.first],
        direction[view.second] - per_height * view.up[view.second],
        per_height,
    )


@inlined_kernel
def _of_leaves(sums: Sums, axes: Axes, view: _View) -> Immersion:
    """The view shrinks every volume and area by the cosine between its third axis and the vertical."""
    scale = 1.0 / (24.0 * view.up[view.left_out])
    x = _in_view(axes.ahead, view)
    y = _in_view(axes.port, view)
    moment = (scale * total(sums[1]), scale * total(sums[2]), scale * total(sums[3]))
    area_moment = (4.0 * scale * total(sums[5]), 4.0 * scale * total(sums[6]), 0.0)
    squares = (2.0 * scale * total(sums[7]), scale * total(sums[8]), 2.0 * scale * total(sums[9]))
    return Immersion(
        4.0 * scale * total(sums[0]),
        dot(x, moment),
        dot(y, moment),
        moment[2],
        12.0 * scale * total(sums[4]),
        dot(x, area_moment),
        dot(y, area_moment),
        dot(squares, (x[0] * x[0], 2.0 * x[0] * x[1], x[1] * x[1])),
        dot(squares, (x[0] * y[0], x[0] * y[1] + x[1] * y[0], x[1] * y[1])),
        dot(squares, (y[0] * y[0], 2.0 * y[0] * y[1], y[1] * y[1])),
    )


@inlined_kernel
def _of_boxes(sums: Floats, axes: Axes, origin: Vector) -> Immersion:
    """From D − o·N and D·S − (S⊗N)·o. S is in ship axes, and is measured from their origin, not from o."""
    volume = sums[0] - dot(origin, (sums[1], sums[2], sums[3]))
    moment = (
        (sums[4] - dot(origin, (sums[7], sums[8], sums[9])) - 3.0 * volume * origin[0]) / 24.0,
        (sums[5] - dot(origin, (sums[10], sums[11], sums[12])) - 3.0 * volume * origin[1]) / 24.0,
        (sums[6] - dot(origin, (sums[13], sums[14], sums[15])) - 3.0 * volume * origin[2]) / 24.0,
    )
    x = dot(axes.ahead, moment)
    y = dot(axes.port, moment)
    z = dot(axes.up, moment)
    return Immersion(volume / 6.0, x, y, z, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inner_kernel
def immerse(forest: Forest, solids: Integers, weights: Floats, axes: Axes, origin: Vector) -> Immersion:
    """Integrals of a weighted sum of solids under the waterplane through `origin`, taken about that point.

    A vertex exactly on the plane is dry. So a deck on the plane gives the waterplane just below it, and a
    solid wholly above or below the plane has no waterplane.

    The trees are walked together and breadth first, so that no node waits on the one before. Each round visits
    as many of the newest nodes as half the room allows. A half-full queue is thus walked depth first, and
    grows by no more than WIDTH times a tree's depth.
    """
    view = _view(axes.up, origin)
    zero = spread(0.0)
    sums: Sums = (zero, zero, zero, zero, zero, zero, zero, zero, zero, zero)
    boxes = new_tally()
    queue = scratch()
    wet = scratch()
    cut = scratch()
    waiting = 0
    member = 0
    while waiting or member < len(solids):
        while member < len(solids) and waiting < ROOM // 4:
            queue[waiting] = (member << _MEMBER_BITS) + forest.roots[solids[member]]
            waiting += 1
            member += 1
        visits = max((ROOM // 2 - waiting) // WIDTH, 1)
        kept = max(waiting - visits, 0)
        head, tail, wet_count, cut_count = _sort_boxes(
            forest, view, queue, kept, waiting, kept + visits, wet, cut
        )
        waiting = kept + tail - head
        for place in range(tail - head):
            queue[kept + place] = queue[head + place]
        for place in range(wet_count):
            add_row(boxes, weights[wet[place] >> _MEMBER_BITS & _NUMBER], forest.sums, wet[place] & _NUMBER)
        sums = _add_leaves(sums, forest.leaves, weights, cut, cut_count, view)
    return combine(_of_boxes(boxes, axes, origin), 1.0, _of_leaves(sums, axes, view))


@allocating_kernel
def immerse_at(forest: Forest, solid: int, heel: float, pitch: float, origin: Vector) -> Immersion:
    """`immerse` of one solid, for a caller outside the kernels."""
    return immerse(by_address(forest), np.full(1, solid), np.ones(1), water_axes(heel, pitch), origin)
