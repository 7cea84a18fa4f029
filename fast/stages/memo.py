"""What has been solved, shared among threads without a lock.

A key is a 128-bit digest of all that its row depends on. So it makes no difference which thread writes a row,
nor whether two write the same.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.atomic import publish, published, take_ticket
from fast.jit import Floats, Integers, helper_kernel, inlined_kernel, kernel
from fast.stages.sets import NoRoom

Key = tuple[np.uint64, np.uint64]

# A row of `rests` has the equilibrium to starboard, the one to port, and these.
POSITION = 12
UPRIGHT_SLOPE, REST_COLUMNS = 2 * POSITION, 2 * POSITION + 1
# A row of `ranges` has a range, and then the row of `rests` that it starts from.
REST, RANGE_COLUMNS = 5, 6
POOLED = 255  # in place of a grade


class Shelf(NamedTuple):
    keys: NDArray[np.uint64]
    rows: Floats
    is_used: NDArray[np.bool_]
    slots: Integers  # a hash table of more slots than rows, each 0 or 1 more than its row
    taken: Integers  # one number, which passes the length of `rows` once they run out


class Memo(NamedTuple):
    rests: Shelf
    ranges: Shelf
    grades: NDArray[np.uint8]  # for each row of `rests`: of each space that loses buoyancy, or else 0


@inlined_kernel
def _scrambled(word: np.uint64) -> np.uint64:
    """SplitMix64's last step: each bit of the word changes about half of the result's."""
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)


@inlined_kernel
def mixed(key: Key, number: float) -> Key:
    word = np.float64(number + 0.0).view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)  # −0 is 0.
    return _scrambled(key[0] ^ word), _scrambled(key[0] + key[1] + word)


@inlined_kernel
def _slot(shelf: Shelf, key: Key) -> int:
    """The key's own, or else the free one where it belongs."""
    slot = int(np.int64(key[1] % np.uint64(len(shelf.slots))))
    while True:
        row = published(shelf.slots, slot) - 1
        if row < 0 or (shelf.keys[row, 0] == key[0] and shelf.keys[row, 1] == key[1]):
            return slot
        slot = (slot + 1) % len(shelf.slots)


@helper_kernel
def find(shelf: Shelf, key: Key) -> int:
    """The key's row, or −1."""
    row = published(shelf.slots, _slot(shelf, key)) - 1
    # Another thread may just have taken the free slot for another key.
    if row < 0 or shelf.keys[row, 0] != key[0] or shelf.keys[row, 1] != key[1]:
        return -1
    shelf.is_used[row] = True
    return row


@helper_kernel
def new_row(shelf: Shelf, key: Key) -> int:
    row = take_ticket(shelf.taken)
    if row >= len(shelf.rows):
        raise NoRoom
    shelf.keys[row, 0], shelf.keys[row, 1] = key
    shelf.is_used[row] = True
    return row


@helper_kernel
def shelve(shelf: Shelf, row: int) -> None:
    """Let a row be found, once it is whole."""
    publish(shelf.slots, _slot(shelf, (shelf.keys[row, 0], shelf.keys[row, 1])), row + 1)


@kernel
def shelve_all(shelf: Shelf) -> None:
    for row in range(shelf.taken[0]):
        shelve(shelf, row)
