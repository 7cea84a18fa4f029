"""The outlines that sketches of many floodings share, each cut once. Geometry only, in metres."""

from collections.abc import Collection
from functools import cache

from shapely import MultiPolygon

from hullgeom.slices import Slicer
from hullgeom.solid import X
from stability.model.ship import Ship


class Outlines:
    """Spaces go by their places in the ship, and None is the hull."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._slicer = cache(self._new_slicer)

    def _new_slicer(self, space: int | None, axis: int) -> Slicer:
        return Slicer(self._ship.hull.solid if space is None else self._ship.compartments[space].solid, axis)

    def silhouette(self, space: int | None, axis: int) -> MultiPolygon:
        return self._slicer(space, axis).silhouette()

    def cut(self, axis: int, at: float) -> dict[int | None, MultiPolygon]:
        at += 5 * self._ship.hull.solid.tolerance
        bounds = [space.solid.bounds[axis] for space in self._ship.compartments]
        spaces = [number for number, (low, high) in enumerate(bounds) if low < at < high]
        return {space: self._slicer(space, axis).cut(at) for space in (None, *spaces)}

    def station(self, spaces: Collection[int]) -> float:
        """x of a section through the middle of one of the spaces, which shows the most of their volume."""
        solids = [self._ship.compartments[space].solid for space in sorted(spaces)] or [self._ship.hull.solid]
        extents = [(*solid.bounds[X], solid.volume) for solid in solids]
        return max(
            (round((low + high) / 2, 3) for low, high, _ in sorted(extents, key=lambda each: -each[2])),
            key=lambda x: sum(volume for low, high, volume in extents if low < x < high),
        )
