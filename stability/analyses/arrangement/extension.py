"""The collision bulkhead's extension above the freeboard deck [2.2.1.1, 2.2.1.5]."""

import math
from collections.abc import Iterator
from itertools import pairwise

from hullgeom.solid import Interval, X, Z
from stability.analyses.arrangement.collision import distance_checks
from stability.analyses.arrangement.deck import SLACK, heights_at
from stability.analyses.arrangement.findings import excused, stated
from stability.analyses.arrangement.survey import Survey
from stability.analyses.arrangement.transverse import Bulkhead
from stability.analyses.verdicts import Check, holds, needs_data, not_applicable
from stability.rules import bulkheads as rule

_SUBJECT = "Collision bulkhead's extension"
_KEY = "arrangement.superstructure"
_HEADROOM = 1.5  # m; where the hull rises less than this above the deck, that is sheer or camber


def _superstructure_length(survey: Survey, bulkhead: Bulkhead) -> float | None:
    if (given := survey.facts.superstructure.length) is not None:
        return given
    pieces = survey.ship.hull.solid.between(Z, bulkhead.deck + _HEADROOM, math.inf).pieces()
    ends = [piece.bounds[X] for piece in pieces if not piece.is_empty]
    aft, fore = max(ends, key=lambda each: each[1], default=(-math.inf, -math.inf))
    return min(fore, survey.ship.perpendiculars[1]) - aft if aft < bulkhead.x < fore else None


def _modelled_span(survey: Survey, bulkhead: Bulkhead) -> Interval | None:
    """Of the walls across the tier of spaces that stands on the deck, if they close it from side to side."""
    tier = {}
    for number, space in enumerate(survey.spaces):
        low, high = space.solid.bounds[Z]
        if low < bulkhead.deck + _HEADROOM and high > bulkhead.deck + SLACK:
            tier[number] = space.solid.between(Z, bulkhead.deck, math.inf)
    forward = {number for number, solid in tier.items() if sum(solid.bounds[X]) > 2 * bulkhead.x}
    ends = [
        x
        for wall in survey.ship.boundaries
        if wall.axis == X and wall.bounds[Z][1] > bulkhead.deck + SLACK
        if {*wall.ordered} <= tier.keys() and len(forward.intersection(wall.ordered)) == 1
        for x in wall.bounds[X]
    ]
    if not ends or any(heights_at(s, min(ends)) and heights_at(s, max(ends)) for s in tier.values()):
        return None
    return min(ends), max(ends)


def _ramp_span(points: list[tuple[float, float]], height: float) -> Interval:
    """x of its aftmost point, and of its foremost at or below a height."""
    low = [x for x, z in points if z <= height] or [min(points, key=lambda point: point[1])[0]]
    for (x0, z0), (x1, z1) in pairwise(points):
        if (z0 > height) != (z1 > height):
            low.append(x0 + (x1 - x0) * (height - z0) / (z1 - z0))
    return min(x for x, _ in points), max(low)


def _stated_ends(survey: Survey, bulkhead: Bulkhead) -> list[float]:
    given, value = survey.facts.superstructure, survey.coordinates.value
    ends = [value(x) for x in given.extension or ()]
    if given.ramp:
        points = [(value(x), value(z, "z")) for x, z in given.ramp]
        ends += _ramp_span(points, bulkhead.deck + rule.RAMP_HEIGHT)
    return ends


def _required_extension(survey: Survey, bulkhead: Bulkhead) -> Iterator[Check]:
    given, z = survey.facts.superstructure, bulkhead.deck + 1
    if given.extension is not None or given.ramp:
        ends = _stated_ends(survey, bulkhead)
    elif not (ends := list(_modelled_span(survey, bulkhead) or ())):
        yield needs_data(
            rule.HEIGHT, _SUBJECT, f"{_KEY}.extension", "one is required, and the model has none"
        )
        return
    if not ends:
        remedy = "Extend the bulkhead, weathertight, to the next deck."
        yield holds(rule.HEIGHT, _SUBJECT, False, "there is none", remedy, (bulkhead.x, 0.0, z))
        return
    least, greatest = distance_checks(survey, rule.HEIGHT, _SUBJECT, (min(ends), max(ends)), z)
    approval = survey.facts.approvals.collision_bulkhead
    if greatest.status == "fail" and approval and min(ends) >= bulkhead.span[0] - SLACK:
        greatest = excused(greatest, f'no further aft than the bulkhead, as approved: "{approval}"')
    yield from (least, greatest)
    remedy = "Make it, and every opening in it, weathertight."
    yield stated(
        rule.COLLISION,
        f"{_SUBJECT} is weathertight",
        "superstructure.weathertight",
        given.weathertight,
        remedy,
    )


def extension_checks(survey: Survey) -> Iterator[Check]:
    if (bulkhead := survey.collision) is None:
        return
    length, is_open = _superstructure_length(survey, bulkhead), survey.facts.superstructure.unclosed_openings
    if is_open or (length and round(length - rule.LONG_SUPERSTRUCTURE * survey.ship.length, 4) >= 0):
        yield from _required_extension(survey, bulkhead)
    elif length is None:
        detail = "the model has no forward superstructure. Give its length, or 0 if there is none"
        yield needs_data(rule.HEIGHT, _SUBJECT, f"{_KEY}.length", detail)
    elif length and is_open is None:
        yield needs_data(rule.HEIGHT, _SUBJECT, f"{_KEY}.unclosed_openings")
    else:
        why = f"the forward superstructure is {length:.2f} m long, under 0.25 Lf, and has no unclosed opening"
        yield not_applicable(rule.HEIGHT, _SUBJECT, why if length else "there is no forward superstructure")
