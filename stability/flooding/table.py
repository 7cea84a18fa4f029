"""Floodings that differ only in the spaces that are open to the sea, solved as arrays.

Those that leave the same body share one curve, and so do those that leave each other's mirror images.
"""

from collections import deque
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast import batch
from fast.jit import Floats, Integers
from hullgeom.solid import Mask
from stability.flooding.mirror import NO_TWIN, Mirror, mirror_of
from stability.flooding.packing import Packer, membership, role_of
from stability.flooding.residuals import COLUMNS, rows_of
from stability.flooding.solver import Solver
from stability.flooding.types import Flooding
from stability.message import Message

Sets = NDArray[np.uint8]  # a row for each set of spaces, with a bit for each space

# Curves that go to the kernels together. Progress and Ctrl-C come between blocks.
_BLOCK = 512
_UNPACKED = 8192  # sets at a time, which bounds the memory


def packed(sets: Sequence[Collection[int]], count: int) -> Sets:
    """Of a ship with so many spaces."""
    parts = (sets[start : start + _UNPACKED] for start in range(0, len(sets) + 1, _UNPACKED))
    return np.concatenate([np.packbits(membership(part, count + 1), axis=1) for part in parts])


def unpacked(sets: Sets, count: int) -> Mask:
    """With a column for each of so many spaces."""
    return np.unpackbits(sets, axis=1, count=count).view(bool)


def _remade(sets: Sets, count: int, remake: Callable[[Mask], Mask]) -> Sets:
    parts = (sets[start : start + _UNPACKED] for start in range(0, len(sets) + 1, _UNPACKED))
    return np.concatenate([np.packbits(remake(unpacked(part, count + 1)), axis=1) for part in parts])


def _first_alike(rows: Sets) -> Integers:
    """For each row, the place of the first that equals it."""
    keys = np.ascontiguousarray(rows).view(f"S{rows.shape[1]}")[:, 0]
    _, firsts, kinds = np.unique(keys, return_index=True, return_inverse=True)
    return firsts[kinds]


class Table(NamedTuple):
    """Solved floodings. Each is `family` with some spaces open to the sea."""

    family: Flooding
    permeabilities: Floats  # of every space
    opened: Sets
    lost: Sets  # those that lose their buoyancy, as a full tank does not
    rows: Floats
    labels: Sequence[Message]  # of the ship's critical points

    def only(self, kept: Mask) -> "Table":
        return self._replace(opened=self.opened[kept], lost=self.lost[kept], rows=self.rows[kept])


