"""The sea around a ship in one stage: what is under it, and by how much."""

import math
from typing import NamedTuple

from fast.batch import HEEL, LEVEL, NOT_TRIED, PITCH, STATUS
from fast.equilibrium import FLOATS
from fast.immersion import Axes, dot, immerse, water_axes
from fast.jit import Floats, Integers, Vector, helper_kernel, inlined_kernel
from fast.simd import WIDTH
from fast.stages.network import permeability
from fast.stages.records import Log, Network, Record
from fast.stages.sets import Sets, members
from fast.tree import CENTRE, HALF, INNER, LEAVES, Forest

SAME_HEEL = math.radians(1e-9)


class Sea(NamedTuple):
    axes: Axes
    point: Vector


class Gauge(NamedTuple):
    """With room to name one solid."""

    forest: Forest
    solid: Integers
    whole: Floats


@inlined_kernel
def sides_of(log: Log, stage: int) -> tuple[int, int]:
    """The first and the last that were tried: 0 is starboard, and 1 is port."""
    return int(log.results[stage, 0, STATUS] == NOT_TRIED), int(log.results[stage, 1, STATUS] != NOT_TRIED)


@inlined_kernel
def floats(log: Log, stage: int, side: int) -> bool:
    return bool(log.results[stage, side, STATUS] == FLOATS)


@inlined_kernel
def has_one_heel(log: Log, stage: int, tolerance: float) -> bool:
    """Whether it floats, and alike on each side that was tried."""
    first, last = sides_of(log, stage)
    apart = abs(log.results[stage, first, HEEL] - log.results[stage, last, HEEL])
    return floats(log, stage, first) and floats(log, stage, last) and apart < tolerance


@helper_kernel
def sea_at(g: Floats, heel: float, pitch: float, level: float) -> Sea:
    axes = water_axes(heel, pitch)
    return Sea(axes, (g[0] + level * axes.up[0], g[1] + level * axes.up[1], g[2] + level * axes.up[2]))


@helper_kernel
def sea_of(log: Log, stage: int, side: int) -> Sea:
    result = log.results[stage, side]
    return sea_at(log.stages[stage].gravity, result[HEEL], result[PITCH], result[LEVEL])


@inlined_kernel
def clearance(sea: Sea, at: Floats) -> float:
    return dot(sea.axes.up, (at[0] - sea.point[0], at[1] - sea.point[1], at[2] - sea.point[2]))


@helper_kernel
def water_in(gauge: Gauge, net: Network, sets: Sets, now: Record, spaces: int, sea: Sea) -> float:
    """If they are open to this sea."""
    water = 0.0
    for space in members(sets, spaces):
        gauge.solid[0] = space + 1
        share = permeability(net, sets, now, space)
        if share:
            water += share * immerse(gauge.forest, gauge.solid, gauge.whole, sea.axes, sea.point).volume
    return water


@helper_kernel
def depth_of_top(forest: Forest, solid: int, sea: Sea) -> float:
    """How far the solid's highest point lies under the sea."""
    up = sea.axes.up
    top = -math.inf
    for node in range(forest.roots[solid], forest.roots[solid + 1]):
        for lane in range(WIDTH):
            box = forest.nodes[node]
            reach = 0.0
            for axis in range(3):
                reach += up[axis] * box[CENTRE + axis, lane] + abs(up[axis]) * box[HALF + axis, lane]
            if reach > top and not forest.links[node, INNER] >> lane & 1:
                leaf = forest.leaves[forest.links[node, LEAVES] + lane]
                for row in range(0, 9, 3):
                    for each in range(WIDTH):
                        top = max(top, dot(up, (leaf[row, each], leaf[row + 1, each], leaf[row + 2, each])))
    return dot(up, sea.point) - top
