"""The body that a stage leaves, or its mirror image, as the solver takes it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.body import COUNTED, FIRST, HELD, STOP, STOWED
from fast.jit import Floats, Integers, Vector, helper_kernel, inlined_kernel
from fast.stages.memo import Key, mixed
from fast.stages.network import contents_of, permeability
from fast.stages.records import EXCHANGE, NONE, Log, Network, Record
from fast.stages.sets import EMPTY, Sets, draft, drafted, has, members, put
from fast.tree import Forest

# Twin spaces hold the same water but for rounding. With this many bits of it, their pools are alike.
_WATER_BITS = 36


class Bench(NamedTuple):
    """Where bodies are laid out. The arrays of a body have a row for the ship, and one for its mirror image."""

    forest: Forest
    stops: Floats  # while water is still to cross, and afterwards
    solids: Integers
    weights: Floats
    pools: Floats
    roles: NDArray[np.int8]
    downflooding: Floats
    names: Integers


class Load(NamedTuple):
    volume: float
    gravity: Vector
    radius: float
    level: float


@helper_kernel
def load_of(net: Network, method: Record, sets: Sets, wet: int, share: float) -> Load:
    """Without this share of the liquids in the wet tanks."""
    g = method.gravity
    held, centre = contents_of(net, sets, wet)
    volume = method.volume - share * held
    part = share * held / volume
    x, y, z = part * (g[0] - centre[0]), part * (g[1] - centre[1]), part * (g[2] - centre[2])
    level = method.level + math.sin(method.pitch) * x - math.cos(method.pitch) * z
    radius = method.radius + math.sqrt(x * x + y * y + z * z)
    return Load(volume, (g[0] + x, g[1] + y, g[2] + z), radius, level)


@helper_kernel
def _add_spaces(
    bench: Bench, net: Network, sets: Sets, now: Record, image: int, count: int, spaces: int, share: float
) -> int:
    """As members from `count` on. It returns the new count, or NONE if one has no twin or `count` is NONE."""
    if image:
        draft(sets, EMPTY)
        for space in members(sets, spaces):
            if net.spaces[space].twin != NONE:
                put(sets, net.spaces[space].twin)
            elif permeability(net, sets, now, space) > 0.0:
                count = NONE
        spaces = drafted(sets) if count != NONE else EMPTY
    for space in members(sets, spaces):
        weight = permeability(net, sets, now, net.spaces[space].twin if image else space)
        if share < 1.0 and net.spaces[space].liquid != NONE:
            weight = share * weight + (1 - share) * net.liquids[net.spaces[space].liquid].weight
        if weight > 0.0:
            bench.solids[image, count] = space + 1
            bench.weights[image, count] = -weight
            count += 1
    return count


@inlined_kernel
def _set_pool(row: Floats, first: int, stop: int, held: float, counted: float, at: Floats) -> None:
    row[FIRST], row[STOP], row[HELD], row[COUNTED] = first, stop, held, counted
    for axis in range(3):
        row[STOWED + axis] = at[axis]


@helper_kernel
def lay_out(
    bench: Bench, net: Network, log: Log, now: Record, damage: Record, stage: Record, wet: int, image: int
) -> tuple[int, int]:
    """The numbers of members and of pools. The hull and the floats are in place already."""
    sets = log.sets
    count = 1 + damage.floats[1] - damage.floats[0]
    if stage.kind != EXCHANGE:
        count = _add_spaces(bench, net, sets, now, image, count, stage.full, 1.0)
    pools = 0
    for number in range(stage.first_pool, stage.stop_pool):
        pool = log.pools[number]
        first = count
        count = _add_spaces(bench, net, sets, now, image, count, pool.spaces, pool.share)
        held = pool.volume
        if damage.has_mirror:
            bits = np.float64(held).view(np.int64)
            held = np.int64(bits >> 52 - _WATER_BITS << 52 - _WATER_BITS).view(np.float64)
        counted = held - pool.entered if pool.is_stowed else 0.0
        at = pool.stowed if pool.is_stowed else stage.gravity
        _set_pool(bench.pools[image, pools], first, count, held, counted, at)
        pools += 1
    for number in range(len(net.liquids)):
        liquid = net.liquids[number]
        if liquid.moves and not has(sets, wet, liquid.space):
            bench.solids[image, count] = liquid.space + 1
            bench.weights[image, count] = -liquid.weight
            _set_pool(
                bench.pools[image, pools], count, count + 1, liquid.volume, liquid.volume, liquid.stowed
            )
            count += 1
            pools += 1
    return count, pools


@helper_kernel
def key_of(bench: Bench, key: Key, first: int, image: int, count: int, pools: int) -> Key:
    for member in range(first, count):
        key = mixed(mixed(key, bench.solids[image, member]), bench.weights[image, member])
    for pool in range(pools):
        for column in (FIRST, STOP, HELD, COUNTED, STOWED, STOWED + 1, STOWED + 2):
            key = mixed(key, bench.pools[image, pool, column])
    return mixed(key, count)
