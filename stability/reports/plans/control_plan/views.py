"""The profile, decks and sections of a damage control plan, and the items in each. Geometry only, in metres."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPolygon

from hullgeom.boundaries import crossings
from hullgeom.slices import Slicer
from hullgeom.solid import Point, Solid, X, Z
from stability.model.ship import Ship
from stability.reports.plans.control_plan.items import Item
from stability.reports.plans.views import (
    View,
    cutting_places,
    profiles_of,
    stations,
    views_along,
    with_waterline,
)

_MOST_DECKS = 10
_HEADROOM = 0.9  # m; decks that are closer together share a plan
# Shares of the hull's length times its breadth. A ledge, such as a stool's top, is a floor that no space starts at.
_SMALLEST_DECK = 0.004
_SMALLEST_LEDGE = 0.08
_HAIR = 0.05


class Shown(NamedTuple):
    """`deck` is the height of the deck that a plan looks down on, if it has one."""

    view: View
    items: list[Item]
    deck: float | None = None


@dataclass(frozen=True, eq=False)
class PlanViews:
    """Every item with a position is in the first profile, and on the weather deck or one deck plan."""

    profiles: list[Shown]
    weather_deck: Shown
    decks: list[Shown]  # from the top
    sections: list[Shown]


def _floors(ship: Ship) -> dict[float, float]:
    """The area of the spaces' level floors at each height."""
    areas: dict[float, float] = defaultdict(float)
    for space in ship.compartments:
        corners = space.solid.corners
        level = corners[np.ptp(corners[..., Z], axis=1) <= space.solid.tolerance]
        downward = -np.cross(level[:, 1] - level[:, 0], level[:, 2] - level[:, 0])[:, Z] / 2
        for z, area in zip(level[:, 0, Z].round(2).tolist(), downward.tolist(), strict=True):
            areas[z + 0.0] += max(area, 0)
    return areas


def deck_cuts(ship: Ship) -> list[tuple[float, float | None]]:
    """From the bottom: each cut's height, and the deck under it. Spaces that these miss get further cuts."""
    (aft, forward), (starboard, port), (keel, top) = ship.hull.solid.bounds
    floors = _floors(ship)
    decks = [keel]
    starts = {round(space.solid.bounds[Z][0], 2) for space in ship.compartments}
    for z in sorted(floors, key=lambda z: -floors[z]):
        is_large = floors[z] >= (_SMALLEST_DECK if z in starts else _SMALLEST_LEDGE) * (forward - aft) * (
            port - starboard
        )
        if is_large and len(decks) < _MOST_DECKS and all(abs(z - deck) >= _HEADROOM for deck in decks):
            decks.append(z)
    decks.sort()
    cuts = [
        round(low + min(1.0, (high - low) / 2), 2) for low, high in zip(decks, [*decks[1:], top], strict=True)
    ]
    extents = (space.solid.bounds[Z] for space in ship.compartments)
    missed = [(low, high) for low, high in extents if not any(low < cut < high - _HAIR for cut in cuts)]
    further: list[tuple[float, float | None]] = [(z, None) for z in cutting_places(missed, 3)]
    return sorted([*zip(cuts, decks, strict=True), *further], key=lambda each: each[0])


def _from_above(ship: Ship, outline: MultiPolygon) -> View:
    """The spaces that lie next under the weather deck."""
    seen = {}
    cover = MultiPolygon()
    for number, space in sorted(enumerate(ship.compartments), key=lambda each: -each[1].solid.bounds[Z][1]):
        shadow = shapely.make_valid(Slicer(space.solid, Z).silhouette()).buffer(0)
        # Shrinking and growing again drops the slivers between two outlines of the same shell.
        visible = (shadow - cover).buffer(-0.15, join_style="mitre").buffer(0.15, join_style="mitre")
        if not visible.is_empty:
            seen[number] = MultiPolygon(list(shapely.get_parts(visible)))
            cover = cover | shadow
    return View(Z, math.inf, outline, outline, seen, {})


def _is_on_top(hull: Solid, at: Point) -> bool:
    """A point beside the hull goes by the deck on the nearest part of its section."""
    x, y, z = at
    keel, top = hull.bounds[Z]
    if z >= top - _HAIR:
        return True
    for share in (1, 0.9, 0.5, 0):
        points, _ = crossings(hull.corners, (x, share * y, keel - 1), (x, share * y, top + 1))
        if len(points):
            return bool(z >= points[:, Z].max() - _HAIR)
    return False


def _plan_for(ship: Ship, plans: Sequence[Shown], at: Point) -> Shown:
    """Of the plans that show the most of the spaces around a point, that of the deck next below it."""
    x, y, z = at
    around = {
        number
        for number, (along, across, (low, high)) in enumerate(
            space.solid.bounds for space in ship.compartments
        )
        if along[0] - _HAIR <= x <= along[1] + _HAIR
        and across[0] - _HAIR <= y <= across[1] + _HAIR
        and low <= z + _HAIR < high
    }

    def fitness(plan: Shown) -> tuple[int, bool, float]:
        rise = z + _HAIR - (plan.view.at if plan.deck is None else plan.deck)
        return len(around & plan.view.spaces.keys()), plan.deck is not None and rise >= 0, -abs(rise)

    return max(plans, key=fitness)


def _sections(ship: Ship, others: Sequence[Shown], items: Sequence[Item]) -> list[Shown]:
    """Cross-flooding is also shown in the nearest section, where that cuts the spaces which it joins."""
    places = stations(ship, {number for each in others for number in each.view.spaces})
    sections = [Shown(with_waterline(ship, view), []) for view in views_along(ship, X, places)]
    for item in items:
        if item.kind == "cross_flooding" and item.at:
            x = item.at[X]
            device = next(c for c in ship.outfit.connections if c is item.source)
            joined = set(ship.spaces_named(device.spaces))
            if through := [each for each in sections if joined <= each.view.spaces.keys()]:
                min(through, key=lambda each: abs(each.view.at - x)).items.append(item)
    return sections


def plan_views(ship: Ship, items: Sequence[Item]) -> PlanViews:
    cuts = deck_cuts(ship)
    views = views_along(ship, Z, [z for z, _ in cuts])
    decks = [Shown(view, [], deck) for view, (_, deck) in zip(views, cuts, strict=True)]
    above = Shown(_from_above(ship, views[0].silhouette), [])
    profiles = [Shown(with_waterline(ship, view), []) for view in profiles_of(ship)]
    for item in items:
        if item.at:
            (above if _is_on_top(ship.hull.solid, item.at) else _plan_for(ship, decks, item.at)).items.append(
                item
            )
            profiles[0].items.append(item)
    return PlanViews(profiles, above, decks[::-1], _sections(ship, [*profiles, *decks], items))
