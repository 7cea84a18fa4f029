"""One closed outline, divided into zones by the bulkheads that meet the shell at any height."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely

from hullgeom.solid import Floats, Interval
from stability.damages.offshore.arcs import Arc, Wall
from stability.damages.offshore.lines import left_of
from stability.damages.offshore.sections import GRAZE, Junction

_ONE_PLACE = 0.01  # m
_FACING = math.cos(math.radians(30))


@dataclass(frozen=True, eq=False)
class Bulkhead:
    """`place` is its distance round the outline."""

    place: float
    junctions: list[Junction]

    @property
    def inward(self) -> Floats | None:
        """None where it runs in different directions at different heights."""
        first = self.junctions[0].inward
        return first if all(each.inward @ first > 1 - 1e-7 for each in self.junctions) else None

    def reach(self, sign: int) -> float:
        """How far its steps stand out along the shell, onward (1) or back (−1)."""
        return max(
            float((sign * (shapely.get_coordinates(each.wall) - each.point) @ each.along).max())
            for each in self.junctions
        )


class Outline:
    """Distances run round it with the hull to the left, and go on rising in a second lap."""

    def __init__(self, ring: Floats, junctions: Iterable[Junction]) -> None:
        self._ring = Arc(ring)
        self._laps = Arc(np.concatenate([ring, ring[1:], ring[1:]]))
        self.length = float(self._ring.distances[-1])
        self._bulkheads: list[Bulkhead] = []
        placed = [(place, each) for each in junctions if (place := self._place(each)) is not None]
        for place, junction in sorted(placed, key=lambda pair: pair[0]):
            if not self._bulkheads or place - self._bulkheads[-1].place > _ONE_PLACE:
                self._bulkheads.append(Bulkhead(place, []))
            self._bulkheads[-1].junctions.append(junction)
        if len(self._bulkheads) > 1 and self.place(-1) > self.place(0) - _ONE_PLACE:
            self._bulkheads[0].junctions.extend(self._bulkheads.pop().junctions)
        self.is_endless = not self._bulkheads
        self.count = max(len(self._bulkheads), 1)
        self.zones = [self._zone(number) for number in range(self.count)]

    def _place(self, junction: Junction | Wall) -> float | None:
        """Where the bulkhead's line enters the outline."""
        ring = self._ring
        across = left_of(junction.inward)
        aside = (ring.points - junction.point) @ across
        enters = np.flatnonzero((aside[:-1] > -GRAZE) & (aside[1:] < GRAZE) & (np.diff(aside) < -1e-6))
        if not len(enters):
            return None
        shares = np.clip(aside[enters] / (aside[enters] - aside[enters + 1]), 0, 1)
        points = ring.points[enters] + shares[:, None] * np.diff(ring.points, axis=0)[enters]
        nearest = np.linalg.norm(points - junction.point, axis=1).argmin()
        return float(np.interp((enters + shares)[nearest], np.arange(len(aside)), ring.distances))

    def _bulkhead(self, number: int) -> Bulkhead:
        return self._bulkheads[number % len(self._bulkheads)]

    def place(self, number: int) -> float:
        if not self._bulkheads:
            return number * self.length
        return self._bulkhead(number).place + number // len(self._bulkheads) * self.length

    def _zone(self, number: int) -> Arc:
        if not self._bulkheads:
            return self._ring
        points = self._laps.between(self.place(number), self.place(number + 1))
        ends = (points[0], self._bulkhead(number).inward), (points[-1], self._bulkhead(number + 1).inward)
        first, last = (None if inward is None else Wall(point, inward) for point, inward in ends)
        return Arc(points, (first, last))

    def distance_round(self, first: int, last: int) -> float:
        return self.place(last) - self.place(first)

    def distance_between(self, first: int, last: int) -> float:
        """Of two bulkheads, at their nearest steps. Round a corner it is measured along the shell."""
        one = self._bulkhead(first)
        other = self._bulkhead(last)
        around = self.distance_round(first, last)
        facing = [
            a.wall.distance(b.wall)
            for a in one.junctions
            for b in other.junctions
            if a.along @ b.along > _FACING and one is not other
        ]
        return min(around, *facing) if facing else around - one.reach(1) - other.reach(-1)

    def _span(self, arc: Arc) -> Interval:
        """The part of this outline that lies abreast of shell at another height."""
        points = shapely.get_coordinates(arc.line.segmentize(2.0))
        places = shapely.line_locate_point(self._ring.line, shapely.points(points))
        for end, wall in arc.bulkheads():
            if (exact := self._place(wall)) is not None:
                places[end] = exact
        places = np.unwrap(places, period=self.length)
        start, stop = places[[0, -1]]
        return (start, stop) if stop > start + _ONE_PLACE else (places.min(), places.max())

    @cached_property
    def _partitions(self) -> list[tuple[set[int], Floats, Floats]]:
        """Each two bulkheads that are one, from side to side: their numbers, a point on it and its normal."""
        ends = [each.junctions[0] for each in self._bulkheads]
        return [
            ({first, last}, one.point, left_of(one.inward))
            for (first, one), (last, other) in combinations(enumerate(ends), 2)
            if one.inward @ other.inward < -0.999
            and abs((other.point - one.point) @ left_of(one.inward)) < 0.1
        ]

    def _overlaps(self, arc: Arc) -> Floats:
        """How much of each zone lies abreast of it. Negative by the gap, where none does."""
        start, stop = self._span(arc)
        laps = self.length * np.arange(-2, 3)[:, None]
        places = np.array([self.place(number) for number in range(self.count + 1)])
        return np.asarray(
            (np.minimum(stop + laps, places[1:]) - np.maximum(start + laps, places[:-1])).max(axis=0)
        )

    def zones_abreast(self, arc: Arc) -> list[int]:
        """Of shell at another height. There is always one.

        A zone beyond a bulkhead is not, however near: the after peak is not abreast of a stern post before it.
        """
        overlaps = self._overlaps(arc)
        passed = {
            (zone + end) % self.count for zone in np.flatnonzero(overlaps > -_ONE_PLACE) for end in (0, 1)
        }
        allowed = np.ones(self.count, dtype=bool)
        for numbers, point, normal in self._partitions:
            aside = (arc.points - point) @ normal
            is_facing = np.abs(aside).min() < _ONE_PLACE or np.ptp(aside) > arc.line.length / 2
            is_met = numbers <= passed or (is_facing and not numbers.isdisjoint(passed))
            if is_met and (aside.min() > -_ONE_PLACE or aside.max() < _ONE_PLACE):
                own = normal * np.sign(aside.sum())
                allowed &= [((zone.points - point) @ own).max() > _ONE_PLACE for zone in self.zones]
        if allowed.any():
            overlaps[~allowed] = -np.inf
        return np.flatnonzero(overlaps > _ONE_PLACE).tolist() or [int(overlaps.argmax())]
