"""A search of a lattice for the best of a costly figure that has jumps, and places where it has no value.

A radial basis model of the figures so far picks the next point from random ones near the best, in a region that
shrinks as they fail. Only the true figure ever accepts a point, so a poor model costs time and nothing else.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree
from scipy.stats import qmc

Point = tuple[int, ...]
GAIN = 1e-9  # Less is rounding.
_WIDEST = 0.25  # of each range
_CANDIDATES = 400
_MODELLED = 150
_NOVELTY = (0.0, 0.25, 0.05, 0.5)  # in turn, the weight of being far from all that was tried


class StopSearchError(Exception):
    """Raised by a goal that is reached, or that can afford no more."""


class Search:
    """Climbs from `start`. `value` is None where there is none; `allows` is asked only of a point that gains."""

    def __init__(
        self,
        sizes: Sequence[int],
        start: Point,
        value: Callable[[Point], float | None],
        allows: Callable[[Point], bool],
        random: np.random.Generator,
    ) -> None:
        self.best = start
        self._top = -math.inf
        self._value = value
        self._allows = allows
        self._random = random
        self._last = np.array(sizes) - 1
        self._free = np.flatnonzero(self._last)
        self._values: dict[Point, float] = {}
        self._is_barred: dict[Point, bool] = {}  # of every point tried

    def run(self, affordable: int, known: Sequence[Point] = ()) -> bool:
        """Whether it came to its own end. It tries every point if there are no more than are `affordable`."""
        sizes = (self._last + 1).tolist()
        with suppress(StopSearchError):
            for point in (self.best, *known):
                self._try(point)
            self._explore(affordable // 4 - len(known))
            while self._round():
                pass
            for point in itertools.product(*map(range, sizes)) if math.prod(sizes) <= affordable else ():
                self._try(point)
            return True
        return False

    def _try(self, point: Point) -> bool:
        if point in self._is_barred:
            return False
        value = self._value(point)
        self._is_barred[point] = value is None
        if value is None:
            return False
        self._values[point] = value
        if value <= self._top + GAIN:
            return False
        if not self._allows(point):
            self._is_barred[point] = True
            return False
        self.best = point
        self._top = value
        return True

    def _shifted(self, axis: int, steps: int) -> Point:
        moved = int(np.clip(self.best[axis] + steps, 0, self._last[axis]))
        return (*self.best[:axis], moved, *self.best[axis + 1 :])

    def _explore(self, most: int) -> None:
        """Each coordinate alone, towards the middle of its range, and then a Sobol sample of the whole."""
        for axis in self._free.tolist():
            stride = math.ceil(_WIDEST * self._last[axis])
            self._try(self._shifted(axis, stride if 2 * self.best[axis] < self._last[axis] else -stride))
        count = max(min(4 * len(self._free) + 4, most), 0)
        sample = qmc.Sobol(len(self._last), seed=self._random).random_base2(count.bit_length())[:count]
        for point in np.floor(sample * (self._last + 1)).astype(int).tolist():
            self._try(tuple(point))

    def _round(self) -> bool:
        """From the widest region down to single steps. Whether it gained."""
        before = self.best
        radius = _WIDEST
        misses = 0.0
        for novelty in itertools.cycle(_NOVELTY):
            if radius * self._last.max() < 0.5:
                break
            if (point := self._proposal(radius, novelty)) is None:
                misses = math.inf
            else:  # A point without a value costs little.
                misses = 0 if self._try(point) else misses + (1 if point in self._values else 0.4)
            if misses >= len(self._free) + 2:
                radius = radius / 2
                misses = 0
        while any(self._try(point) for point in self._neighbours()):
            pass
        return self.best != before

    def _neighbours(self) -> Iterator[Point]:
        return (self._shifted(axis, steps) for axis in self._free.tolist() for steps in (1, -1))

    def _scaled(self, points: Sequence[Point]) -> NDArray[np.float64]:
        return np.array(points)[:, self._free] / self._last[self._free]

    def _candidates(self, radius: float) -> list[Point]:
        """Most differ from the best in one or two coordinates, which is also the cheapest to compute."""
        shape = (_CANDIDATES, len(self._last))
        is_moved = self._random.random(shape) < max(2 / len(self._free), 0.4)
        steps = is_moved * self._random.normal(0, np.maximum(radius * self._last, 0.6), shape)
        points = np.clip(np.rint(self.best + steps), 0, self._last).astype(int).tolist()
        return [point for point in dict.fromkeys(map(tuple, points)) if point not in self._is_barred]

    def _proposal(self, radius: float, novelty: float) -> Point | None:
        if not (candidates := self._candidates(radius)):
            return None
        places = self._scaled(candidates)
        gaps, nearest = KDTree(self._scaled(list(self._is_barred))).query(places)
        is_doubtful = np.array(list(self._is_barred.values()))[nearest]
        merit = (1 - novelty) * _spread(self._predicted(places)) + novelty * _spread(np.minimum(gaps, radius))
        return candidates[int(np.argmax(merit - is_doubtful))]

    def _predicted(self, places: NDArray[np.float64]) -> NDArray[np.float64]:
        if len(self._values) < 2:
            return np.zeros(len(places))
        known = self._scaled(list(self._values))
        values = np.array(list(self._values.values()))
        near = np.argsort(np.linalg.norm(known - self._scaled([self.best]), axis=1), kind="stable")[
            :_MODELLED
        ]
        has_slope = np.linalg.matrix_rank(known[near] - known[near[0]]) == len(self._free)
        kernel = "cubic" if has_slope else "linear"
        return RBFInterpolator(known[near], values[near], kernel=kernel, smoothing=1e-9)(places)


def _spread(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """From 0 to 1, and rounded so that the last digits of a figure do not steer the search."""
    return np.round((values - values.min()) / max(float(np.ptp(values)), GAIN), 6)
