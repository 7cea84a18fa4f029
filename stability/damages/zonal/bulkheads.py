"""Which walls, seen in plan, make one longitudinal bulkhead."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from stability.rules.solas.penetration import Chain

_APART = 1e-3  # m; walls closer than this are in one place


def _coincide(one: Chain, other: Chain) -> bool:
    """Whether two walls lie on each other for as long as both go on."""
    if one == other:
        return True
    (x0, y0), (x1, y1) = np.transpose(one), np.transpose(other)
    x = np.clip(np.concatenate([x0, x1]), max(x0[0], x1[0]), min(x0[-1], x1[-1]))
    return bool(np.abs(np.interp(x, x0, y0) - np.interp(x, x1, y1)).max() <= _APART)


def _in_line(aft: Chain, forward: Chain) -> bool:
    """Whether one wall goes straight on into the other."""
    (xa, ya), (x, y), (xf, yf) = aft[-2], aft[-1], forward[1]
    return abs((y - ya) * (xf - x) - (yf - y) * (x - xa)) <= _APART * (xf - xa)


def _stacks(walls: Sequence[Chain], numbers: Sequence[int]) -> list[list[int]]:
    """The walls that share an end, in sets that stand above one another."""
    stacks: list[list[int]] = []
    for number in numbers:
        same = (stack for stack in stacks if all(_coincide(walls[number], walls[each]) for each in stack))
        if stack := next(same, None):
            stack.append(number)
        else:
            stacks.append([number])
    return stacks


def _joined(walls: Sequence[Chain], ending: Sequence[int], starting: Sequence[int]) -> Iterator[list[int]]:
    """The sets of walls that are one at a joint. At a fork, only the one that goes straight on is joined."""
    aft, forward = _stacks(walls, ending), _stacks(walls, starting)
    yield from (*aft, *forward)
    pairs = [(one[0], other[0]) for one, other in product(aft, forward)]
    if len(pairs) > 1:
        pairs = [(one, other) for one, other in pairs if _in_line(walls[one], walls[other])]
    if len({number for pair in pairs for number in pair}) == 2 * len(pairs):
        yield from map(list, pairs)


def bulkhead_numbers(walls: Sequence[Chain]) -> list[int]:
    """For each wall, a number that it shares with the rest of its bulkhead."""
    joints: dict[tuple[float, float], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, wall in enumerate(walls):
        if len(wall) > 1:
            for way, (x, y) in enumerate((wall[-1], wall[0])):
                joints[round(x, 3), round(y, 3)][way].append(number)
    parents = list(range(len(walls)))

    def root(number: int) -> int:
        while parents[number] != number:
            parents[number] = parents[parents[number]]
            number = parents[number]
        return number

    for ending, starting in joints.values():
        for first, *others in _joined(walls, ending, starting):
            for other in others:
                parents[root(other)] = root(first)
    return [root(number) for number in range(len(walls))]
