"""The profile, decks and sections that show a ship's arrangement. Geometry only, in metres."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from shapely import MultiPolygon

from hullgeom.slices import Slicer, flatten
from hullgeom.solid import Interval, Point, Solid, X, Y, Z
from stability.model.ship import Ship
from stability.reports.plans.unit_shapes import SeenPart, windage_of, windage_seen

Flat = tuple[float, float]

_MOST_DECKS = 8
_MOST_SECTIONS = 24
_STATIONS = 9


@dataclass(frozen=True, eq=False)
class View:
    """The ship cut by a plane square to `axis`. Spaces and critical points go by their places in the ship."""

    axis: int
    at: float
    silhouette: MultiPolygon
    hull: MultiPolygon
    spaces: dict[int, MultiPolygon]
    openings: dict[int, Flat]
    waterline: tuple[Flat, Flat] | None = None


@dataclass(frozen=True, eq=False)
class Views:
    """`from_above` is the hull's outline with every opening."""

    profiles: tuple[View, ...]
    decks: tuple[View, ...]
    sections: tuple[View, ...]
    from_above: View
    windage: Mapping[int, Sequence[SeenPart]] = field(default_factory=dict)  # a unit's, seen along y and z


def _round_within(low: float, high: float) -> float:
    """A number with few digits, near the middle."""
    return round((low + high) / 2, max(0, math.ceil(-math.log10((high - low) / 4))))


def cutting_places(extents: Sequence[Interval], most: int) -> list[float]:
    """The fewest places that pass through every extent, or `most` of them, evenly chosen."""
    shared: list[Interval] = []
    # Keeping off a space's ends avoids cuts that only graze it.
    cores = [(low + (high - low) / 10, high - (high - low) / 10) for low, high in extents]
    for low, high in sorted(cores, key=lambda core: core[1]):
        if shared and low < shared[-1][1] - 1e-6:
            shared[-1] = max(low, shared[-1][0]), shared[-1][1]
        else:
            shared.append((low, high))
    chosen = np.unique(np.linspace(0, len(shared) - 1, min(most, len(shared))).round().astype(int))
    return [_round_within(*shared[place]) for place in chosen]


def _waterlines(hull: Solid) -> list[float]:
    """Three heights that go by volume, so that none cuts only a dome or a forecastle."""
    slicer = Slicer(hull, Z)
    layers = list(pairwise(np.linspace(*hull.bounds[Z], 21).tolist()))
    heights = [_round_within(*layer) for layer in layers]
    below = np.cumsum([slicer.cut(height).area for height in heights])
    return sorted(
        {heights[place] for place in np.searchsorted(below, below[-1] * np.array([0.08, 0.4, 0.8]))}
    )


def _deck_heights(ship: Ship) -> list[float]:
    if not ship.compartments:
        return _waterlines(ship.hull.solid)
    return cutting_places([space.solid.bounds[Z] for space in ship.compartments], _MOST_DECKS)


def stations(ship: Ship, shown: Collection[int]) -> list[float]:
    """A stool or trunk that another view shows must not draw the section away from its hold's middle."""
    if not ship.compartments:
        ends = np.linspace(*ship.hull.solid.bounds[X], _STATIONS + 1).tolist()
        return list(map(_round_within, ends, ends[1:]))
    extents = [space.solid.bounds[X] for space in ship.compartments]
    short = np.median(np.diff(extents)) / 4
    wanted = [ends for number, ends in enumerate(extents) if number not in shown or ends[1] - ends[0] > short]
    return cutting_places(wanted, _MOST_SECTIONS)


def views_along(ship: Ship, axis: int, places: Sequence[float]) -> list[View]:
    """A cut that falls in a bulkhead or deck shows the space forward of it, to port or above."""
    hull = Slicer(ship.hull.solid, axis)
    hair = 5 * ship.hull.solid.tolerance
    silhouette = hull.silhouette()
    views = [View(axis, at, silhouette, hull.cut(at + hair), {}, {}) for at in places]
    for number, space in enumerate(ship.compartments):
        slicer = Slicer(space.solid, axis)
        low, high = space.solid.bounds[axis]
        for view in views:
            if low < view.at + hair < high and not (area := slicer.cut(view.at + hair)).is_empty:
                view.spaces[number] = area
    return views


def deepest_waterline(ship: Ship) -> tuple[Point, Point] | None:
    """Where it meets the hull's two ends on the centreline, if the file gives it."""
    if "deepest" not in ship.conditions:
        return None
    condition = ship.conditions["deepest"]
    aft, forward = ship.perpendiculars
    stern, bow = (
        (x, 0.0, condition.draught + condition.trim * ((x - aft) / (forward - aft) - 0.5))
        for x in ship.hull.solid.bounds[X]
    )
    return stern, bow


def with_waterline(ship: Ship, view: View) -> View:
    if (ends := deepest_waterline(ship)) is None:
        return view
    stern, bow = ends
    if view.axis == Y:
        return replace(view, waterline=(flatten(stern, Y), flatten(bow, Y)))
    height = float(np.interp(view.at, (stern[X], bow[X]), (stern[Z], bow[Z])))
    starboard, port = (flatten((view.at, y, height), X) for y in ship.hull.solid.bounds[Y])
    return replace(view, waterline=(port, starboard))


def profiles_of(ship: Ship) -> list[View]:
    """The centreline, and a fuller cut too where that passes between hulls or columns."""
    starboard, port = ship.hull.solid.bounds[Y]
    views = views_along(ship, Y, [0.0])
    if views[0].hull.area < 0.6 * views[0].silhouette.area:
        slicer = Slicer(ship.hull.solid, Y)
        ends = np.linspace(port, starboard, 25).tolist()
        fullest = max(map(_round_within, ends[1:], ends), key=lambda y: round(slicer.cut(y).area, 6))
        if slicer.cut(fullest).area > 1.2 * views[0].hull.area:
            views += views_along(ship, Y, [fullest])
    return [view for view in views if not view.hull.is_empty] or views


def _openings(ship: Ship, axis: int) -> dict[int, Flat]:
    return {number: flatten(opening.at, axis) for number, opening in enumerate(ship.critical_points)}


def views_of(ship: Ship) -> Views:
    """Every opening is in the profile, and in the section nearest to it."""
    profiles = [replace(view, openings=_openings(ship, Y)) for view in profiles_of(ship)]
    decks = views_along(ship, Z, _deck_heights(ship)[::-1])
    shown = {number for view in (*profiles, *decks) for number in view.spaces}
    sections = views_along(ship, X, stations(ship, shown))
    for number, at in _openings(ship, X).items():
        nearest = min(sections, key=lambda view: abs(view.at - ship.critical_points[number].at[X]))
        nearest.openings[number] = at
    outline = decks[0].silhouette
    return Views(
        tuple(with_waterline(ship, view) for view in profiles),
        tuple(decks),
        tuple(with_waterline(ship, view) for view in sections),
        View(Z, math.inf, outline, outline, {}, _openings(ship, Z)),
        {axis: windage_seen(ship, axis) for axis in (Y, Z) if windage_of(ship)},
    )
