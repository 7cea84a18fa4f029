"""Follow damages from the breach to the last space that each reaches [C 2.3.2.3].

A damage is followed once for each set of tanks that is tried as full. Each such *way* is a series of *spreads*:
sets of spaces that are newly open to the sea, each with any cross-flooding from them.
"""

from fast.batch import STATUS
from fast.equilibrium import SINKS, UPENDS
from fast.jit import helper_kernel, kernel, merged_kernel
from fast.reference import by_address
from fast.stages.bodies import Bench
from fast.stages.cross_flooding import add_moments, find_route, has_devices, time_fillings
from fast.stages.exchange import add_exchange
from fast.stages.log import drop_stage, new_spread, new_stage, queue_spreads
from fast.stages.network import is_followed, opened_by, outline, rooms_round
from fast.stages.openings import add_cuts, pass_through
from fast.stages.records import (
    AFTER,
    BEFORE,
    BREACH,
    FOLLOWED,
    NONE,
    PLAIN,
    UNFINISHED,
    Damages,
    Log,
    Network,
    Record,
    Records,
)
from fast.stages.rooms import add_phases, find_end, give_way
from fast.stages.sea import floats, sea_of
from fast.stages.sets import EMPTY, NoRoom, Sets, draft, drafted, put, union
from fast.stages.sides import timed_side
from fast.stages.solving import Run, solve
from fast.stages.tanks import next_full


@helper_kernel
def _add_end(net: Network, method: Record, log: Log, now: Record, kind: int, flooded: int) -> None:
    """It is not the last stage while a boundary may still give way."""
    log.spreads[now.spread].flooded = flooded
    stage = new_stage(log, now, now.stages, kind, flooded)
    outline(net, method, log, now, stage, flooded, flooded, not rooms_round(net, log.sets, flooded))


@merged_kernel
def _equalise(run: Run, method: Record, now: Record) -> None:
    """Give the spread in hand its stages."""
    net, damages, log = run.net, run.damages, run.log
    damage = damages.each[now.damage]
    opened = log.spreads[now.spread].opened
    if not has_devices(net, log.sets, opened):
        _add_end(net, method, log, now, PLAIN, opened)
        return
    place = now.stages
    first = new_stage(log, now, place, BEFORE, opened)
    first.time = 0.0
    outline(net, method, log, now, first, opened, opened, False)
    solve(run, method, now, place)
    for side in range(2):
        if log.results[place, side, STATUS] == SINKS or log.results[place, side, STATUS] == UPENDS:
            return
    start = now.fillings
    flooded = find_route(net, method, log, now, damage, place)
    drop_stage(log, now, place)
    _add_end(net, method, log, now, AFTER if now.fillings > start else PLAIN, flooded)
    if now.fillings > start:
        solve(run, method, now, place)
        timed = timed_side(damages, log, now, place)
        if timed != NONE and floats(log, place, timed):
            fillings = log.fillings[start : now.fillings]
            time_fillings(run.gauge, net, method, log.sets, now, fillings, sea_of(log, place, timed))
            add_moments(net, method, log, now, fillings)
        else:
            now.fillings = start


@helper_kernel
def _take_next(log: Log, now: Record) -> bool:
    """Whether there is a next spread. One that opens what another has goes on only if that has an end to share."""
    while now.waiting != NONE:
        now.spread = now.waiting
        spread = log.spreads[now.spread]
        now.waiting = spread.below
        spread.first = now.spread
        for number in range(now.first_spread, now.spreads):
            other = log.spreads[number]
            is_same = other.opened == spread.opened and other.ends_final == spread.ends_final
            if is_same and other.first == number and number != now.spread:
                spread.first = number
        if spread.first == now.spread or log.spreads[spread.first].has_end:
            return True
    return False


@helper_kernel
def _close(log: Log, now: Record, start: int, goes_on: bool) -> None:
    """The stages from `start` are all of the spread's."""
    spread = log.spreads[now.spread]
    end = log.spreads[spread.first]
    is_named = bool(spread.kind != BREACH or goes_on or end.wetted or end.uncrossed or end.behind_dry)
    way = log.ways[now.ways - 1]
    for place in range(start, now.stages):
        stage = log.stages[place]
        stage.is_named = is_named
        stage.is_final = stage.is_last and spread.ends_final
        way.reached = union(log.sets, way.reached, stage.full)
    spread.last_stage = now.stages - 1


