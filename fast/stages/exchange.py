"""The stages in which damaged spaces exchange their cargo for sea water [MSC.1/Circ.1461, part 1, 9.3]."""

import math

from fast.jit import helper_kernel
from fast.stages.log import add_pool, new_stage
from fast.stages.network import contents_of, opened_by, permeability
from fast.stages.records import EXCHANGE, Log, Network, Record
from fast.stages.sea import Gauge, Sea, floats, has_one_heel, sea_of, water_in
from fast.stages.sets import EMPTY, Sets, common, members, plus, union, without

_DRY = 1e-9  # of the displacement; less water than this is none
_SAME_HEEL = math.radians(1e-6)


@helper_kernel
def _first_room(net: Network, sets: Sets, spaces: int) -> int:
    """The first of them, with those that open ducts join it to. They have one surface."""
    room = EMPTY
    grown = plus(sets, EMPTY, members(sets, spaces)[0])
    while grown != room:
        room = grown
        for space in members(sets, spaces):
            reach = opened_by(net, sets, plus(sets, EMPTY, space))
            if common(sets, grown, reach):
                grown = union(sets, grown, reach)
    return common(sets, room, spaces)


@helper_kernel
def _add_water(
    gauge: Gauge, net: Network, method: Record, log: Log, now: Record, stage: Record, sea: Sea
) -> None:
    """The ship weighs what it did, less the cargo that is lost so far, and GZ is on that weight [9.3.4]."""
    sets = log.sets
    least = _DRY * (method.volume - contents_of(net, sets, stage.full)[0])
    left = stage.full
    while left:
        room = _first_room(net, sets, left)
        left = without(sets, left, room)
        pool = add_pool(
            net, log, now, stage, room, water_in(gauge, net, sets, now, room, sea), stage.exchanged
        )
        held, centre = contents_of(net, sets, room)
        pool.is_stowed = held > 0.0
        pool.stowed[0], pool.stowed[1], pool.stowed[2] = centre
        if pool.volume <= least:
            now.pools -= 1
            stage.stop_pool = now.pools


@helper_kernel
def add_exchange(gauge: Gauge, net: Network, method: Record, log: Log, now: Record, start: int) -> None:
    """In equal steps, before the stage at `start`. They lead to its position, or to each of two if it lolls."""
    loses = False
    for space in members(log.sets, log.stages[start].full):
        loses |= permeability(net, log.sets, now, space) > 0.0
    place = start
    for side in range(int(has_one_heel(log, start, _SAME_HEEL) and floats(log, start, 1)), 2):
        for count in range(1, method.exchange_stages + 1 if loses and floats(log, place, side) else 0):
            stage = new_stage(log, now, place, EXCHANGE, log.stages[place].full)
            place += 1
            end = log.stages[place]
            stage.gates, stage.control, stage.has_last_stop = end.gates, end.control, end.has_last_stop
            stage.is_last = False
            stage.count = count
            stage.exchanged = count / (method.exchange_stages + 1)
            _add_water(gauge, net, method, log, now, stage, sea_of(log, place, side))
