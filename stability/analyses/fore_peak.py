"""s = 1 with everything forward of the collision bulkhead flooded [2.3.2.3-13, 2.2.1.1-7]."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hullgeom.solid import X, Z
from stability.analyses.breach_box import flooded_by_name
from stability.analyses.damages import intact_state
from stability.analyses.stages import reason_for
from stability.analyses.survival import Assessor
from stability.analyses.verdicts import Check, at_least
from stability.model.draughts import Condition
from stability.model.ship import Ship
from stability.rules.special_cases import FORE_PEAK_CLAUSE, collision_bulkhead_band

NOT_FOUND = "no collision bulkhead was found. List the spaces forward of it in index.fore_peak"
# A bulkhead further aft than this share of Lf is not taken for the collision bulkhead unasked.
_FURTHEST = 0.25


def fore_peak_spaces(ship: Ship) -> tuple[int, ...]:
    """The user's list, or else what lies forward of the bulkhead nearest the allowed band. Empty if none does."""
    if ship.spec.index.fore_peak:
        return ship.spaces_named(ship.spec.index.fore_peak)
    tolerance, (nearest, furthest) = ship.hull.solid.tolerance, collision_bulkhead_band(ship.length)
    bounds = np.array([space.solid.bounds for space in ship.compartments])
    deck = math.inf if ship.given.freeboard_deck is None else ship.given.freeboard_deck
    (aft, forward), is_below = bounds[:, X].T, bounds[:, Z, 0] < deck - tolerance
    candidates = []
    for x in np.unique(aft[is_below]):
        behind = is_below & (aft < x - tolerance)
        front, distance = forward[behind].max(initial=-math.inf), ship.perpendiculars[1] - x
        # A stepped bulkhead lies between x and `front`, and its steps must fit in the band.
        is_bulkhead = (
            front - x <= furthest - nearest + tolerance and front < forward[is_below].max() - tolerance
        )
        if behind.any() and is_bulkhead and distance <= _FURTHEST * ship.length:
            miss = max(nearest - distance, distance - furthest, 0.0)
            candidates.append((round(miss, 6), x, (aft >= x - tolerance) | (forward > front + tolerance)))
    return tuple(np.flatnonzero(min(candidates, key=lambda c: c[:2])[2]).tolist()) if candidates else ()


def fore_peak_conditions(ship: Ship, deepest: Condition) -> list[Condition]:
    """Level, and the greatest trim by the bow in service, for the main set. For any set, its own if by the bow."""
    trims = {deepest.trim}
    if deepest.name == "deepest":
        given = ship.spec.draughts.deepest
        trims |= {0.0, given.service_trims[1] if given and given.service_trims else 0.0}
    return [replace(deepest, trim=trim) for trim in sorted(trims) if trim >= 0]


def fore_peak_checks(ship: Ship, assessor: Assessor, conditions: Sequence[Condition]) -> tuple[Check, ...]:
    if not (spaces := fore_peak_spaces(ship)):
        return (Check(FORE_PEAK_CLAUSE, "s of the fore peak", "needs_data", 1.0, None, None, NOT_FOUND),)
    damage = flooded_by_name(ship, spaces)
    survivals = assessor.survive([(intact_state(ship, condition), damage) for condition in conditions])
    return tuple(
        at_least(
            FORE_PEAK_CLAUSE,
            "s of the fore peak" + (f", trim {condition.trim:g} m" if condition.trim else ""),
            1.0,
            survival.s,
            f"with {', '.join(ship.names_of(spaces))} flooded, {reason_for(survival.worst)}",
        )
        for condition, survival in zip(conditions, survivals, strict=True)
    )
