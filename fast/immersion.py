"""The volume under a waterplane and the waterplane's own moments, exact for the mesh."""

import math
from typing import NamedTuple

from fast.jit import Floats, Integers, Vector, inlined_kernel, kernel
from fast.simd import ROOM, WIDTH, Flags, Lanes, bits, choose, load, prefetch, scratch, spread, total
from fast.tree import CENTRE, HALF, NODE_ROWS, SUMS, Forest

Corners = tuple[Lanes, Lanes, Lanes]
Sums = tuple[Lanes, ...]  # in the order of Immersion


@inlined_kernel
def _one_of(a: Corners, is_b: Flags, b: Corners, is_c: Flags, c: Corners) -> Corners:
    return (
        choose(is_b, b[0], choose(is_c, c[0], a[0])),
        choose(is_b, b[1], choose(is_c, c[1], a[1])),
        choose(is_b, b[2], choose(is_c, c[2], a[2])),
    )


@inlined_kernel
def add_triangles(sums: Sums, a: Corners, b: Corners, c: Corners) -> Sums:
    """Add the unscaled integrals of a triangle in each lane, given in the water's axes.

    The waterplane cuts a tip, with one corner, off a triangle. A wet tip is added. A dry one is taken from
    the whole triangle. Every lane does the same work, so there is no branch to mispredict.
    """
    wet_a = a[2] < 0.0
    wet_b = b[2] < 0.0
    wet_c = c[2] < 0.0
    cuts_ab = wet_a ^ wet_b
    cuts_bc = wet_b ^ wet_c
    cuts_ca = wet_c ^ wet_a
    is_cut = cuts_ab | cuts_bc
    is_whole = (wet_a & wet_b) | (wet_c & cuts_ab)
    tip_b = cuts_ab & cuts_bc
    tip_c = cuts_bc & cuts_ca
    x, y, z = _one_of(a, tip_b, b, tip_c, c)
    second = _one_of(b, tip_b, c, tip_c, a)
    third = _one_of(c, tip_b, a, tip_c, b)
    ux = second[0] - x
    uy = second[1] - y
    uz = second[2] - z
    vx = third[0] - x
    vy = third[1] - y
    vz = third[2] - z
    whole = choose(is_whole, x * (uy * vz - uz * vy) + y * (uz * vx - ux * vz) + z * (ux * vy - uy * vx), 0.0)
    back_u = z / choose(is_cut, uz, 1.0)
    back_v = z / choose(is_cut, vz, 1.0)
    px = x - back_u * ux
    py = y - back_u * uy
    qx = x - back_v * vx
    qy = y - back_v * vy
    area = (py * qx - px * qy) * choose(is_cut, choose(is_whole, -1.0, 1.0), 0.0)
    less = z * area
    sum_x = px + qx
    sum_y = py + qy
    return (
        sums[0] + whole - less,
        sums[1] + whole * (a[0] + b[0] + c[0]) - less * (x + sum_x),
        sums[2] + whole * (a[1] + b[1] + c[1]) - less * (y + sum_y),
        sums[3] + whole * (a[2] + b[2] + c[2]) - less * z,
        sums[4] + area,
        sums[5] + area * sum_x,
        sums[6] + area * sum_y,
        sums[7] + area * (sum_x * sum_x - px * qx),
        sums[8] + area * (sum_x * sum_y + px * py + qx * qy),
        sums[9] + area * (sum_y * sum_y - py * qy),
    )


_WRAP = ROOM - 1
_TOGETHER = 16
# A large mesh outgrows the processor's cache, so leaves and nodes are asked for this early.
_AHEAD, _NODES_AHEAD = 8, 3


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
def _corner(leaves: Floats, leaf: int, row: int, axes: Axes, shift: Vector) -> Corners:
    return (
        along(axes.ahead, leaves, leaf, row, shift[0]),
        along(axes.port, leaves, leaf, row, shift[1]),
        along(axes.up, leaves, leaf, row, shift[2]),
    )


