"""Sets of small integers. Each distinct set has one number, so two sets are equal if their numbers are."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.jit import Integers, helper_kernel, inlined_kernel, merged_kernel

EMPTY = 0
# The last two rows of bits are for sets that are being made: one member at a time, and from two others.
_DRAFT, _JOINED = -1, -2
BITS = 32


class NoRoom(Exception):  # noqa: N818
    """A table is full. The caller makes larger ones, and goes on from the damage that was being followed."""


class Sets(NamedTuple):
    """Set k has the members listed[starts[k] : starts[k + 1]], in order. All start as zeros, but `listed`."""

    bits: NDArray[np.uint32]
    starts: Integers
    listed: Integers
    slots: Integers  # a hash table with more slots than there are sets, and then the number of the last set


@inlined_kernel
def has(sets: Sets, which: int, member: int) -> bool:
    return bool(sets.bits[which, member // BITS] >> member % BITS & 1)


@merged_kernel
def members(sets: Sets, which: int) -> Integers:
    return sets.listed[sets.starts[which] : sets.starts[which + 1]]


@helper_kernel
def _add_row(sets: Sets, row: int) -> int:
    number: int = sets.slots[-1] + 1
    end = sets.starts[number]
    if number >= len(sets.bits) + _JOINED or end + BITS * sets.bits.shape[1] > len(sets.listed):
        raise NoRoom
    for word in range(sets.bits.shape[1]):
        bits = sets.bits[number, word] = sets.bits[row, word]
        for bit in range(BITS if bits else 0):
            sets.listed[end] = BITS * word + bit
            end += bits >> bit & 1
    sets.starts[number + 1] = end
    sets.slots[-1] = number
    return number


@helper_kernel
def _number(sets: Sets, row: int) -> int:
    digest = 0
    is_empty = True
    for word in range(sets.bits.shape[1]):
        is_empty &= sets.bits[row, word] == 0
        digest = (digest + int(sets.bits[row, word])) * 1_000_000_007 >> 13 & 0xFFFFFFFF
    if is_empty:
        return EMPTY
    while True:
        digest %= len(sets.slots) - 1
        number: int = sets.slots[digest]
        if not number:
            number = sets.slots[digest] = _add_row(sets, row)
        is_same = True
        for word in range(sets.bits.shape[1]):
            is_same &= sets.bits[row, word] == sets.bits[number, word]
        if is_same:
            return number
        digest += 1


@inlined_kernel
def draft(sets: Sets, start: int) -> None:
    """Begin a set from another. There is one draft at a time."""
    for word in range(sets.bits.shape[1]):
        sets.bits[_DRAFT, word] = sets.bits[start, word]


@inlined_kernel
def put(sets: Sets, member: int) -> None:
    sets.bits[_DRAFT, member // BITS] |= 1 << member % BITS


@inlined_kernel
def is_drafted(sets: Sets, member: int) -> bool:
    return has(sets, _DRAFT, member)


@inlined_kernel
def drafted(sets: Sets) -> int:
    return _number(sets, _DRAFT)


@helper_kernel
def plus(sets: Sets, which: int, member: int) -> int:
    for word in range(sets.bits.shape[1]):
        sets.bits[_JOINED, word] = sets.bits[which, word]
    sets.bits[_JOINED, member // BITS] |= 1 << member % BITS
    return _number(sets, _JOINED)


@helper_kernel
def union(sets: Sets, one: int, other: int) -> int:
    for word in range(sets.bits.shape[1]):
        sets.bits[_JOINED, word] = sets.bits[one, word] | sets.bits[other, word]
    return _number(sets, _JOINED)


@helper_kernel
def without(sets: Sets, one: int, other: int) -> int:
    for word in range(sets.bits.shape[1]):
        sets.bits[_JOINED, word] = sets.bits[one, word] & ~sets.bits[other, word]
    return _number(sets, _JOINED)


@helper_kernel
def common(sets: Sets, one: int, other: int) -> int:
    return without(sets, one, without(sets, one, other))
