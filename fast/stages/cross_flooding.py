"""Which spaces fill by cross-flooding, through which devices, how fast and in what stages [C 2.3.2.3]."""

import math

from fast.jit import helper_kernel
from fast.stages.hydraulics import equalising_time, is_slow, share_by, time_of
from fast.stages.log import add_pool, drop_stage, new_stage
from fast.stages.network import is_followed, leads_out, opened_by, outline, permeability
from fast.stages.records import (
    AT_LONGEST,
    BEFORE,
    CROSSED,
    LACKS_AIR_LOSS,
    NONE,
    STALLS,
    Log,
    Network,
    Record,
    Records,
    Refused,
)
from fast.stages.sea import Gauge, Sea, clearance, depth_of_top, floats, sea_at, sea_of, sides_of, water_in
from fast.stages.sets import EMPTY, NoRoom, Sets, has, members, plus, union

PARTS = 5  # Cross-flooding is judged before it starts, and after each such part of its water.
_TRACE = 1e-9  # of a filling's water


@helper_kernel
def has_devices(net: Network, sets: Sets, wet: int) -> bool:
    found = False
    for number in range(len(net.devices)):
        found |= leads_out(sets, wet, net.devices[number].source, net.devices[number].target)
    return found


@helper_kernel
def _highest_sill(net: Network, device: Record, one: Sea, other: Sea) -> tuple[float, int]:
    """The least depth of either sea over its sills, and the sill that has it."""
    head = math.inf
    highest = NONE
    for sill in range(device.first_sill, device.stop_sill):
        depth = -max(clearance(one, net.places[sill]), clearance(other, net.places[sill]))
        if depth < head:
            head, highest = depth, sill
    return head, highest


@helper_kernel
def _first_sea(method: Record, log: Log, stage: int, side: int) -> Sea:
    """A ship that would capsize is saved only if it equalises at once, and so from its intact waterline."""
    if floats(log, stage, side):
        return sea_of(log, stage, side)
    return sea_at(method.gravity, 0.0, method.pitch, method.level)


@helper_kernel
def _filling_of(log: Log, now: Record, start: int, spaces: int) -> Record:
    """The one from `start` on that has these spaces, or else a new one."""
    for number in range(start, now.fillings):
        if log.fillings[number].spaces == spaces:
            return log.fillings[number]
    if now.fillings >= len(log.fillings):
        raise NoRoom
    filling = log.fillings[now.fillings]
    now.fillings += 1
    filling.way = now.ways - 1
    filling.spaces = spaces
    filling.devices = filling.passed = filling.feeders = EMPTY
    filling.is_passive = True
    return filling


@helper_kernel
def _section(net: Network, sets: Sets, filling: Record) -> float:
    section = 0.0
    for number in members(sets, filling.devices):
        section += net.devices[number].section
    return section


@helper_kernel
def _check_air_pipes(net: Network, sets: Sets, damage: Record, filling: Record) -> None:
    section = _section(net, sets, filling)
    for number in members(sets, filling.devices):
        if section > net.devices[number].free_section and math.isnan(net.devices[number].back_pressure):
            damage.outcome, damage.culprit, damage.section = LACKS_AIR_LOSS, number, section
            raise Refused


@helper_kernel
def find_route(net: Network, method: Record, log: Log, now: Record, damage: Record, stage: int) -> int:
    """From the ship as it lies before any water crosses. It returns all that is flooded at the end.

    It adds the fillings, each after those that feed it, and notes the devices that are out of the water.
    """
    sets = log.sets
    spread = log.spreads[now.spread]
    first_side, last_side = sides_of(log, stage)
    one, other = _first_sea(method, log, stage, first_side), _first_sea(method, log, stage, last_side)
    first = now.fillings
    flooded: int = spread.opened
    while True:
        start = now.fillings
        dry = EMPTY
        for number in range(len(net.devices)):
            device = net.devices[number]
            if not leads_out(sets, flooded, device.source, device.target):
                continue
            device.head, sill = _highest_sill(net, device, one, other)
            if not device.head > 0.0:
                dry = plus(sets, dry, sill)
                continue
            filling = _filling_of(log, now, start, opened_by(net, sets, plus(sets, EMPTY, device.target)))
            filling.devices = plus(sets, filling.devices, number)
            filling.passed = plus(sets, filling.passed, number)
            filling.is_passive &= device.is_passive
            device.feeder = NONE
            for earlier in range(first, start):
                if has(sets, log.fillings[earlier].spaces, device.source):
                    device.feeder = earlier - first
            if device.feeder != NONE:
                filling.feeders = plus(sets, filling.feeders, device.feeder)
                filling.passed = union(sets, filling.passed, log.fillings[first + device.feeder].passed)
        if start == now.fillings:
            spread.dry = dry
            return flooded
        for number in range(start, now.fillings):
            _check_air_pipes(net, sets, damage, log.fillings[number])
            flooded = union(sets, flooded, log.fillings[number].spaces)


