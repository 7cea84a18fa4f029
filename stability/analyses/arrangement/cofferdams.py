"""What must be kept apart from oil [C 2.2.1.6]."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product

import numpy as np

from hullgeom.boundaries import Boundary
from hullgeom.solid import Point, Z
from stability.analyses.arrangement.findings import no_less, unless_approved
from stability.analyses.arrangement.layout import Survey
from stability.model.sections.arrangement_keys import CONTENTS, TANK_USES
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule

_REMEDY = "Put a cofferdam between them."
_SLIVER = 1e-3  # m³
_WIDEST = 3.0  # m; a void that keeps two spaces further apart than this is a room, not their cofferdam


def _contacts(
    survey: Survey, some: Collection[int], others: Collection[int]
) -> dict[tuple[int, int], list[Boundary]]:
    found = defaultdict(list)
    for boundary in survey.ship.boundaries:
        for one, other in (boundary.ordered, boundary.ordered[::-1]):
            if one in some and other in others:
                found[one, other].append(boundary)
    return dict(sorted(found.items()))


def fresh_water_checks(survey: Survey) -> Iterator[Check]:
    facts, subject = survey.facts, "Fresh water apart from oil"
    oil, tanks = survey.oil, survey.used_as(*TANK_USES)
    water = survey.named(facts.fresh_water_tanks)
    if both := water & oil:
        raise survey.ship.error(
            f"arrangement lists {survey.label(both)} for both fresh water and oil. Keep one."
        )
    contacts = _contacts(survey, water, oil)
    for (one, other), shared in contacts.items():
        detail = f"they share {sum(each.area for each in shared):.1f} m²{survey.oil_note([other])}"
        pair = f"Fresh water in {survey.label([one])} apart from oil in {survey.label([other])}"
        yield holds(rule.FRESH_WATER, pair, False, detail, _REMEDY, shared[0].centre)
    unknown = [key for key in CONTENTS if getattr(facts, key) is None]
    if facts.fresh_water_tanks == []:
        yield not_applicable(rule.FRESH_WATER, subject, "there is no fresh-water tank")
    elif unknown and _contacts(survey, water or tanks, tanks):
        yield needs_data(rule.FRESH_WATER, subject, " and ".join(f"arrangement.{key}" for key in unknown))
    elif not contacts:
        yield holds(rule.FRESH_WATER, subject, True, "no such tanks share a boundary")


def _contact_check(survey: Survey, subject: str, tank: int, shared: list[Boundary]) -> Check:
    at = shared[0].centre
    if any(each.axis != Z or each.ordered[0] != tank for each in shared):
        return holds(rule.CREW_SPACES, subject, False, "they share a boundary", _REMEDY, at)
    top = next((each for each in survey.facts.tank_tops if tank in survey.named([each.space])), None)
    if top is None or top.openings:
        remedy = f"{_REMEDY} Or give the tank a covered top with no openings, and list it in arrangement.tank_tops."
        return holds(rule.CREW_SPACES, subject, False, "it stands on the tank's top", remedy, at)
    remedy = "Cover the tank top with at least 38 mm of non-combustible material."
    return no_less(
        rule.CREW_SPACES, f"{subject}: covering (m)", rule.LEAST_COVERING, top.covering, "", remedy, at
    )


def _ventilation_check(survey: Survey, void: int) -> Check:
    subject, listed = f"Cofferdam {survey.label([void])} is ventilated", survey.facts.ventilated_cofferdams
    if listed is None:
        return needs_data(rule.CREW_SPACES, subject, "arrangement.ventilated_cofferdams")
    remedy = "Ventilate it, and list it in arrangement.ventilated_cofferdams."
    return holds(rule.CREW_SPACES, subject, void in survey.named(listed), "", remedy, survey.centre(void))


def _gap(survey: Survey, room: int, tank: int) -> float:
    one, other = survey.spaces[room].solid, survey.spaces[tank].solid
    (low, high), (other_low, other_high) = np.transpose(one.bounds), np.transpose(other.bounds)
    if np.maximum(low - other_high, other_low - high).max() >= _WIDEST:
        return _WIDEST
    return float(one.body.min_gap(other.body, _WIDEST))


def _faces_closely(survey: Survey, room: int, tank: int) -> bool:
    """Whether less than a cofferdam's width lies squarely between them, whatever fills it."""
    if _gap(survey, room, tank) >= rule.LEAST_COFFERDAM:
        return False
    one, other = survey.spaces[room].solid.body, survey.spaces[tank].solid.body
    shifts = rule.LEAST_COFFERDAM * np.concatenate([np.eye(3), -np.eye(3)])
    return any((one ^ other.translate(shift)).volume() > _SLIVER for shift in shifts)


def _width_check(subject: str, gap: float, remedy: str, at: Point) -> Check:
    detail = f"one must be able to pass between them, and {rule.LEAST_COFFERDAM:g} m is Floodline's own figure for that"
    return no_less(rule.CREW_SPACES, f"{subject} (m)", rule.LEAST_COFFERDAM, gap, detail, remedy, at)


def _separation_checks(survey: Survey, crew: frozenset[int], fuel: frozenset[int]) -> Iterator[Check]:
    contacts, voids = _contacts(survey, crew, fuel), survey.used_as("void")
    beside, cofferdams = _contacts(survey, crew | fuel, voids), set()
    for room, tank in product(sorted(crew), sorted(fuel)):
        subject = f"{survey.label([room])} apart from fuel in {survey.label([tank])}"
        between = [void for void in voids if (room, void) in beside and (tank, void) in beside]
        if (room, tank) in contacts:
            yield _contact_check(survey, subject, tank, contacts[room, tank])
        elif between and (gap := _gap(survey, room, tank)) < _WIDEST:
            cofferdams.update(between)
            remedy, at = "Widen the cofferdam, so that one can pass through it.", survey.centre(between[0])
            check = _width_check(subject, gap, remedy, at)
            yield unless_approved(check, "cofferdam_width", survey.facts.approvals.cofferdam_width)
        elif _faces_closely(survey, room, tank):
            # No one void parts them, so there is no cofferdam to approve.
            yield _width_check(subject, _gap(survey, room, tank), _REMEDY, survey.centre(tank))
    yield from (_ventilation_check(survey, void) for void in sorted(cofferdams))


def crew_space_checks(survey: Survey) -> Iterator[Check]:
    subject, crew = "Crew spaces apart from fuel", survey.used_as("accommodation")
    if not crew:
        yield not_applicable(rule.CREW_SPACES, subject, "the model has no accommodation")
    elif survey.facts.fuel_tanks is None and survey.used_as(*TANK_USES):
        yield needs_data(rule.CREW_SPACES, subject, "arrangement.fuel_tanks")
    else:
        checks = list(_separation_checks(survey, crew, survey.named(survey.facts.fuel_tanks)))
        yield from checks or [holds(rule.CREW_SPACES, subject, True, "none is next to a fuel tank")]
