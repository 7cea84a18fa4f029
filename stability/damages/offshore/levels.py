"""A unit as a stack of level sections, each of which stands for a slab of it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullgeom.boundaries import distinct
from hullgeom.slices import Slicer
from hullgeom.solid import Floats, Interval, Solid, Z, area_vectors
from stability.damages.offshore.sections import GRAZE, Section
from stability.model.ship import Ship

_STEP = 1.0  # m between sections, where anything slopes
_FLAT = math.cos(math.radians(30))  # shell within 30° of level is bottom or deck, not side
_FEW_KNUCKLES = 8


class Level(NamedTuple):
    low: float
    high: float
    section: Section
    slope: float | None = None  # where it is one slab of a sloping stretch, the foot of that stretch


def _breaks(solid: Solid) -> tuple[list[float], Floats]:
    """The heights at which its sections change course, and the range in height of each face that slopes."""
    vectors = area_vectors(solid.corners)
    heights = solid.corners[..., Z]
    areas = np.linalg.norm(vectors, axis=1)
    spans = np.column_stack([heights.min(1), heights.max(1)])
    is_real = areas > 1e-4
    is_level = np.ptp(spans, axis=1) < GRAZE
    knuckles = np.unique(heights.round(4))
    found = [
        *solid.bounds[Z],
        *spans[is_real & is_level, 0],
        *(knuckles if len(knuckles) <= _FEW_KNUCKLES else ()),
    ]
    return found, spans[is_real & ~is_level & (np.abs(vectors[:, Z]) > 1e-4 * areas)]


class Stack:
    """Cuts each section once, however many conditions ask for it."""

    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        hull = ship.hull.solid
        solids = [hull, *(space.solid for space in ship.compartments)]
        self._slicers = [(Slicer(solid, Z), solid.bounds[Z]) for solid in solids]
        # A slicer smooths its sections by a part in 100,000 of the solid's size.
        self.tolerance = max(2 * GRAZE, 2.5e-5 * max(high - low for low, high in hull.bounds))
        heights, slopes = zip(*map(_breaks, solids), strict=True)
        self._heights = distinct((float(z) for each in heights for z in each), 5 * GRAZE)
        self._slopes = np.concatenate(slopes)
        vectors = area_vectors(hull.corners)
        self._flat = hull.corners[np.abs(vectors[:, Z]) > _FLAT * np.linalg.norm(vectors, axis=1)]
        self._sections: dict[float, Section] = {}

    def _flat_shell(self, z: float) -> shapely.Geometry:
        starts = self._flat
        ends = np.roll(self._flat, -1, axis=1)
        crosses = (starts[..., Z] < z) != (ends[..., Z] < z)
        starts = starts[crosses]
        ends = ends[crosses]
        points = starts + ((z - starts[:, Z]) / (ends[:, Z] - starts[:, Z]))[:, None] * (ends - starts)
        return shapely.MultiLineString(points[:, :Z].reshape(-1, 2, 2).tolist())

    def section(self, z: float) -> Section:
        if z not in self._sections:
            cuts = {
                n: each.cut(z) for n, (each, (low, high)) in enumerate(self._slicers, -1) if low < z < high
            }
            outline = cuts.pop(-1, shapely.MultiPolygon())
            plans = {space: plan for space, plan in cuts.items() if not plan.is_empty}
            self._sections[z] = Section(outline, plans, self._flat_shell(z), self.tolerance)
        return self._sections[z]

    def waterline(self, draught: float) -> Section:
        """Here all the shell is side, however flat."""
        return replace(self.section(draught - 2 * GRAZE), flat_shell=shapely.MultiLineString())

    def _slabs(self, low: float, high: float, limits: Interval) -> Iterator[Level]:
        """Between two breaks."""
        start = max(low, limits[0])
        end = min(high, limits[1])
        if end - start < GRAZE / 2:
            return
        if not ((self._slopes[:, 0] < high - GRAZE) & (self._slopes[:, 1] > low + GRAZE)).any():
            yield Level(start, end, self.section((low + high) / 2))
            return
        heights = np.linspace(low + 2 * GRAZE, high - 2 * GRAZE, 1 + math.ceil((high - low) / _STEP - 1e-3))
        edges = [low, *(heights[1:] + heights[:-1]) / 2, high]
        for (foot, top), z in zip(pairwise(edges), heights.tolist(), strict=True):
            if min(top, end) - max(foot, start) >= GRAZE / 2:
                section = self.section(min(max(z, start + GRAZE / 4), end - GRAZE / 4))
                yield Level(max(foot, start), min(top, end), section, low)

    def levels(self, limits: Interval) -> list[Level]:
        return [slab for low, high in pairwise(self._heights) for slab in self._slabs(low, high, limits)]
