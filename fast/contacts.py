"""How far boxes enter flat convex plates, by the separating axis theorem. A box is five limits."""

import math

import numpy as np
from numpy.typing import NDArray

from fast.jit import Floats, Integers, inlined_kernel, kernel

LIMITS = 5
COLUMNS = 18  # the directions in which a box and a plate may lie apart


@inlined_kernel
def _excess(
    slopes: Floats, offsets: Floats, plate: int, column: int, boxes: Floats, row: int, box: int
) -> float:
    excess: float = -offsets[plate, column]
    for limit in range(LIMITS):
        excess += boxes[row, box, limit] * slopes[plate, limit, column]
    return excess


@kernel
def reach(
    slopes: Floats,
    offsets: Floats,
    is_entrance: NDArray[np.bool_],
    plates: Integers,
    boxes: Floats,
    rows: Integers,
    entered: Floats,
    short: Floats,
    columns: Integers,
) -> None:
    """For each plate, and the three boxes in its row of `boxes`: write how far each of them enters it.

    Also how far the first falls short of an entrance, and in which column.
    """
    for place in range(len(plates)):
        plate, row = plates[place], rows[place]
        first = second = third = at_entrance = math.inf
        columns[place] = 0
        for column in range(COLUMNS):
            excess = _excess(slopes, offsets, plate, column, boxes, row, 0)
            first = min(first, excess)
            second = min(second, _excess(slopes, offsets, plate, column, boxes, row, 1))
            third = min(third, _excess(slopes, offsets, plate, column, boxes, row, 2))
            is_nearer = is_entrance[plate, column] & (excess < at_entrance)
            at_entrance = excess if is_nearer else at_entrance
            columns[place] = column if is_nearer else columns[place]
        entered[place, 0], entered[place, 1], entered[place, 2] = first, second, third
        short[place] = -at_entrance
