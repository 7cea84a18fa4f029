"""The volume under a waterplane and the waterplane's own moments, exact for the mesh."""

import math
from typing import NamedTuple

from fast.jit import Vector, kernel
from fast.tree import Forest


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
    sin_heel, cos_heel = math.sin(heel), math.cos(heel)
    sin_pitch, cos_pitch = math.sin(pitch), math.cos(pitch)
    return Axes(
        (cos_pitch, sin_heel * sin_pitch, cos_heel * sin_pitch),
        (0.0, cos_heel, -sin_heel),
        (-sin_pitch, sin_heel * cos_pitch, cos_heel * cos_pitch),
    )


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def combine(total: Immersion, weight: float, part: Immersion) -> Immersion:
    """total + weight · part."""
    return Immersion(
        total[0] + weight * part[0],
        total[1] + weight * part[1],
        total[2] + weight * part[2],
        total[3] + weight * part[3],
        total[4] + weight * part[4],
        total[5] + weight * part[5],
        total[6] + weight * part[6],
        total[7] + weight * part[7],
        total[8] + weight * part[8],
        total[9] + weight * part[9],
    )


@kernel
def _tip(axes: Axes, lone: Vector, second: Vector, third: Vector, heights: Vector) -> Immersion:
    """Unscaled integrals of the corner of a triangle that the waterplane cuts off from the other two."""
    x, y = dot(axes.ahead, lone), dot(axes.port, lone)
    to_second, to_third = heights[0] / (heights[0] - heights[1]), heights[0] / (heights[0] - heights[2])
    px, py = x + to_second * (dot(axes.ahead, second) - x), y + to_second * (dot(axes.port, second) - y)
    qx, qy = x + to_third * (dot(axes.ahead, third) - x), y + to_third * (dot(axes.port, third) - y)
    area = py * qx - px * qy
    volume = -heights[0] * area
    sum_x, sum_y = px + qx, py + qy
    return Immersion(
        volume,
        volume * (x + sum_x),
        volume * (y + sum_y),
        volume * heights[0],
        area,
        area * sum_x,
        area * sum_y,
        area * (sum_x * sum_x - px * qx),
        area * (sum_x * sum_y + px * py + qx * qy),
        area * (sum_y * sum_y - py * qy),
    )


@kernel
def immerse(forest: Forest, solid: int, axes: Axes, origin: Vector) -> Immersion:
    """Integrals of one solid under the waterplane through `origin`, taken about that point.

    A vertex exactly on the plane is dry. So a deck on the plane gives the waterplane just below it, and a
    solid wholly above or below the plane has no waterplane.
    """
    boxes, sums, links, triangles = forest.boxes, forest.sums, forest.links, forest.triangles
    up, (ox, oy, oz) = axes.up, origin
    reach = (abs(up[0]), abs(up[1]), abs(up[2]))
    level = dot(up, origin)
    volume = moment_x = moment_y = moment_z = 0.0  # whole triangles, in ship axes
    node_volume = 0.0
    tips = Immersion(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    node, end = forest.roots[solid], forest.roots[solid + 1]
    while node < end:
        box = boxes[node]
        height = dot(up, (box[0], box[1], box[2])) - level
        if abs(height) > dot(reach, (box[3], box[4], box[5])):
            if height < 0.0:
                s = sums[node]
                node_volume += s[0] - dot(origin, (s[1], s[2], s[3]))
                moment_x += s[4] - dot(origin, (s[7], s[8], s[9]))
                moment_y += s[5] - dot(origin, (s[10], s[11], s[12]))
                moment_z += s[6] - dot(origin, (s[13], s[14], s[15]))
            node = links[node, 0]
            continue
        for triangle in range(links[node, 1], links[node, 2]):
            t = triangles[triangle]
            a, b = (t[0] - ox, t[1] - oy, t[2] - oz), (t[3] - ox, t[4] - oy, t[5] - oz)
            c = (t[6] - ox, t[7] - oy, t[8] - oz)
            ha, hb, hc = dot(up, a), dot(up, b), dot(up, c)
            wet = int(ha < 0.0) + int(hb < 0.0) + int(hc < 0.0)
            if wet >= 2:
                whole = dot(
                    a, (b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0])
                )
                volume += whole
                moment_x += whole * (a[0] + b[0] + c[0])
                moment_y += whole * (a[1] + b[1] + c[1])
                moment_z += whole * (a[2] + b[2] + c[2])
            if wet == 1 or wet == 2:
                if (hb < 0.0) == (wet == 1):
                    a, b, c, ha, hb, hc = b, c, a, hb, hc, ha
                elif (hc < 0.0) == (wet == 1):
                    a, b, c, ha, hb, hc = c, a, b, hc, ha, hb
                tips = combine(tips, 3.0 - 2.0 * wet, _tip(axes, a, b, c, (ha, hb, hc)))
        node += 1
    # The nodes' corner sums are measured from the ship's origin, not from the point on the plane.
    shift = 3.0 * node_volume
    moment = (moment_x - shift * ox, moment_y - shift * oy, moment_z - shift * oz)
    return Immersion(
        (volume + node_volume + tips.volume) / 6.0,
        (dot(axes.ahead, moment) + tips.moment_x) / 24.0,
        (dot(axes.port, moment) + tips.moment_y) / 24.0,
        (dot(up, moment) + tips.moment_z) / 24.0,
        tips.area / 2.0,
        tips.area_x / 6.0,
        tips.area_y / 6.0,
        tips.area_xx / 12.0,
        tips.area_xy / 24.0,
        tips.area_yy / 12.0,
    )


@kernel
def immerse_at(forest: Forest, solid: int, heel: float, pitch: float, origin: Vector) -> Immersion:
    """`immerse`, for a caller outside the kernels."""
    return immerse(forest, solid, water_axes(heel, pitch), origin)
