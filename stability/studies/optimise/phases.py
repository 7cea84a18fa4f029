"""The order of a search: reach the least volumes, mend the checks that fail, and then raise the objective."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from stability.studies.optimise.constraints import distance, failures
from stability.studies.optimise.layouts import Layouts
from stability.studies.optimise.search import GAIN, Point, Search, StopSearchError

_FOR_MENDING = 2  # It may take one part in this many of the budget.
_BREAKING = 4  # times worse than leaving a check to fail


class Phases:
    """After `run`, `best` is None if no layout was allowed, and `nearest` is then the one that came closest."""

    def __init__(self, layouts: Layouts) -> None:
        self._layouts = layouts
        self._task = layouts.task
        self._sizes = [len(move.positions) for move in self._task.moves]
        self._random = np.random.default_rng(self._task.seed)
        self.nearest = layouts.origin
        self.best: Point | None = None
        self.is_finished = False
        self._has_allowed = False
        self._distances = set[float]()

    @property
    def is_exhaustive(self) -> bool:
        """A layout that was only built, on the way to the least volumes, has not been tried."""
        known = self._layouts.known.values()
        tried = sum(bool(e.faults or e.shortfalls or e.broken) or e.value is not None for e in known)
        return self.is_finished and tried == math.prod(self._sizes)

    def run(self) -> None:
        self._lessen(self._shortfall)
        if self._layouts.is_sound(self.nearest):
            self._mend()
        if self.best is not None:
            self._raise(self.best)

    def _lessen(self, fault: Callable[[Point], float | None]) -> None:
        """Move `nearest` to where the fault is least, and stop as soon as there is none."""

        def value(point: Point) -> float | None:
            if (size := fault(point)) == 0:
                search.best = point
                raise StopSearchError
            return None if size is None else -size

        search = Search(self._sizes, self.nearest, value, lambda _: True, self._random)
        self.is_finished = search.run(self._task.budget)
        self.nearest = search.best

    def _shortfall(self, point: Point) -> float | None:
        layout = self._layouts.built(point)
        return None if layout.faults else sum(layout.shortfalls.values())

    def _failing(self, point: Point) -> float | None:
        layouts = self._layouts
        budget = self._task.budget
        if (unmet := layouts.unmet(point)) is None:
            return None
        broken = layouts.known[point].broken
        left = distance([each for each in unmet if each.status == "fail" and each not in broken])
        self._distances.add(round(left, 6))
        self._has_allowed |= not broken
        if self._has_allowed and math.prod(self._sizes) > budget:
            # Failures that no move has touched are beyond these planes.
            share = budget // _FOR_MENDING
            glance = 3 * len(point) + 3
            layouts.limit = share if len(self._distances) > 1 else min(share, glance)
        return _BREAKING * distance(broken) + left

    def _mend(self) -> None:
        self._lessen(self._failing)
        self._layouts.limit = self._task.budget
        allowed = [
            (failures(each.unmet), -(each.value or 0.0), point)
            for point, each in self._layouts.known.items()
            if each.unmet is not None and not (each.broken or each.faults)
        ]
        self.best = min(allowed, key=lambda each: each[:2])[2] if allowed else None

    def _is_no_worse(self, point: Point, than: Point) -> bool:
        unmet = self._layouts.unmet(point)
        layouts = self._layouts
        if unmet is None or layouts.known[point].broken:
            return False
        return failures(unmet) <= failures(layouts.known[than].unmet or ())

    def _raise(self, start: Point) -> None:
        layouts = self._layouts

        def value(point: Point) -> float | None:
            return layouts.value(point, None if point == start else layouts.known[search.best].value)

        search = Search(self._sizes, start, value, lambda p: self._is_no_worse(p, search.best), self._random)
        budget = self._task.budget
        known = [p for p, each in layouts.known.items() if each.value is not None]
        if math.prod(self._sizes) > budget:
            layouts.limit = budget - min(len(start), budget // 10)  # The rest is for putting planes back.
        self.is_finished = search.run(budget, known)
        self.best = search.best
        layouts.limit = budget
        with suppress(StopSearchError):
            for axis in range(len(start)):
                self.best = self._put_back(self.best, axis)

    def _put_back(self, best: Point, axis: int) -> Point:
        """A plane whose move gains nothing stays where it was."""
        point = (*best[:axis], self._layouts.origin[axis], *best[axis + 1 :])
        layouts = self._layouts
        value = layouts.value(point)
        top = layouts.known[best].value
        is_as_good = value is not None and top is not None and value >= top - GAIN
        return point if is_as_good and self._is_no_worse(point, best) else best
