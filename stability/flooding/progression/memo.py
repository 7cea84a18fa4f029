"""The equilibria and ranges that have been solved for a ship's stages."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fast.stages import memo
from fast.stages.memo import REST, Shelf
from hullgeom.solid import Mask
from stability.flooding.grades import Grades


def _count(shelf: Shelf) -> int:
    return min(int(shelf.taken[0]), len(shelf.rows))


def _shelf(columns: int, room: int) -> Shelf:
    slots = np.zeros(2 * room + 1, np.int64)
    return Shelf(
        np.empty((room, 2), np.uint64),
        np.empty((room, columns)),
        np.zeros(room, bool),
        slots,
        np.zeros(1, np.int64),
    )


def _tables(spaces: int, room: int) -> memo.Memo:
    shelves = _shelf(memo.REST_COLUMNS, room), _shelf(memo.RANGE_COLUMNS, 2 * room)
    return memo.Memo(*shelves, np.empty((room, spaces), np.uint8))


def _copy(source: NDArray[Any], kept: Mask, target: NDArray[Any]) -> None:
    np.compress(kept, source, axis=0, out=target[: np.count_nonzero(kept)])


class Memo:
    """Of a ship with so many spaces. Its tables may be replaced only while no kernel runs."""

    def __init__(self, spaces: int) -> None:
        self.tables = _tables(spaces, 0)

    def __len__(self) -> int:
        """The number of bodies."""
        return _count(self.tables.rests)

    @property
    def is_full(self) -> bool:
        return any(_count(shelf) == len(shelf.rows) for shelf in self.tables[:2])

    def _fill(self, source: memo.Memo, rests: Mask, ranges: Mask, room: int) -> None:
        tables = _tables(source.grades.shape[1], room)
        _copy(source.grades, rests, tables.grades)
        for old, kept, new in ((source.rests, rests, tables.rests), (source.ranges, ranges, tables.ranges)):
            for column, target in zip(old[:3], new[:3], strict=True):
                _copy(column, kept, target)
            new.taken[0] = np.count_nonzero(kept)
            if kept.any():
                memo.shelve_all(new)
        starts = tables.ranges.rows[: _count(tables.ranges), REST]
        starts[:] = rests.cumsum()[starts.astype(np.int64)] - 1
        self.tables = tables

    def reserve(self, bodies: int) -> None:
        """Make room for so many more, each with two ranges."""
        ranges = _count(self.tables.ranges)
        if (needed := max(len(self), ranges // 2 + 1) + bodies) > len(self.tables.grades):
            self._fill(self.tables, np.ones(len(self), bool), np.ones(ranges, bool), 2 * needed)

    def take_over(self, other: "Memo", keeps_bodies: Callable[[Grades], Mask]) -> None:
        """Hold what was used of a like ship's, where the body is the same in this one."""
        rests, ranges, grades = other.tables
        kept = rests.is_used[: len(other)].copy()
        if kept.any():
            kept &= keeps_bodies(grades[: len(other)])
            starts = ranges.rows[: _count(ranges), REST].astype(np.int64)
            self._fill(other.tables, kept, ranges.is_used[: len(starts)] & kept[starts], len(rests.rows))
            for shelf in self.tables[:2]:
                shelf.is_used[:] = False