class _Curves:
    """Solves some floodings of one family."""

    def __init__(self, solver: Solver, table: Table) -> None:
        self._solver = solver
        self._table = table
        self._count = len(table.permeabilities)
        self._packer = Packer(solver.ship, [table.family])
        mirror = mirror_of(solver.ship, len(table.rows))
        self._mirror = (
            mirror if mirror and mirror.holds_for(table.family.loading, table.family.floats) else None
        )
        points = solver.ship.critical_points
        self._unprotected = [n for n, point in enumerate(points) if role_of(point) == batch.ENDS_RANGE]

    def _ends_range(self, opened: Sets, points: Sequence[int]) -> Sets:
        return _remade(
            opened, self._count, lambda wet: self._packer.own_roles(wet, points) == batch.ENDS_RANGE
        )

    def _images(self, mirror: Mirror, opened: Sets, lost: Sets) -> tuple[Sets, Mask]:
        """The image of each body and of the points that end its range, and whether the ship has such a one."""
        twins = [mirror.points[point] for point in self._unprotected]
        lone = [point for point in self._unprotected if mirror.points[point] == NO_TWIN]
        unlike = packed([mirror.unlike(self._table.permeabilities.tolist())], self._count)
        # `NO_TWIN` takes the last column, in which no set has a member.
        bodies = _remade(lost, self._count, lambda sets: sets.take([*mirror.spaces, NO_TWIN], axis=1))
        paired = np.packbits(np.not_equal(twins, NO_TWIN))
        is_barred = (lost & unlike).any(axis=1) | self._ends_range(opened, lone).any(axis=1)
        return np.hstack([bodies, self._ends_range(opened, twins) & paired]), np.asarray(~is_barred)

    def _leaders(self, numbers: Integers) -> tuple[Integers, Mask]:
        """For each flooding, the place of the first that has its curve, and whether that is its image."""
        opened = self._table.opened[numbers]
        lost = self._table.lost[numbers]
        keys = np.hstack([lost, self._ends_range(opened, self._unprotected)])
        if not self._mirror:
            return _first_alike(keys), np.zeros(len(keys), bool)
        images, has_image = self._images(self._mirror, opened, lost)
        same, opposite = np.split(_first_alike(np.vstack([keys, images])), 2)
        is_image = has_image & (opposite < same)
        return np.where(is_image, opposite, same), is_image

    def _start(self, numbers: Integers, starts: Integers, is_image: Mask) -> Callable[[], None]:
        """The kernels take the body of each set of twins from its first. An image brings its points, reflected."""
        table = self._table
        packer = self._packer
        opened = unpacked(table.opened[numbers], self._count + 1)
        roles = packer.own_roles(opened, packer.owners)
        weights = unpacked(table.lost[numbers[starts[:-1]]], self._count) * table.permeabilities
        floodings = packer.variations(table.family, starts[:-1], weights, roles)
        if is_image.any():
            floodings = floodings._replace(
                points=np.vstack([floodings.points, floodings.points * (1, -1, 1)]),
                roles=np.hstack(
                    [np.where(side[:, None], roles, np.int8(batch.IGNORED)) for side in (~is_image, is_image)]
                ),
            )
        work = batch.Work(np.arange(len(numbers)), starts, np.zeros(1, np.int64))
        finish_batch = self._solver.start_batch(packer.forest, floodings, work)

        def finish() -> None:
            out = self._as_own(finish_batch(), is_image)
            gravity = np.array(table.family.loading.gravity)
            table.rows[numbers] = rows_of(
                self._solver.ship, out, gravity, lambda n: opened[n].nonzero()[0].tolist()
            )

        return finish

    def _as_own(self, out: Floats, is_image: Mask) -> Floats:
        """With each image turned to its own side, and with critical points in place of the corners of their edges."""
        out[is_image] = out[is_image, ::-1]
        out[is_image, :, batch.HEEL] = 0.0 - out[is_image, :, batch.HEEL]
        owners = self._packer.owners
        twins = [self._mirror.points[owner] for owner in owners] if self._mirror else owners
        # An image's range was ended by a point of the flooding whose curve it shares, and so by that one's twin.
        named = np.array([owners + owners, twins + owners])
        for column in (batch.LOWEST, batch.CAUSE):
            floodings, sides = (out[..., column] >= 0).nonzero()
            corners = out[floodings, sides, column].astype(np.int64)
            out[floodings, sides, column] = named[is_image[floodings].astype(np.int64), corners]
        return out

    def solve(self, numbers: Integers, progress: Callable[[float], None]) -> None:
        """Fill in these rows of the table. The kernels have one block while the next is packed."""
        leaders, is_image = self._leaders(numbers)
        order = np.argsort(leaders, kind="stable")
        starts = np.append(np.flatnonzero(np.diff(leaders[order], prepend=-1)), len(order))
        waiting = deque[Callable[[], None]]()
        for first, last in pairwise([*range(0, len(starts) - 1, _BLOCK), len(starts) - 1]):
            block = order[starts[first] : starts[last]]
            waiting.append(
                self._start(numbers[block], starts[first : last + 1] - starts[first], is_image[block])
            )
            if len(waiting) > 1:
                waiting.popleft()()
                progress(starts[first] / len(order))
        waiting.pop()()


def solve_table(
    solver: Solver,
    family: Flooding,
    permeabilities: Sequence[float],
    opened: Sets,
    full: Sets,
    known: Sequence[Table],
    progress: Callable[[float], None],
) -> Table:
    """`full` are the tanks that lose no buoyancy. What `known` has, of the same family, is not solved again.

    `progress` is told the share that is done.
    """
    shares = np.array(permeabilities, float)
    count = len(shares)
    lost = opened & ~full & packed([np.flatnonzero(shares > 0).tolist()], count)
    labels = [point.label for point in solver.ship.critical_points]
    table = Table(family, shares, opened, lost, np.empty((len(opened), 2, COLUMNS)), labels)
    unsolved = np.arange(len(opened))
    for earlier in known:
        refilled = packed([np.flatnonzero(earlier.permeabilities != shares).tolist()], count)
        keys = np.block([[earlier.opened, earlier.lost], [opened[unsolved], lost[unsolved]]])
        places = _first_alike(keys)[len(earlier.rows) :]
        is_known = (places < len(earlier.rows)) & ~(lost[unsolved] & refilled).any(axis=1)
        table.rows[unsolved[is_known]] = earlier.rows[places[is_known]]
        unsolved = unsolved[~is_known]
    if len(unsolved):
        _Curves(solver, table).solve(unsolved, progress)
    return table