@helper_kernel
def _flow(net: Network, sets: Sets, fillings: Records, filling: Record) -> float:
    """S·F from the sea. Those that draw from one feeder share its flow by their water."""
    flow = 0.0
    for feeder in range(NONE, len(fillings)):
        own = 0.0
        for number in members(sets, filling.devices):
            own += net.devices[number].flow if net.devices[number].feeder == feeder else 0.0
        if feeder != NONE and own > 0.0:
            drawn = 0.0
            for other in range(len(fillings)):
                drawn += fillings[other].water if has(sets, fillings[other].feeders, feeder) else 0.0
            supply = fillings[feeder].flow * (filling.water / drawn if filling.water > 0 else 1.0)
            own = 1 / math.sqrt(1 / supply**2 + 1 / own**2)  # in series, each with its own outlet
        flow += own
    section = _section(net, sets, filling)
    least = flow
    for number in members(sets, filling.devices):
        if section > net.devices[number].free_section:
            least = min(least, 1 / math.sqrt(1 / flow**2 + net.devices[number].back_pressure))
    return least


@helper_kernel
def time_fillings(
    gauge: Gauge, net: Network, method: Record, sets: Sets, now: Record, fillings: Records, sea: Sea
) -> None:
    """With the sea as it is at the end. Each starts once its feeders have filled."""
    for place in range(len(fillings)):
        fillings[place].water = water_in(gauge, net, sets, now, fillings[place].spaces, sea)
    for place in range(len(fillings)):
        filling = fillings[place]
        first = sills = top = math.inf
        for number in members(sets, filling.passed):
            first = min(first, net.devices[number].head)
        for number in members(sets, filling.devices):
            sills = min(sills, _highest_sill(net, net.devices[number], sea, sea)[0])
        for space in members(sets, filling.spaces):
            if permeability(net, sets, now, space) > 0.0:
                top = min(top, depth_of_top(gauge.forest, space + 1, sea))
        filling.first_head = first
        filling.last_head = max(min(top, sills, first), 0.0)
        filling.stalls = sills < 0.0 and filling.water > 0.0
        filling.flow = _flow(net, sets, fillings, filling)
        filling.start = 0.0
        filling.is_instant = filling.is_passive
        for feeder in members(sets, filling.feeders):
            filling.start = max(filling.start, fillings[feeder].end)
            filling.is_instant &= fillings[feeder].is_instant
        filling.end = filling.start + equalising_time(filling.water, filling.flow, first, filling.last_head)
        filling.is_instant &= filling.end <= method.instant


@helper_kernel
def _add_moment(
    net: Network, method: Record, log: Log, now: Record, fillings: Records, kind: int, count: int, time: float
) -> None:
    """Before the last stage, which is the end of the cross-flooding."""
    sets = log.sets
    spread = log.spreads[now.spread]
    place = now.stages - 1
    stage = new_stage(log, now, place, kind, spread.opened)
    stage.count = count
    stage.time = time
    wet = spread.opened
    for number in range(0 if kind == STALLS else len(fillings)):
        filling = fillings[number]
        share = share_by(filling, time) if is_slow(filling) else 1.0
        if share > _TRACE:
            wet = union(sets, wet, filling.spaces)
            if share > 1 - _TRACE:
                stage.full = union(sets, stage.full, filling.spaces)
            else:
                add_pool(net, log, now, stage, filling.spaces, filling.water, share)
    flooded = spread.opened if kind == STALLS else spread.flooded
    outline(net, method, log, now, stage, wet, flooded, kind in (STALLS, AT_LONGEST))
    if method.is_only_timed and not is_followed(net, sets, stage.gates):
        drop_stage(log, now, place)


@helper_kernel
def add_moments(net: Network, method: Record, log: Log, now: Record, fillings: Records) -> None:
    """The stages on the way to the end of the cross-flooding, which is the last in the log."""
    spread = log.spreads[now.spread]
    stalls = False
    end = slow_end = 0.0
    for place in range(len(fillings)):
        filling = fillings[place]
        stalls |= filling.stalls
        end = max(end, filling.end)
        slow_end = max(slow_end, filling.end if is_slow(filling) else 0.0)
        spread.may_not_cross |= filling.stalls or not filling.is_passive or filling.end > method.longest
    log.stages[now.stages - 1].time = end
    if stalls:
        _add_moment(net, method, log, now, fillings, STALLS, 0, math.nan)
    for part in range(PARTS if slow_end > 0.0 else 0):
        time = time_of(fillings, part / PARTS) if part else 0.0
        if time < method.longest:
            _add_moment(net, method, log, now, fillings, CROSSED if part else BEFORE, part, time)
    if slow_end > method.longest:
        _add_moment(net, method, log, now, fillings, AT_LONGEST, 0, method.longest)
