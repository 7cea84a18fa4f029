"""Where each cell of the lattice stands, for the diagram and the page alike.

x is the ship's own, times the scale, so each cell stands under its zones. y goes up, from 0 at the lattice's top.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.optimize import isotonic_regression
from shapely import Polygon

from hullgeom.solid import Floats
from stability.reports.drawing.lettering import Label

Ends = tuple[int, int]  # a run's first and last zone, counted from 1

SMALLEST = 5.0  # points
_HEAD = 5.0  # mm; the first row's upright part, which shows a short zone's colour
_STEEPEST = 1.2
_MOST_LISTED = 150


class Place(NamedTuple):
    """A cell's outline, and the middle of its lettering."""

    outline: Polygon
    centre: Floats

    def holds(self, label: Label) -> bool:
        return bool(self.outline.contains(shapely.box(*label.rectangles(self.centre[None])[0])))


class Callout(NamedTuple):
    """A zone too short for its lettering. That stands at `x`, and a leader runs from it to `middle`."""

    zone: int
    middle: float
    x: float


def _outline(limits: Sequence[float], first: int, last: int, slope: float) -> Polygon:
    """A damage from x1 to x2 is the point under its middle, at a depth that grows with its length."""
    aft = limits[first - 1 : first + 1]
    forward = limits[last - 1 : last + 1]
    damages = [(aft[0], forward[0]), (aft[0], forward[1]), (aft[1], forward[1]), (aft[1], forward[0])]
    corners = [((x1 + x2) / 2, -_HEAD - slope * (x2 - x1) / 2) for x1, x2 in damages]
    return Polygon([*corners[:3], (aft[1], 0), (aft[0], 0)] if first == last else corners)


def _places(
    limits: Sequence[float], calculated: Collection[Ends], depth: float
) -> Iterator[tuple[Ends, Place]]:
    """The triangle is cut off below the longest damage that was calculated."""
    longest = max(limits[last] - limits[first - 1] for first, last in calculated)
    slope = min(_STEEPEST, 2 * (depth - _HEAD) / longest)
    window = shapely.box(limits[0], -_HEAD - slope * longest / 2, limits[-1], 0)
    for count in range(1, len(limits)):
        for first, last in enumerate(range(count, len(limits)), 1):
            if limits[last - 1] - limits[first] < longest:
                outline = shapely.intersection(_outline(limits, first, last, slope), window)
                if outline.area > 0:
                    yield (first, last), Place(outline, shapely.get_coordinates(outline.centroid)[0])


def _spread(wanted: Sequence[float], pitch: float) -> list[float]:
    """The nearest places that keep their order and stand `pitch` apart."""
    steps = pitch * np.arange(len(wanted))
    return (isotonic_regression(np.array(wanted) - steps).x + steps).tolist() if wanted else []


class LatticeLayout:
    """In millimetres. `limits` are the zones' on the paper, and `depth` is the most that the lattice may take."""

    def __init__(self, limits: Sequence[float], calculated: Collection[Ends], depth: float) -> None:
        self.limits = limits
        self.places = dict(_places(limits, calculated, depth))
        self.middles = [(aft + forward) / 2 for aft, forward in pairwise(limits)]
        numeral = Label(("III",), SMALLEST)
        widest = Label(("III", str(len(self.middles))), SMALLEST + 1).half_size[0] * 2
        short = [zone for zone, length in enumerate(np.diff(limits), 1) if length < widest]
        middles = [self.middles[zone - 1] for zone in short]
        self.callouts = list(map(Callout, short, middles, _spread(middles, widest + 1)))
        self.narrow = {run for run, place in self.places.items() if not place.holds(numeral)}
        self.narrow.update((zone, zone) for zone in short)
        slivers = [run for run in self.places if run in self.narrow and run in calculated and run[0] < run[1]]
        # A longer list would squeeze the picture, and be no easier to search than the table.
        self.listed = slivers if len(slivers) <= _MOST_LISTED else []
