"""Flooding through immersed openings [C 2.3.2.3-14], and through pipes that are cut [C 2.3.2.1]."""

from fast.jit import helper_kernel
from fast.stages.log import new_spread
from fast.stages.network import leaked_into, opened_by
from fast.stages.records import THROUGH_CUTS, THROUGH_GATES, Log, Network, Record, Records
from fast.stages.sea import clearance, floats, sea_of
from fast.stages.sets import EMPTY, Sets, draft, drafted, has, members, plus, put, union, without


@helper_kernel
def _immersed(net: Network, log: Log, stage: int, side: int) -> int:
    """The gates through which flooding is followed, and that are under water."""
    sets = log.sets
    if not floats(log, stage, side):
        return EMPTY
    sea = sea_of(log, stage, side)
    draft(sets, EMPTY)
    for gate in members(sets, log.stages[stage].gates):
        if net.gates[gate].is_followed and clearance(sea, net.places[gate]) < 1e-9:
            put(sets, gate)
    return drafted(sets)


@helper_kernel
def _leading_side(net: Network, log: Log, start: int, stop: int) -> int:
    """The side that first takes water in these stages."""
    for stage in range(start, stop):
        for side in range(2):
            if _immersed(net, log, stage, side):
                return side
    return 0


@helper_kernel
def _add_onward(net: Network, method: Record, log: Log, now: Record, gates: int, wet: int) -> None:
    sets = log.sets
    spread = log.spreads[now.spread]
    draft(sets, EMPTY)
    for gate in members(sets, gates):
        put(sets, net.gates[gate].target)
    targets = drafted(sets)
    opened = opened_by(net, sets, union(sets, wet, targets))
    onward = new_spread(log, now, THROUGH_GATES, opened, method.progressive_is_final)
    onward.through = gates
    onward.step = spread.step
    if method.has_phases:
        onward.before = union(sets, spread.opened, without(sets, wet, targets))


@helper_kernel
def pass_through(net: Network, method: Record, log: Log, now: Record, start: int) -> None:
    """Add a spread for each side on which the stages from `start` put gates under water.

    The case also counts without those gates and their flooding, so the stages lose them.
    """
    sets = log.sets
    leading = _leading_side(net, log, start, now.stages)
    passed = EMPTY
    for side in (leading, 1 - leading):
        gates = wet = EMPTY
        for stage in range(start, now.stages):
            immersed = _immersed(net, log, stage, side)
            if immersed:
                wet = wet or union(sets, log.spreads[now.spread].opened, log.stages[stage].full)
                gates = union(sets, gates, immersed)
        if gates:
            _add_onward(net, method, log, now, gates, wet)
            passed = union(sets, passed, gates)
    draft(sets, EMPTY)
    for gate in members(sets, passed):
        for other in range(now.gates):
            if net.gates[other].way == net.gates[gate].way:
                put(sets, other)
    passed = drafted(sets)
    for stage in range(start, now.stages):
        kept = without(sets, log.stages[stage].gates, passed)
        log.stages[stage].is_solved &= kept == log.stages[stage].gates
        log.stages[stage].gates = kept


@helper_kernel
def _behind_cut(sets: Sets, cuts: Records, connection: int, leaking: int, reached: int) -> int:
    """The further spaces that it floods."""
    behind = EMPTY
    is_new = False  # Otherwise it does its usual work, at its usual rate.
    for place in range(len(cuts)):
        end = cuts[place]
        if end.connection == connection and (
            not end.is_pipe or (end.is_followed and has(sets, leaking, end.space))
        ):
            behind = plus(sets, behind, end.space)
            is_new |= end.is_pipe or not has(sets, reached, end.space)
    return behind if is_new else EMPTY


@helper_kernel
def add_cuts(net: Network, method: Record, log: Log, now: Record, cuts: Records, reached: int) -> None:
    """Pipes fill their spaces at different rates, and a smaller breach may cut only one.

    So each counts alone, and then all together. `reached` is all that floods with the connections whole.
    """
    sets = log.sets
    opened = log.spreads[now.first_spread].opened
    leaking = leaked_into(net, method, sets, opened, now.cut)
    every = EMPTY
    wet = opened
    for connection in members(sets, now.cut):
        behind = _behind_cut(sets, cuts, connection, leaking, reached)
        if behind:
            own = opened_by(net, sets, union(sets, opened, behind))
            new_spread(log, now, THROUGH_CUTS, own, True).through = plus(sets, EMPTY, connection)
            every = plus(sets, every, connection)
            wet = union(sets, wet, own)
    if len(members(sets, every)) > 1:
        new_spread(log, now, THROUGH_CUTS, wet, True).through = every
