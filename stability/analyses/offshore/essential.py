"""Where emergency power, the ballast control room and controls stand [P 11.1.9-8, 12.1.6-2].

Whether they stay above water is a criterion of stability, and is judged with the others.
"""

from collections.abc import Collection, Iterator, Sequence

from hullgeom.boundaries import crossings
from hullgeom.solid import Point, X, Y, Z
from stability.analyses.arrangement.collision_bulkhead import collision_span
from stability.analyses.arrangement.findings import no_less, no_more
from stability.analyses.arrangement.layout import Survey
from stability.analyses.offshore.approvals import unless_approved
from stability.damages.offshore.fittings import fittings_of
from stability.flooding.types import DamageCase
from stability.model.outfit.vital_points import VitalPoint
from stability.model.sections.unit import EMERGENCY_POWER, Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore_points import SERVICE_CLAUSES
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import SEMI_SUBMERSIBLE

_PROBE = 0.01  # m


def _subject(point: VitalPoint, topic: str) -> str:
    return f'{point.kind.capitalize()} "{point.name}": {topic}'


def _spaces_of(ship: Ship, point: VitalPoint) -> set[int]:
    """That which the file names, and any that it stands in. One on a deck is in the space above."""
    x, y, z = point.at
    box = ((x - _PROBE, x + _PROBE), (y - _PROBE, y + _PROBE), (z + _PROBE, z + 2 * _PROBE))
    around = {
        number for number, space in enumerate(ship.compartments) if not space.solid.within(box).is_empty
    }
    return around | set(ship.spaces_named([point.space] if point.space else []))


def _flooded(ship: Ship, spaces: set[int], cases: Sequence[DamageCase]) -> str:
    """Empty if none of them floods."""
    lost = spaces.intersection(space for case in cases for space in case.spaces)
    return f"it is lost with {', '.join(ship.names_of(lost))} flooded" if lost else ""


def _zone_check(ship: Ship, point: VitalPoint, is_struck: bool, cases: Sequence[DamageCase]) -> Check:
    clause = SERVICE_CLAUSES[point.kind]
    subject = _subject(point, "outside the damage zone")
    if not ship.compartments:
        return needs_data(clause, subject, "compartments", at=point.at)
    why = "a damage breaks it" if is_struck else _flooded(ship, _spaces_of(ship, point), cases)
    return holds(clause, subject, not why, why, "Move it to a space that no damage reaches.", point.at)


def _upper_deck(ship: Ship, unit: Unit, at: Point) -> float:
    """The hull's top under or over a point, unless the file gives that deck."""
    if unit.upper_deck is not None:
        return unit.upper_deck
    keel, top = ship.hull.solid.bounds[Z]
    heights = crossings(ship.hull.solid.corners, (at[X], at[Y], keel - 1), (at[X], at[Y], top + 1))[0][:, Z]
    # A pontoon that stands out from under the deck is no deck.
    return float(heights.max()) if len(heights) and unit.spec.type != SEMI_SUBMERSIBLE else top


def _deck_check(ship: Ship, unit: Unit, point: VitalPoint) -> Check:
    subject = _subject(point, "above the uppermost continuous deck (m)")
    detail = "the top of the hull was taken for that deck" if unit.upper_deck is None else ""
    remedy = "Raise it, or give unit.upper_deck if that deck is lower."
    deck = _upper_deck(ship, unit, point.at)
    return no_less(rule.EMERGENCY_POWER_CLAUSE, subject, deck, point.at[Z], detail, remedy, point.at)


def _bulkhead_check(survey: Survey, point: VitalPoint) -> Check:
    subject = _subject(point, "aft of the collision bulkhead (m)")
    if survey.collision is None:
        return not_applicable(rule.EMERGENCY_POWER_CLAUSE, subject, "no collision bulkhead was found")
    aft = collision_span(survey, survey.collision)[0]
    return no_more(rule.EMERGENCY_POWER_CLAUSE, subject, aft, point.at[X], "", "Move it aft.", point.at)


def _missing(unit: Unit) -> Iterator[Check]:
    why = "the file does not say where it is"
    if not unit.spec.emergency_power:
        yield needs_data(rule.EMERGENCY_POWER_CLAUSE, "Emergency power", "unit.emergency_power", why)
    if unit.spec.type == SEMI_SUBMERSIBLE and not unit.spec.ballast_control_room:
        yield needs_data(
            rule.BALLAST_CONTROL_CLAUSE, "Ballast control room", "unit.ballast_control_room", why
        )


def essential_checks(
    ship: Ship, unit: Unit, survey: Survey | None, struck: Collection[int], cases: Sequence[DamageCase]
) -> Iterator[Check]:
    """`struck` are the fittings that a damage breaks, and `cases` those that the points must outlast."""
    yield from _missing(unit)
    broken = [each for number, each in enumerate(fittings_of(ship)) if number in struck]
    for point in unit.services:
        yield _zone_check(ship, point, point in broken, cases)
        if point.kind == EMERGENCY_POWER:
            for check in (
                _deck_check(ship, unit, point),
                *([_bulkhead_check(survey, point)] if survey else []),
            ):
                yield unless_approved(check, unit.spec, "emergency_power")
    for point in (each for each in ship.outfit.vital_points if each.space):
        why = _flooded(ship, set(ship.spaces_named([point.space or ""])), cases)
        remedy = "Move it to a space that no damage reaches."
        yield holds(
            rule.VALVE_CLAUSE, _subject(point, "outside the damage zone"), not why, why, remedy, point.at
        )
