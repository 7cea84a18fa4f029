"""The worse side of many floodings, and the worst of each run of them, as arrays."""

from collections.abc import Sequence

import numpy as np

from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats, Mask
from stability.analyses.assessment.worst import TIE
from stability.flooding.residuals import columns_of, were_tried
from stability.message import Message
from stability.rule_sets.rule_set import Case, Criterion


class Sides:
    """Each side that was tried of some floodings. `kinds` has the last fields of the case, for each flooding."""

    def __init__(
        self, case: Case, rows: Floats, labels: Sequence[Message], kinds: Sequence[Mask] = ()
    ) -> None:
        tried = were_tried(rows)
        sides = tried.sum(axis=1)
        self._second = sides.cumsum() - 1  # of each flooding, which is its first if it has no other
        self._first = self._second + 1 - sides
        self.curves = columns_of(rows, tried, labels)
        self.floats: Mask = np.asarray(self.curves.fate == "floats")
        shared = (np.full(len(self.floats), each) for each in case[: len(case) - len(kinds)])
        self._cases = Case._make([*shared, *(each.repeat(sides) for each in kinds)])

    def figures(self, criterion: Criterion) -> Floats:
        return criterion.figures(self.curves, self._cases, self.floats)

    def worse(self, margins: Floats) -> Integers:
        """Of each flooding. On a tie, the side that the ship really leans to counts, or else the first."""
        first, second = self._first, self._second
        heels = np.abs(self.curves.heel)
        is_less = margins[second] < margins[first] - TIE
        is_no_more = margins[second] <= margins[first] + TIE
        leans_further = heels[second] > heels[first] + 1e-4
        return np.where(is_less | (is_no_more & leans_further), second, first)

    def are_port(self, chosen: Integers) -> Mask:
        return np.less(np.asarray(self.curves.side)[chosen], 0)

    def pitch(self, chosen: Integers) -> Floats:
        """In radians, whichever end is down."""
        return np.abs(np.asarray(self.curves.pitch)[chosen])


class Runs:
    """Items that come in runs, such as the stages of each way of flooding. −1 is no item."""

    def __init__(self, owners: Integers) -> None:
        self.counts = np.bincount(owners)
        self.ends = self.counts.cumsum()
        self.starts = self.ends - self.counts
        self._places = np.arange(len(owners))

    def first(self, is_wanted: Mask) -> Integers:
        found = np.minimum.reduceat(np.where(is_wanted, self._places, self.ends[-1]), self.starts)
        return np.where(found < self.ends, found, -1)

    def last(self, is_wanted: Mask) -> Integers:
        return np.maximum.reduceat(np.where(is_wanted, self._places, -1), self.starts)

    def are_least(self, margins: Floats) -> Mask:
        return np.less_equal(margins, np.minimum.reduceat(margins, self.starts).repeat(self.counts) + TIE)
