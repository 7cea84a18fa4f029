"""The order in which rooms flood behind boundaries that are not watertight [MSC.429(98), on regulation 7-2.2]."""

from fast.jit import helper_kernel
from fast.stages.log import add_pool, drop_stage, new_spread, new_stage
from fast.stages.network import is_followed, leads_out, opened_by, outline, rooms_round
from fast.stages.records import (
    BEHIND_DRY,
    FAR_FIRST,
    NEAR_FIRST,
    PHASE,
    SINGLY,
    STEP,
    TOGETHER,
    TOO_MANY_STEPS,
    Log,
    Network,
    Record,
    Refused,
)
from fast.stages.sea import SAME_HEEL, Gauge, Sea, clearance, floats, has_one_heel, sea_of, sides_of, water_in
from fast.stages.sets import EMPTY, Sets, common, draft, drafted, members, plus, put, union, without

_TRACE = 1e-6  # m³; a stage that takes less water has no phases


@helper_kernel
def _wetted(net: Network, sets: Sets, flooded: int, sea: Sea) -> int:
    """The rooms behind the boundaries whose feet are under the sea."""
    draft(sets, EMPTY)
    for wall in range(len(net.walls)):
        if leads_out(sets, flooded, net.walls[wall, 0], net.walls[wall, 1]):
            for foot in range(net.feet.shape[1]):
                if clearance(sea, net.feet[wall, foot]) < -1e-9:
                    put(sets, net.walls[wall, 1])
    return drafted(sets)


@helper_kernel
def _lies_on(log: Log, stage: int) -> tuple[int, int]:
    """The start and the stop of the sides that it may lie on. There are none where the ship is lost."""
    first, last = sides_of(log, stage)
    if not (floats(log, stage, first) and floats(log, stage, last)):
        return 0, 0
    return first, (first if has_one_heel(log, stage, SAME_HEEL) else last) + 1


@helper_kernel
def find_end(net: Network, method: Record, log: Log, now: Record) -> None:
    """See which boundaries the water has come to in the last stage. Where it is at none, that stage is final."""
    sets = log.sets
    spread = log.spreads[now.spread]
    stage = now.stages - 1
    start, stop = _lies_on(log, stage)
    if start == stop:
        return
    spread.wetted = held = rooms_round(net, sets, spread.flooded)
    for side in range(start, stop):
        spread.wetted = common(
            sets, spread.wetted, _wetted(net, sets, spread.flooded, sea_of(log, stage, side))
        )
    if held and not spread.wetted:
        spread.behind_dry = spread.flooded
        while held:
            spread.behind_dry = opened_by(net, sets, union(sets, spread.behind_dry, held))
            held = rooms_round(net, sets, spread.behind_dry)
        outline(net, method, log, now, log.stages[stage], spread.flooded, spread.flooded, True)
    if spread.may_not_cross:
        spread.uncrossed = rooms_round(net, sets, spread.opened)


@helper_kernel
def add_phases(
    gauge: Gauge, net: Network, method: Record, log: Log, now: Record, place: int, last: int
) -> None:
    """At `place` in the log. The spaces that fill have shares of their water in stage `last`, under one surface."""
    sets = log.sets
    spread = log.spreads[now.spread]
    for number in range(now.first_spread, now.spreads):
        other = log.spreads[number]
        if other.has_phases and other.first == spread.first and other.before == spread.before:
            return
    spread.has_phases = True
    spaces = without(sets, spread.opened, spread.before)
    water = 0.0
    start, stop = _lies_on(log, last)
    for side in range(start, stop):
        water = max(water, water_in(gauge, net, sets, now, spaces, sea_of(log, last, side)))
    for count in range(method.phases if water >= _TRACE else 0, 0, -1):
        stage = new_stage(log, now, place, PHASE, spread.before)
        stage.count = count
        add_pool(net, log, now, stage, spaces, water, count / (method.phases + 1))
        outline(net, method, log, now, stage, spread.opened, spread.opened, False)
        if method.is_only_timed and not is_followed(net, sets, stage.gates):
            drop_stage(log, now, place)


@helper_kernel
def _on_first_side(net: Network, sets: Sets, rooms: int, side: int) -> int:
    """Those on this side, or else those in the middle, or else all."""
    first = -1
    for room in members(sets, rooms):
        first = max(first, side * net.spaces[room].side)
    draft(sets, EMPTY)
    for room in members(sets, rooms):
        if side * net.spaces[room].side == first:
            put(sets, room)
    return drafted(sets)


@helper_kernel
def _add_step(net: Network, log: Log, now: Record, start: int, before: int, rooms: int, order: int) -> None:
    """Orders that agree take their step together. Those so far from `before` are the spreads from `start`."""
    opened = opened_by(net, log.sets, union(log.sets, before, rooms))
    for number in range(start, now.spreads):
        if log.spreads[number].opened == opened:
            log.spreads[number].orders |= order
            return
    last = log.spreads[now.spread]
    step = new_spread(log, now, STEP, opened, last.ends_final)
    step.before, step.step, step.orders = before, last.step + 1, order


@helper_kernel
def give_way(net: Network, method: Record, log: Log, now: Record, damage: Record) -> None:
    """Add the next spread of each order that has not yet gone on from the end of this one."""
    sets = log.sets
    spread = log.spreads[now.spread]
    end = log.spreads[spread.first]
    orders = (spread.orders or method.orders) & ~end.orders_taken
    end.orders_taken |= orders
    lean = 0
    for space in members(sets, now.breached):
        lean += net.spaces[space].side
    near = 1 if lean > 0 else -1
    count = now.spreads
    for before, rooms in ((end.flooded, end.wetted), (end.opened, end.uncrossed)):
        start = now.spreads
        for order, side in ((TOGETHER, 0), (NEAR_FIRST, near), (FAR_FIRST, -near)):
            if rooms and orders & order:
                _add_step(net, log, now, start, before, _on_first_side(net, sets, rooms, side), order)
        for room in members(sets, rooms if orders & SINGLY else EMPTY):
            _add_step(net, log, now, start, before, plus(sets, EMPTY, room), SINGLY)
    if end.behind_dry:
        new_spread(log, now, BEHIND_DRY, end.behind_dry, spread.ends_final).before = spread.flooded
        end.behind_dry = EMPTY
    now.steps += now.spreads - count
    if now.steps > method.most_steps:
        damage.outcome = TOO_MANY_STEPS
        raise Refused
