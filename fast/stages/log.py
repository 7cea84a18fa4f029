"""New rows in the log."""

import math

from fast.jit import helper_kernel
from fast.stages.network import contents_of
from fast.stages.records import NONE, Log, Network, Record
from fast.stages.sets import EMPTY, NoRoom


@helper_kernel
def copy_stage(log: Log, source: int, target: int) -> None:
    log.stages[target] = log.stages[source]
    for side in range(2):
        for column in range(log.results.shape[2]):
            log.results[target, side, column] = log.results[source, side, column]


@helper_kernel
def drop_stage(log: Log, now: Record, place: int) -> None:
    now.stages -= 1
    for later in range(place, now.stages):
        copy_stage(log, later + 1, later)


@helper_kernel
def new_stage(log: Log, now: Record, place: int, kind: int, full: int) -> Record:
    """At this place in the log. Those from there on move down."""
    if now.stages + now.questions >= len(log.stages):
        raise NoRoom
    for later in range(now.stages, place, -1):
        copy_stage(log, later - 1, later)
    now.stages += 1
    stage = log.stages[place]
    stage.way = now.ways - 1
    stage.spread = now.spread
    stage.kind = kind
    stage.full = full
    stage.first_pool = stage.stop_pool = now.pools
    stage.time = math.nan
    stage.count = 0
    stage.exchanged = 1.0
    stage.is_final = stage.is_named = stage.is_solved = False
    return stage


@helper_kernel
def add_pool(
    net: Network, log: Log, now: Record, stage: Record, spaces: int, water: float, share: float
) -> Record:
    """With `share` of the water that will come into the spaces, and the rest of what their tanks held."""
    if now.pools >= len(log.pools):
        raise NoRoom
    pool = log.pools[now.pools]
    now.pools += 1
    stage.stop_pool = now.pools
    pool.spaces = spaces
    pool.share = share
    pool.entered = pool.volume = share * water
    pool.is_stowed = False
    held = contents_of(net, log.sets, spaces)[0]
    if held > 0.0:
        pool.volume = (pool.volume + (1 - share) * held) * (1 - 1e-9)  # A pool is never quite full.
    return pool


@helper_kernel
def new_spread(log: Log, now: Record, kind: int, opened: int, ends_final: bool) -> Record:
    if now.spreads >= len(log.spreads):
        raise NoRoom
    spread = log.spreads[now.spreads]
    now.spreads += 1
    spread.kind = kind
    spread.opened = opened
    spread.ends_final = ends_final
    spread.first = NONE
    spread.through = spread.before = spread.dry = spread.flooded = EMPTY
    spread.wetted = spread.uncrossed = spread.behind_dry = EMPTY
    spread.step = spread.orders = spread.orders_taken = 0
    spread.may_not_cross = spread.has_phases = spread.has_end = False
    return spread


@helper_kernel
def queue_spreads(log: Log, now: Record, start: int) -> None:
    """Those from `start` on are taken next, in their order."""
    for number in range(now.spreads - 1, start - 1, -1):
        log.spreads[number].below = now.waiting
        now.waiting = number