@merged_kernel
def _spread(run: Run, method: Record, now: Record) -> None:
    """Write the stages of the spread in hand, and queue those that go on from it."""
    net, damages, log = run.net, run.damages, run.log
    damage = damages.each[now.damage]
    spread = log.spreads[now.spread]
    start = now.stages
    last = log.spreads[spread.first].last_stage
    if spread.first == now.spread:
        _equalise(run, method, now)
        last = now.stages - 1
        is_held = rooms_round(net, log.sets, spread.flooded) != EMPTY
        if (len(net.walls) or method.has_phases) and (is_held or spread.before or spread.may_not_cross):
            spread.has_end = True
            solve(run, method, now, last)
            find_end(net, method, log, now)
    if spread.before and log.spreads[spread.first].has_end:
        add_phases(run.gauge, net, method, log, now, start, last)
    onward = now.spreads
    for turn in range(2):
        has_ways = False
        for stage in range(start, now.stages):
            solve(run, method, now, stage)
            has_ways |= is_followed(net, log.sets, log.stages[stage].gates)
        if turn or not has_ways:
            break
        pass_through(net, method, log, now, start)
    _close(log, now, start, now.spreads > onward)
    give_way(net, method, log, now, damage)
    queue_spreads(log, now, onward)


@helper_kernel
def _start_way(net: Network, log: Log, now: Record, full: int) -> None:
    if now.ways >= len(log.ways):
        raise NoRoom
    way = log.ways[now.ways]
    now.ways += 1
    way.damage, way.full, way.reached = now.damage, full, EMPTY
    now.full, now.steps, now.first_spread, now.waiting = full, 0, now.spreads, NONE
    new_spread(log, now, BREACH, opened_by(net, log.sets, now.breached), True)
    queue_spreads(log, now, now.first_spread)


@merged_kernel
def _follow_way(run: Run, method: Record, now: Record) -> None:
    net, damages, log = run.net, run.damages, run.log
    damage = damages.each[now.damage]
    start = now.stages
    for turn in range(2):
        while _take_next(log, now):
            _spread(run, method, now)
        if not turn and now.cut:
            first = now.spreads
            cuts = damages.cuts[damage.cuts[0] : damage.cuts[1]]
            add_cuts(net, method, log, now, cuts, log.ways[now.ways - 1].reached)
            queue_spreads(log, now, first)
    if method.exchange_stages:
        add_exchange(run.gauge, net, method, log, now, start)
        for stage in range(start, now.stages):
            solve(run, method, now, stage)


@helper_kernel
def _start_damage(
    bench: Bench, net: Network, damages: Damages, sets: Sets, now: Record, own_gates: int
) -> None:
    damage = damages.each[now.damage]
    draft(sets, EMPTY)
    for place in range(damage.spaces[0], damage.spaces[1]):
        put(sets, damages.spaces[place])
    now.breached = drafted(sets)
    draft(sets, EMPTY)
    for place in range(damage.cuts[0], damage.cuts[1]):
        put(sets, damages.cuts[place].connection)
    now.cut = drafted(sets)
    now.gates = own_gates
    for place in range(damage.gates[0], damage.gates[1]):
        net.gates[now.gates] = damages.gates[place]
        net.gates[now.gates].image = now.gates
        for axis in range(3):
            net.places[now.gates, axis] = damages.places[place, axis]
        now.gates += 1
    for image in range(2):
        bench.solids[image, 0], bench.weights[image, 0] = 0, 1.0  # the hull
        for member, place in enumerate(range(damage.floats[0], damage.floats[1])):
            bench.solids[image, 1 + member] = damages.float_solids[place]
            bench.weights[image, 1 + member] = damages.float_weights[place]


@kernel
def follow_all(tables: Run, methods: Records, nows: Records) -> None:
    """A damage that has asked which side to time is left unfinished, to be followed again with the answers.

    `methods` and `nows` have one row.
    """
    run, method, now = by_address(tables), methods[0], nows[0]
    net, damages, log = run.net, run.damages, run.log
    own_gates = now.gates
    draft(log.sets, EMPTY)
    for space in range(len(net.spaces)):
        if net.spaces[space].is_tank:
            put(log.sets, space)
    tanks = drafted(log.sets)
    for number in range(len(damages.each)):
        damage = damages.each[number]
        now.damage = number
        _start_damage(run.bench, net, damages, log.sets, now, own_gates)
        first = now.ways
        while True:
            full = next_full(method, log, now, damage, tanks, first)
            if full == NONE:
                damage.outcome = UNFINISHED if damage.has_asked else FOLLOWED
                break
            _start_way(net, log, now, full)
            _follow_way(run, method, now)
