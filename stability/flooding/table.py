"""Floodings that differ only in the spaces that are open to the sea, solved as arrays.

Those that leave the same body share one curve, and so do those that leave each other's mirror images.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast import batch
from fast.jit import Floats, Integers
from hullgeom.solid import Mask
from stability.flooding import merging
from stability.flooding.grades import Grades, grades_of
from stability.flooding.merging import Merger
from stability.flooding.mirror import NO_TWIN, mirror_of
from stability.flooding.packing import Packer, membership, role_of
from stability.flooding.residuals import COLUMNS, require_solved, rows_of
from stability.flooding.solver import Solver
from stability.flooding.types import Flooding
from stability.message import Message

Sets = NDArray[np.uint8]  # a row for each set of spaces, with a bit for each space

# Curves that go to the kernels together. Progress and Ctrl-C come between blocks.
_BLOCK = 512
_UNPACKED = 2048  # sets at a time, which bounds the memory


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
    firsts: dict[bytes, int] = {}
    return np.fromiter(map(firsts.setdefault, keys.tolist(), range(len(keys))), np.int64, len(keys))


class Table(NamedTuple):
    """Solved floodings. Each is `family` with some spaces open to the sea."""

    family: Flooding
    permeabilities: Floats  # of every space
    opened: Sets
    lost: Sets  # those that lose their buoyancy, as a full tank does not
    rows: Floats
    labels: Sequence[Message]  # of the ship's critical points

    @property
    def grades(self) -> Grades:
        return unpacked(self.lost, len(self.permeabilities)) * grades_of(self.permeabilities)

    def only(self, kept: Mask) -> "Table":
        return self._replace(opened=self.opened[kept], lost=self.lost[kept], rows=self.rows[kept])


class _Curves:
    """Solves some floodings of one family."""

    def __init__(self, solver: Solver, packer: Packer, table: Table) -> None:
        self._solver = solver
        self._table = table
        self._count = len(table.permeabilities)
        self._is_solved = np.zeros(len(table.rows), bool)
        self._packer = packer
        mirror = mirror_of(solver.ship, len(table.rows))
        self._mirror = (
            mirror if mirror and mirror.holds_for(table.family.loading, table.family.floats) else None
        )
        points = solver.ship.critical_points
        unprotected = [n for n, point in enumerate(points) if role_of(point) == batch.ENDS_RANGE]
        self._lone = [n for n in unprotected if not self._mirror or self._mirror.points[n] == NO_TWIN]
        self._paired = [n for n in unprotected if n not in self._lone]

    def _ends_range(self, opened: Sets, points: Sequence[int]) -> Sets:
        return _remade(
            opened, self._count, lambda wet: self._packer.own_roles(wet, points) == batch.ENDS_RANGE
        )

    def _leaders(self, numbers: Integers, is_trial: bool) -> tuple[Integers, Mask]:
        """For each flooding, the place of the first that has its curve, and whether that is its image.

        A trial takes no account of the points that have no twin.
        """
        opened = self._table.opened[numbers]
        lost = self._table.lost[numbers]
        lone = self._ends_range(opened, [] if is_trial else self._lone)
        keys = np.hstack([lost, self._ends_range(opened, self._paired), lone])
        if not (mirror := self._mirror):
            return _first_alike(keys), np.zeros(len(keys), bool)
        # `NO_TWIN` takes the last column, in which no set has a member.
        bodies = _remade(lost, self._count, lambda sets: sets.take([*mirror.spaces, NO_TWIN], axis=1))
        images = np.hstack([bodies, self._ends_range(opened, [mirror.points[n] for n in self._paired]), lone])
        unlike = packed([mirror.unlike(self._table.permeabilities.tolist())], self._count)
        same, opposite = np.split(_first_alike(np.vstack([keys, images])), 2)
        is_image = (opposite < same) & ~(lost & unlike).any(axis=1) & ~lone.any(axis=1)
        return np.where(is_image, opposite, same), is_image

    def _start(
        self, numbers: Integers, starts: Integers, is_image: Mask, merger: Merger, is_trial: bool
    ) -> Callable[[], None]:
        """The kernels take each set's body, and the points that end its range, from its first flooding.

        An image brings its own points, reflected. In a trial, each set is led by a flooding that has every lone
        point on both sides. If none of those ends the range, the curve holds with them and without.
        """
        table = self._table
        packer = self._packer
        if is_trial:
            numbers = np.insert(numbers, starts[:-1], numbers[starts[:-1]])
            is_image = np.insert(is_image, starts[:-1], False)
            starts = starts + np.arange(len(starts))
        firsts = starts[:-1]
        opened = unpacked(table.opened[numbers], self._count + 1)
        roles = packer.own_roles(opened, packer.owners)
        lost = merger.members(unpacked(table.lost[numbers[firsts]], self._count))
        unions = packer.planted(merger.unions)
        floodings = packer.variations(table.family, firsts, unions, lost, merger.permeabilities, roles)
        if is_image.any():
            sides = np.zeros((len(roles), 2, roles.shape[1]), np.int8)  # IGNORED is 0.
            sides[np.arange(len(roles)), is_image.astype(np.int64)] = roles
            points = np.vstack([floodings.points, floodings.points * (1, -1, 1)])
            floodings = floodings._replace(points=points, roles=sides.reshape(len(roles), -1))
        doubted = np.flatnonzero(np.isin(packer.owners * 2, self._lone if is_trial else []))
        floodings.roles[np.ix_(firsts, doubted)] = batch.ENDS_RANGE
        work = batch.Work(np.arange(len(numbers)), starts, np.zeros(1, np.int64))
        finish_batch = self._solver.start_batch(packer.forest, floodings, work)

        def finish() -> None:
            out = finish_batch()
            is_cut_short = np.isin(out[..., batch.CAUSE], doubted).any(axis=1)
            holds = ~np.logical_or.reduceat(is_cut_short, firsts).repeat(np.diff(starts))
            holds[firsts] &= not is_trial
            own = self._as_own(out[holds], is_image[holds])
            require_solved(self._solver.ship, own, lambda n: opened[holds][n].nonzero()[0].tolist())
            table.rows[numbers[holds]] = rows_of(
                self._solver.ship, own, np.array(table.family.loading.gravity)
            )
            self._is_solved[numbers[holds]] = True

        return finish

    def _as_own(self, out: Floats, is_image: Mask) -> Floats:
        """With each image turned to its own side, and with critical points in place of their corners."""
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

    def _merger(self, leaders: Integers) -> Merger:
        table = self._table
        if len(leaders) < merging.WORTH_UNITING:
            return Merger([], [], table.permeabilities)
        sample = unpacked(table.lost[leaders[:: 1 + len(leaders) // merging.SAMPLE]], self._count)
        spaces = [space.solid for space in self._solver.ship.compartments]
        return merging.find_merger(spaces, table.permeabilities, sample, len(leaders), self._packer.unions)

    def _blocks(self, numbers: Integers, is_trial: bool) -> Iterator[Callable[[], None]]:
        leaders, is_image = self._leaders(numbers, is_trial)
        order = np.argsort(leaders, kind="stable")
        if is_trial:  # It gains nothing where there is no image.
            order = order[np.isin(leaders[order], leaders[is_image])]
        starts = np.append(np.flatnonzero(np.diff(leaders[order], prepend=-1)), len(order))
        merger = self._merger(numbers[order[starts[:-1]]])
        for first, last in pairwise([*range(0, len(starts) - 1, _BLOCK), len(starts) - 1]):
            block = order[starts[first] : starts[last]]
            yield self._start(
                numbers[block], starts[first : last + 1] - starts[first], is_image[block], merger, is_trial
            )

    def solve(self, numbers: Integers, progress: Callable[[float], None]) -> None:
        """Fill in these rows of the table. The kernels have one block while the next is packed."""
        for is_trial in (True, False) if self._mirror and self._lone else (False,):
            waiting: list[Callable[[], None]] = []
            for finish in self._blocks(numbers[~self._is_solved[numbers]], is_trial):
                if waiting:
                    waiting.pop()()
                    progress(np.count_nonzero(self._is_solved) / len(numbers))
                waiting.append(finish)
            if waiting:
                waiting.pop()()


def solve_table(
    solver: Solver,
    packer: Packer,
    family: Flooding,
    permeabilities: Sequence[float],
    opened: Sets,
    full: Sets,
    known: Sequence[Table],
    progress: Callable[[float], None],
) -> Table:
    """`full` are the tanks that lose no buoyancy. What `known` has, of the same family, is not solved again.

    `packer` has the family's solids, and `progress` is told the share that is done.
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
        _Curves(solver, packer, table).solve(unsolved, progress)
    return table
