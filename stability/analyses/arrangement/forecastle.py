"""What the model shows of the forward superstructure, whatever the file states of it [C 2.2.1.5(2)]."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hullgeom.solid import Interval, Point, X, Z
from stability.analyses.arrangement.collision_band import FURTHEST
from stability.analyses.arrangement.deck import SLACK, heights_at
from stability.analyses.arrangement.find_bulkheads import Bulkhead
from stability.analyses.arrangement.layout import Survey

_HEADROOM = 1.5  # m; where the hull rises less than this above the deck, that is sheer or camber
_IN_A_DECK = 0.05  # m


class Extension(NamedTuple):
    span: Interval  # of its walls, in x
    tier: frozenset[int]  # the spaces that stand on the deck, or rise through it
    forward: frozenset[int]  # those of them ahead of it


def modelled_length(survey: Survey, bulkhead: Bulkhead) -> float | None:
    pieces = survey.ship.hull.solid.between(Z, bulkhead.deck + _HEADROOM, math.inf).pieces()
    ends = [piece.bounds[X] for piece in pieces if not piece.is_empty]
    aft, fore = max(ends, key=lambda each: each[1], default=(-math.inf, -math.inf))
    return min(fore, survey.ship.perpendiculars[1]) - aft if aft < bulkhead.x < fore else None


def modelled_extension(survey: Survey, bulkhead: Bulkhead) -> Extension | None:
    """The walls across the tier of spaces that stands on the deck, if they close it from side to side."""
    ship, tier = survey.ship, {}
    for number, space in enumerate(survey.spaces):
        low, high = space.solid.bounds[Z]
        if low < bulkhead.deck + _HEADROOM and high > bulkhead.deck + SLACK:
            tier[number] = space.solid.between(Z, bulkhead.deck, math.inf)
    forward = frozenset(number for number, solid in tier.items() if sum(solid.bounds[X]) > 2 * bulkhead.x)
    ends = [
        x
        for wall in ship.boundaries
        if wall.axis == X and wall.bounds[Z][1] > bulkhead.deck + SLACK
        if {*wall.ordered} <= tier.keys() and len(forward.intersection(wall.ordered)) == 1
        for x in wall.bounds[X]
    ]
    if not ends or max(ends) < min(ship.perpendiculars[1] - FURTHEST * ship.length, bulkhead.span[0]):
        return None
    if any(heights_at(solid, min(ends)) and heights_at(solid, max(ends)) for solid in tier.values()):
        return None
    return Extension((min(ends), max(ends)), frozenset(tier), forward)


def _is_inside(survey: Survey, at: Point, aft: float) -> bool:
    """A superstructure that the hull leaves out is taken to be as low as one can be."""
    deck, hull = survey.deck.at(at[X]), survey.ship.hull.solid
    roof = max((heights_at(hull, at[X]) or hull.bounds[Z])[1], deck + _HEADROOM)
    return at[X] > aft and deck - _IN_A_DECK <= at[Z] < roof - _IN_A_DECK


def unclosed_openings(survey: Survey, length: float) -> Iterator[str]:
    """Those in a superstructure of this length that lead below the deck."""
    ship, aft = survey.ship, survey.ship.perpendiculars[1] - length
    low = {number for number, space in enumerate(survey.spaces) if survey.deck.is_over(space.solid)}
    upper = {n for n, space in enumerate(survey.spaces) if space.solid.bounds[X][1] > aft + SLACK} - low
    for opening in ship.openings:
        if opening.kind == "unprotected" and _is_inside(survey, opening.at, aft):
            is_in_deck = opening.at[Z] <= survey.deck.at(opening.at[X]) + _IN_A_DECK
            if is_in_deck or low.intersection(ship.spaces_named(opening.into or ())):
                yield f'opening "{opening.name}"'
    for way in ship.outfit.connections:
        spaces = ship.spaces_named(way.spaces)
        if not way.spec.weathertight and low.intersection(spaces) and upper.intersection(spaces):
            yield f'connection "{way.name}"'
