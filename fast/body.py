"""A floating body: the hull, less what is flooded, carrying a weight."""

import math
from typing import NamedTuple

from fast.immersion import Axes, Immersion, combine, dot, immerse, water_axes
from fast.jit import Floats, Integers, Vector, inner_kernel, kernel
from fast.reference import by_address
from fast.tree import Forest

# The columns of a pool: its members, the water that it holds, and a point on its surface when last found.
# Then how much of it the ship's mass counts already, as it does a tank's liquid, and at which point.
FIRST, STOP, HELD, SURFACE, COUNTED, STOWED, POOL_COLUMNS = 0, 1, 2, 3, 6, 7, 10
# What is left of a pool's volume after this share is added at its surface, so its square is the error.
_LAST_WATER = 1e-6
_POOL_STEPS = 200


class Body(NamedTuple):
    """A weighted sum of solids: 1 for the hull, and minus its permeability for each flooded space.

    The members that stand in the sea come first. The rest belong to pools, each of which holds a fixed
    volume of water, more than none and less than fills it, under a level surface of its own.
    """

    forest: Forest
    solids: Integers
    weights: Floats
    pools: Floats
    volume: float  # of the water that the ship's mass displaces
    gravity: Vector
    radius: float  # no part of the body lies further than this from G


@inner_kernel
def _under(body: Body, first: int, stop: int, axes: Axes, level: float) -> Immersion:
    """The integrals about G of some members, under a surface `level` above G."""
    g = body.gravity
    up = axes.up
    surface = (g[0] + level * up[0], g[1] + level * up[1], g[2] + level * up[2])
    total = immerse(body.forest, body.solids[first:stop], body.weights[first:stop], axes, surface)
    return combine(total, level, Immersion(0.0, 0.0, 0.0, total.volume, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0))


@inner_kernel
def _enclosed(lost: Immersion, held: float, x: float, y: float, level: float) -> Immersion:
    """A pool keeps its volume as the sea rises, so its surface acts only about its own centre (x, y)."""
    rest = -held - lost.volume
    xx = lost.area_xx - x * lost.area_x
    xy = lost.area_xy - x * lost.area_y
    yy = lost.area_yy - y * lost.area_y
    moments = (lost.moment_x + rest * x, lost.moment_y + rest * y, lost.moment_z + rest * level)
    return Immersion(-held, moments[0], moments[1], moments[2], 0.0, 0.0, 0.0, xx, xy, yy)


@inner_kernel
def _pool(body: Body, pool: Floats, axes: Axes) -> Immersion:
    """The buoyancy that a pool takes away, or NaN. Its level is found by Newton's method in a bracket."""
    g = body.gravity
    held = pool[HELD]
    low = -body.radius
    high = body.radius
    last_step = math.inf
    level = dot(axes.up, (pool[SURFACE] - g[0], pool[SURFACE + 1] - g[1], pool[SURFACE + 2] - g[2]))
    for _ in range(_POOL_STEPS):
        lost = _under(body, int(pool[FIRST]), int(pool[STOP]), axes, level)
        excess = -lost.volume - held
        has_surface = lost.area < -1e-12 * body.radius**2
        if abs(excess) <= (_LAST_WATER * held if has_surface else 0.0) + 1e-13 * body.volume:
            x, y = (lost.area_x / lost.area, lost.area_y / lost.area) if has_surface else (0.0, 0.0)
            for axis in range(3):
                pool[SURFACE + axis] = g[axis] + x * axes.ahead[axis] + y * axes.port[axis]
                pool[SURFACE + axis] += level * axes.up[axis]
            return _enclosed(lost, held, x, y, level)
        low, high = (low, level) if excess > 0.0 else (level, high)
        step = excess / lost.area if has_surface else math.inf
        if not (low < level + step < high and abs(step) < last_step):
            step = (low + high) / 2 - level
        level = level + step
        last_step = abs(step)
    return combine(lost, math.nan, lost)


@inner_kernel
def _stowed(body: Body, pool: Floats, axes: Axes) -> Immersion:
    """A unit volume where the ship's mass counts the pool. Giving that back leaves only the liquid's shift."""
    g = body.gravity
    arm = (pool[STOWED] - g[0], pool[STOWED + 1] - g[1], pool[STOWED + 2] - g[2])
    x = dot(axes.ahead, arm)
    y = dot(axes.port, arm)
    z = dot(axes.up, arm)
    return Immersion(1.0, x, y, z, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inner_kernel
def buoyancy_in(body: Body, axes: Axes, level: float) -> Immersion:
    """The body's integrals about G, in any axes of the water, with the sea `level` above G."""
    total = _under(body, 0, int(body.pools[0, FIRST]) if len(body.pools) else len(body.solids), axes, level)
    for pool in range(len(body.pools)):
        total = combine(total, 1.0, _pool(body, body.pools[pool], axes))
        total = combine(total, body.pools[pool, COUNTED], _stowed(body, body.pools[pool], axes))
    return total


@kernel
def buoyancy(body: Body, heel: float, pitch: float, level: float) -> Immersion:
    """`buoyancy_in`, at a heel about the ship's own x axis."""
    return buoyancy_in(by_address(body), water_axes(heel, pitch), level)


@kernel
def must_sink(body: Body) -> bool:
    """Whether no buoyancy is left over even with the whole body under water."""
    return buoyancy(body, 0.0, 0.0, body.radius).volume <= body.volume * (1.0 + 1e-10)
