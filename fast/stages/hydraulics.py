"""How fast water crosses [C 2.3.2.3; IMO MSC.362(92)], in metres and seconds."""

import math

from fast.jit import helper_kernel
from fast.stages.records import Record, Records

GRAVITY = 9.81


@helper_kernel
def equalising_time(water: float, flow: float, first_head: float, last_head: float) -> float:
    """T = 2·W / (S·F · √(2·g·H0) · (1 + √(hf/H0))) [C 2.3.2.3-2(2)]. `flow` is S·F."""
    return 2 * water / (flow * math.sqrt(2 * GRAVITY * first_head) * (1 + math.sqrt(last_head / first_head)))


@helper_kernel
def share_crossed(share_of_time: float, first_head: float, last_head: float) -> float:
    """The share of W that has crossed. As in T, the head falls evenly with the water."""
    t = max(share_of_time, 0.0)
    first = math.sqrt(first_head)
    last = math.sqrt(last_head)
    return t * (2 * first - t * (first - last)) / (first + last) if t < 1 else 1.0


@helper_kernel
def is_slow(filling: Record) -> bool:
    return bool(filling.water > 0 and not filling.is_instant)


@helper_kernel
def share_by(filling: Record, time: float) -> float:
    if time >= filling.end:
        return 1.0
    elapsed = (time - filling.start) / (filling.end - filling.start)
    return share_crossed(elapsed, filling.first_head, filling.last_head)


@helper_kernel
def _crossed(fillings: Records, time: float) -> float:
    water = 0.0
    for place in range(len(fillings)):
        if is_slow(fillings[place]):
            water += fillings[place].water * share_by(fillings[place], time)
    return water


@helper_kernel
def time_of(fillings: Records, share: float) -> float:
    """When this share of the slow fillings' water has crossed. It is above 0 and below 1.

    While no filling starts or ends, the water is a quadratic in time, which three values fix.
    """
    wanted = share * _crossed(fillings, math.inf)
    start = 0.0
    end = math.inf
    for place in range(len(fillings)):
        for time in (fillings[place].start, fillings[place].end):
            if is_slow(fillings[place]):
                is_reached = _crossed(fillings, time) >= wanted
                start, end = (start, min(end, time)) if is_reached else (max(start, time), end)
    before = _crossed(fillings, start)
    after = _crossed(fillings, end)
    slowing = 4 * _crossed(fillings, (start + end) / 2) - 2 * (before + after)
    rate = after - before + slowing
    more = wanted - before
    return start + (end - start) * 2 * more / (rate + math.sqrt(max(rate**2 - 4 * slowing * more, 0.0)))
