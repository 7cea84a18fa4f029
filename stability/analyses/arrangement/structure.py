"""Girders and floors [2.4.1.2, 2.4.1.3, 2.4.2]."""

from collections.abc import Iterator

import numpy as np

from hullgeom.sections import section
from hullgeom.solid import X, Y, Z
from stability.analyses.arrangement.bottom import Bottom
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.findings import no_less, no_more, stated, unless_approved
from stability.analyses.arrangement.holds import Panel, double_sides, inner_bottoms
from stability.analyses.arrangement.survey import Survey
from stability.analyses.verdicts import Check, holds, needs_data, not_applicable
from stability.rules import double_bottom as rule

_STATED = (
    (rule.GIRDERS, "centre_girder_continuous", "Centre girder continuous over the middle 0.5 LC"),
    (rule.GIRDERS, "girders_under_bulkheads", "Girders under longitudinal bulkheads"),
    (rule.GIRDERS, "girders_under_seats", "Girders under the engine and thrust seats"),
    (rule.FLOORS, "floors_under_bulkheads", "Floors under transverse bulkheads and stool sides"),
    (rule.FLOORS, "floors_under_seats", "Floors under the thrust and boiler seats"),
    (rule.FLOORS, "floors_in_engine_room", "Floors at the engine room's frames"),
)
_FOR_ENGINES = ("girders_under_seats", "floors_under_seats", "floors_in_engine_room")


def _depth_on_centreline(survey: Survey, tanks: frozenset[int]) -> float | None:
    """The least height of the tanks' tops there, above the keel line."""
    heights = [
        float(deck.corners[is_central][..., Z].min())
        for deck in survey.ship.boundaries
        if deck.axis == Z and deck.ordered[0] in tanks and deck.ordered[1] not in tanks
        if (
            is_central := (deck.corners[..., Y].min(axis=1) < SLACK)
            & (deck.corners[..., Y].max(axis=1) > -SLACK)
        ).any()
    ]
    return min(heights) - survey.keel if heights else None


def _centre_girder_check(survey: Survey, bottom: Bottom) -> Check:
    subject, key = "Centre girder: height (m)", "centre_girder_height"
    given, hull = survey.facts.structure.centre_girder_height, survey.ship.hull.solid
    measured = _depth_on_centreline(survey, bottom.cells)
    if (height := min(filter(None, (given, measured)), default=None)) is None:
        return needs_data(rule.GIRDERS, subject, f"arrangement.structure.{key}")
    middle = sum(survey.ship.perpendiculars) / 2
    breadth = max(survey.ship.breadth, float(np.ptp(section(hull, X, middle)[..., Y])))
    detail = "" if height == given else "the double bottom's least height on the centreline"
    least, at = rule.least_centre_girder(breadth), (middle, 0.0, survey.keel + height / 2)
    check = no_less(rule.GIRDERS, subject, least, height, detail, "Make it deeper.", at)
    return unless_approved(check, key, survey.facts.approvals.centre_girder_height)


def _centre_tank_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    """A narrow space on the centreline is a duct keel. A wide tank there has no watertight centre girder."""
    undivided = set()
    for number in sorted(filter(bottom.is_on_centreline, bottom.tanks)):
        space = survey.spaces[number]
        length, width, _ = np.ptp(space.solid.bounds, axis=1).tolist()
        if bottom.floor(number) >= bottom.least_height:
            continue
        if space.use == "void" and width < min(length, survey.ship.breadth / 2):
            subject, at = f"Duct keel {survey.label([number])}: breadth (m)", survey.centre(number)
            check = no_more(rule.GIRDERS, subject, rule.WIDEST_DUCT_KEEL, width, "", "Narrow it.", at)
            yield unless_approved(check, "duct_keel", survey.facts.approvals.duct_keel)
        elif space.use != "void" and number not in survey.named(survey.facts.oil_tanks):
            undivided.add(number)
    subject, detail = "Centre girder watertight in tanks", f"it does not divide {survey.label(undivided)}"
    certain = survey.named(survey.facts.fuel_tanks) | survey.named(survey.facts.fresh_water_tanks)
    if undivided and survey.facts.oil_tanks is None and not undivided & certain:
        yield needs_data(rule.GIRDERS, subject, "arrangement.oil_tanks", f"{detail}, whose contents decide")
    elif undivided:
        remedy = "Divide each fuel, fresh-water and ballast tank at the centreline."
        yield holds(rule.GIRDERS, subject, False, detail, remedy, survey.centre(min(undivided)))
    else:
        yield holds(rule.GIRDERS, subject, True)


def _spacing_check(survey: Survey, clause: str, key: str, panels: list[Panel], axis: int) -> Check:
    subject, given = f"{key.replace('_', ' ').capitalize()} (m)", getattr(survey.facts.structure, key)
    part = "double side" if clause == rule.DOUBLE_SIDES else "double bottom"
    if not panels:
        return not_applicable(clause, subject, f"no hold has a {part}")
    if survey.facts.structure.finite_element_analysis:
        return not_applicable(clause, subject, "a finite element analysis has been made")
    if given is None:
        return needs_data(clause, subject, f"arrangement.structure.{key}")
    hold, size, at = min(panels, key=lambda panel: panel.size[axis])
    detail = f"the {part} of {survey.label([hold])} is {size[axis]:.2f} m {('long', 'wide', 'high')[axis]}"
    remedy = "Space them closer, or make a finite element analysis."
    check = no_more(clause, subject, rule.greatest_spacing(size[axis]), given, detail, remedy, at)
    return unless_approved(check, key, getattr(survey.facts.approvals, key))


def structure_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    bottoms, sides = inner_bottoms(survey), double_sides(survey)
    if bottom.cells:
        yield _centre_girder_check(survey, bottom)
        yield from _centre_tank_checks(survey, bottom)
        for clause, key, subject in _STATED:
            if key in _FOR_ENGINES and survey.facts.engine_rooms == []:
                yield not_applicable(clause, subject, "there is no engine room")
            else:
                value = getattr(survey.facts.structure, key)
                yield stated(clause, subject, f"structure.{key}", value, "Build it so.")
    else:
        yield not_applicable(rule.GIRDERS, "Girders and floors", "there is no double bottom")
    yield _spacing_check(survey, rule.GIRDERS, "side_girder_spacing", bottoms, X)
    yield _spacing_check(survey, rule.FLOORS, "floor_spacing", bottoms, Y)
    yield _spacing_check(survey, rule.DOUBLE_SIDES, "side_transverse_spacing", sides, Z)
    yield _spacing_check(survey, rule.DOUBLE_SIDES, "stringer_spacing", sides, X)