@inlined_kernel
def _add_leaves(sums: Sums, leaves: Floats, cut: Integers, count: int, axes: Axes, shift: Vector) -> Sums:
    for place in range(-_AHEAD, count):
        if place + _AHEAD < count:
            for row in range(0, 9, 8 // WIDTH):  # once for each cache line
                prefetch(leaves, cut[place + _AHEAD], row)
        if place >= 0:
            a = _corner(leaves, cut[place], 0, axes, shift)
            b = _corner(leaves, cut[place], 3, axes, shift)
            sums = add_triangles(sums, a, b, _corner(leaves, cut[place], 6, axes, shift))
    return sums


@inlined_kernel
def _add_boxes(sums: Sums, nodes: Floats, node: int, is_wet: Flags, back: Vector) -> Sums:
    """Add D − o·N and D·S − (S⊗N)·o for the wet children of a node. `back` is −o."""
    return (
        sums[0] + choose(is_wet, along(back, nodes, node, SUMS + 1, load(nodes, node, SUMS)), 0.0),
        sums[1] + choose(is_wet, along(back, nodes, node, SUMS + 7, load(nodes, node, SUMS + 4)), 0.0),
        sums[2] + choose(is_wet, along(back, nodes, node, SUMS + 10, load(nodes, node, SUMS + 5)), 0.0),
        sums[3] + choose(is_wet, along(back, nodes, node, SUMS + 13, load(nodes, node, SUMS + 6)), 0.0),
    )


@inlined_kernel
def _next_nodes(head: int, tail: int) -> tuple[int, int, int, int]:
    """The places in a ring to visit next, and its ends without them.

    The oldest come first, so that no node waits on the one before. In a half-full ring it is the newest
    alone. That walks depth first, so the ring then grows by no more than WIDTH times the tree's depth.
    """
    if tail - head < ROOM // 2:
        stop = min(tail, head + _TOGETHER)
        return head, stop, stop, tail
    return tail - 1, tail, head, tail - 1


@inlined_kernel
def _scaled(boxes: Sums, leaves: Sums, axes: Axes, back: Vector) -> Immersion:
    # The boxes' corner sums are in ship axes, and are measured from its origin, not from the point on the plane.
    boxed = total(boxes[0])
    moment = (
        total(boxes[1]) + 3.0 * boxed * back[0],
        total(boxes[2]) + 3.0 * boxed * back[1],
        total(boxes[3]) + 3.0 * boxed * back[2],
    )
    return Immersion(
        (boxed + total(leaves[0])) / 6.0,
        (dot(axes.ahead, moment) + total(leaves[1])) / 24.0,
        (dot(axes.port, moment) + total(leaves[2])) / 24.0,
        (dot(axes.up, moment) + total(leaves[3])) / 24.0,
        total(leaves[4]) / 2.0,
        total(leaves[5]) / 6.0,
        total(leaves[6]) / 6.0,
        total(leaves[7]) / 12.0,
        total(leaves[8]) / 24.0,
        total(leaves[9]) / 12.0,
    )


@kernel
def immerse(forest: Forest, solid: int, axes: Axes, origin: Vector) -> Immersion:
    """Integrals of one solid under the waterplane through `origin`, taken about that point.

    A vertex exactly on the plane is dry. So a deck on the plane gives the waterplane just below it, and a
    solid wholly above or below the plane has no waterplane.
    """
    nodes = forest.nodes
    children = forest.children
    leaves = forest.leaves
    up = axes.up
    back = (-origin[0], -origin[1], -origin[2])
    reach = (abs(up[0]), abs(up[1]), abs(up[2]))
    shift = (dot(axes.ahead, back), dot(axes.port, back), dot(up, back))
    zero = spread(0.0)
    boxes: Sums = (zero, zero, zero, zero)
    sums: Sums = (zero, zero, zero, zero, zero, zero, zero, zero, zero, zero)
    ring = scratch()
    cut_leaves = scratch()
    head = 0
    tail = 1
    ring[0] = forest.roots[solid]
    while head < tail:
        first, stop, head, tail = _next_nodes(head, tail)
        count = 0
        for place in range(first, stop):
            if place + _NODES_AHEAD < tail:
                for row in range(0, NODE_ROWS, 8 // WIDTH):
                    prefetch(nodes, ring[(place + _NODES_AHEAD) & _WRAP], row)
            node = ring[place & _WRAP]
            height = along(up, nodes, node, CENTRE, shift[2])
            half = along(reach, nodes, node, HALF, 0.0)
            is_wet = height + half < 0.0
            crossed = bits(height < half) & ~bits(is_wet)
            for lane in range(WIDTH):  # Each child is written to both lists, and kept in one or neither.
                child = children[node, lane]
                is_crossed = crossed >> lane & 1
                ring[tail & _WRAP] = child
                cut_leaves[count] = ~child
                tail = tail + (is_crossed & (child > 0))
                count = count + (is_crossed & (child < 0))
            if bits(is_wet):
                boxes = _add_boxes(boxes, nodes, node, is_wet, back)
        sums = _add_leaves(sums, leaves, cut_leaves, count, axes, shift)
    return _scaled(boxes, sums, axes, back)


@kernel
def immerse_at(forest: Forest, solid: int, heel: float, pitch: float, origin: Vector) -> Immersion:
    """`immerse`, for a caller outside the kernels."""
    return immerse(forest, solid, water_axes(heel, pitch), origin)
