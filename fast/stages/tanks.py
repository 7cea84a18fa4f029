"""The sets of tanks that are tried as full in one damage."""

from fast.jit import helper_kernel
from fast.stages.records import (
    BOTH_WAYS,
    COMBINATIONS,
    NONE,
    TOO_MANY_TANKS,
    Log,
    Record,
    Refused,
)
from fast.stages.sets import EMPTY, Sets, common, draft, drafted, members, put, union, without


@helper_kernel
def _combination(sets: Sets, tanks: int, size: int, chosen: int) -> int:
    """The tanks for the bits of `chosen`, of which the highest is the first tank. None unless there are `size`."""
    each = members(sets, tanks)
    draft(sets, EMPTY)
    for place in range(len(each)):
        if chosen >> len(each) - 1 - place & 1:
            put(sets, each[place])
            size -= 1
    return EMPTY if size else drafted(sets)


@helper_kernel
def next_full(method: Record, log: Log, now: Record, damage: Record, tanks: int, first: int) -> int:
    """The next set of tanks to try as full, or NONE. With other tanks full, the water may reach further ones."""
    sets = log.sets
    if now.ways == first:
        now.met = now.tried = EMPTY
        now.combination = 0
        return EMPTY
    while True:
        count = len(members(sets, now.met))
        while now.combination < count << count:
            size, rank = divmod(now.combination, 1 << count)
            now.combination += 1
            full = _combination(sets, now.met, size + 1, (1 << count) - 1 - rank)
            if without(sets, full, now.tried):
                return full
        met = EMPTY
        for way in range(first, now.ways):
            met = union(sets, met, common(sets, tanks, log.ways[way].reached))
        if method.tanks == BOTH_WAYS and met and now.ways == first + 1:
            return tanks
        if method.tanks != COMBINATIONS or met == now.met:
            return NONE
        if len(members(sets, met)) > method.most_tanks:
            damage.outcome, damage.culprit = TOO_MANY_TANKS, len(members(sets, met))
            raise Refused
        now.tried, now.met, now.combination = now.met, met, 0
