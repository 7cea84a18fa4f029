"""The collision bulkhead and the fore peak [C 2.2.1.1, C 2.4.3.1]."""

from collections.abc import Iterator
from dataclasses import replace

from hullgeom.solid import Interval, X, Z
from stability.analyses.arrangement.collision_band import allowed_band, is_off_the_stem, measured_stem
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import Bulkhead, span_below
from stability.analyses.arrangement.findings import no_less, no_more, unless_approved
from stability.analyses.arrangement.flooding_test import deck_stays_dry
from stability.analyses.arrangement.layout import Survey
from stability.analyses.index.fore_peak import fore_peak_checks, fore_peak_conditions
from stability.model.sections.arrangement_keys import TANK_USES
from stability.rules.check import Check, holds, needs_data
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.special_cases import ANY_TRIM_FORE_PEAK_CLAUSE


def collision_span(survey: Survey, bulkhead: Bulkhead) -> Interval:
    """In x. Unlike other bulkheads, it has a step wherever a double-bottom tank or a tunnel runs through."""
    height, forward = survey.deck.height, bulkhead.forward
    walls = [
        each
        for each in survey.ship.boundaries
        if (each.first in forward) != (each.second in forward)
        and each.bounds[Z][0] < height - SLACK
        and bulkhead.passing.isdisjoint(each.ordered)
    ]
    return span_below([*bulkhead.walls, *walls], height)


def distance_checks(survey: Survey, clause: str, name: str, span: Interval, z: float) -> tuple[Check, Check]:
    """Of the foremost part, and of the aftmost."""
    band = survey.band
    detail = f"aft of the reference point at x = {band.reference:.3f}"
    if band.reference > survey.ship.perpendiculars[1] + SLACK:
        detail += f", which the bulb moves forward [{rule.BULB}]"
    if abs((stem := measured_stem(survey.ship)) - survey.ship.perpendiculars[1]) > 10 * SLACK:
        detail += f", by particulars.perpendiculars; the stem at 85 % of the depth is at x = {stem:.3f}"
    remedy = f"Keep it, with its steps, between x = {band.limits[0]:.3f} and {band.limits[1]:.3f}."
    aft, fore = ((band.reference - x, detail, remedy, (x, 0.0, z)) for x in span)
    return (
        no_less(clause, f"{name}: least distance (m)", band.nearest, *fore),
        no_more(clause, f"{name}: greatest distance (m)", band.furthest, *aft),
    )


def stem_notes(survey: Survey) -> Iterator[str]:
    ship = survey.ship
    if is_off_the_stem(ship, collision_span(survey, survey.collision) if survey.collision else None):
        aft, fore = allowed_band(ship, stem := measured_stem(ship)).limits
        yield (
            f"particulars.perpendiculars ends Lf at x = {ship.perpendiculars[1]:g}, but the stem at 85 % of the "
            f"depth is at x = {stem:.3f}. From there the collision bulkhead's band is x = {aft:.3f} to "
            f"{fore:.3f}. Correct the key, or leave it out."
        )


def position_checks(survey: Survey) -> Iterator[Check]:
    (aft, fore), z = survey.band.limits, survey.ship.deepest_draught
    if (bulkhead := survey.collision) is None:
        is_listed = bool(survey.ship.spec.index.fore_peak)
        where = "bounds the spaces in index.fore_peak" if is_listed else "stands in the forward quarter of Lf"
        remedy = f"Fit one between x = {aft:.3f} and {fore:.3f}, or list the spaces ahead of it in index.fore_peak."
        at = ((aft + fore) / 2, 0.0, z)
        yield holds(rule.COLLISION, "Collision bulkhead", False, f"no bulkhead {where}", remedy, at)
        return
    span, approval = collision_span(survey, bulkhead), survey.facts.approvals.collision_bulkhead
    is_about_steps = span[1] - span[0] > SLACK and not survey.band.miss(bulkhead.x)
    clause = rule.STEPS if is_about_steps else rule.COLLISION
    least, greatest = distance_checks(survey, clause, "Collision bulkhead", span, z)
    yield least
    if greatest.status == "pass" or not approval:
        yield unless_approved(greatest, "collision_bulkhead", approval)
        return
    flooding = ("Collision bulkhead further aft: deck above water (m)", survey.fore_peak)
    (dry,) = deck_stays_dry(survey, rule.FURTHER_AFT, [flooding], "Move the bulkhead forward.")
    yield dry
    if dry.status == "pass":
        yield unless_approved(greatest, "collision_bulkhead", approval, rule.FURTHER_AFT)
    else:
        yield replace(greatest, detail=f'{greatest.detail}; "{approval}" holds only if the deck stays dry')


def survival_checks(survey: Survey) -> Iterator[Check]:
    ship = survey.ship
    if key := survey.missing_loading(["deepest"]):
        yield needs_data(ANY_TRIM_FORE_PEAK_CLAUSE, "s of the fore peak", key)
        return
    deepest = [each for each in ship.conditions.values() if each.level == "deepest"]
    conditions = [trimmed for each in deepest for trimmed in fore_peak_conditions(ship, each)]
    at = survey.centre(min(survey.fore_peak)) if survey.fore_peak else None
    yield from (replace(check, at=at) for check in fore_peak_checks(ship, survey.assessor, conditions))


def flammables_check(survey: Survey) -> Check:
    subject, facts = "No oil forward of the collision bulkhead", survey.facts
    if not survey.fore_peak:
        return needs_data(rule.FLAMMABLES, subject, "index.fore_peak", "no collision bulkhead was found")
    tanks = survey.fore_peak & survey.used_as(*TANK_USES)
    if oily := tanks & survey.oil:
        foremost = max(oily, key=lambda number: survey.spaces[number].solid.bounds[X][1])
        detail = f"oil is carried in {survey.label(oily)}{survey.oil_note(oily)}"
        remedy = "Carry it aft of the collision bulkhead."
        return holds(rule.FLAMMABLES, subject, False, detail, remedy, survey.centre(foremost))
    for key in ("fuel_tanks", "oil_tanks"):
        if getattr(facts, key) is None and tanks - survey.named(facts.fresh_water_tanks):
            return needs_data(rule.FLAMMABLES, subject, f"arrangement.{key}")
    return holds(rule.FLAMMABLES, subject, True)
