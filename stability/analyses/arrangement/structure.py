"""Girders and floors [C 2.4.1.2, C 2.4.1.3, C 2.4.2]."""

from collections.abc import Iterator

import numpy as np

from hullgeom.sections import section
from hullgeom.solid import X, Y, Z
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.double_bottom import Bottom
from stability.analyses.arrangement.findings import no_less, no_more, stated, unless_approved
from stability.analyses.arrangement.holds import Panel, double_sides, inner_bottoms
from stability.analyses.arrangement.layout import Survey
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import double_bottom as rule

_STATED = (
    ("C 2.4.1.2-2", "centre_girder_continuous", "Centre girder continuous over the middle 0.5 LC"),
    ("C 2.4.1.2-10", "girders_under_bulkheads", "Girders under longitudinal bulkheads"),
    ("C 2.4.1.2-9", "girders_under_seats", "Girders under the engine and thrust seats"),
    ("C 2.4.1.3-2(3), -4", "floors_under_bulkheads", "Floors under transverse bulkheads and stool sides"),
    ("C 2.4.1.3-2(2)", "floors_under_seats", "Floors under the thrust and boiler seats"),
    ("C 2.4.1.3-2(1)", "floors_in_engine_room", "Floors at the engine room's frames"),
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


def _breadths(survey: Survey) -> tuple[float, float]:
    """B', and the hull's own breadth amidships. Each check takes the more cautious for B."""
    middle = sum(survey.ship.perpendiculars) / 2
    return survey.ship.breadth, float(np.ptp(section(survey.ship.hull.solid, X, middle)[..., Y]))


def _centre_girder_check(survey: Survey, bottom: Bottom) -> Check:
    subject, key = "Centre girder: height (m)", "centre_girder_height"
    given = survey.facts.structure.centre_girder_height
    measured = _depth_on_centreline(survey, bottom.cells)
    if (height := min(filter(None, (given, measured)), default=None)) is None:
        return needs_data(rule.GIRDER_HEIGHT, subject, f"arrangement.structure.{key}")
    middle = sum(survey.ship.perpendiculars) / 2
    breadth = max(_breadths(survey))
    detail = "" if height == given else "the double bottom's least height on the centreline"
    least, at = rule.least_centre_girder(breadth), (middle, 0.0, survey.keel + height / 2)
    check = no_less(rule.GIRDER_HEIGHT, subject, least, height, detail, "Make it deeper.", at)
    return unless_approved(check, key, survey.facts.approvals.centre_girder_height)


def _has_girders(survey: Survey, space: int) -> bool:
    """Whether a watertight girder, and not only the shell, bounds it on each side."""
    walls = (each for each in survey.ship.boundaries if each.axis == Y and space in each.ordered)
    return len({each.ordered.index(space) for each in walls}) == 2


def _is_between_near_girders(survey: Survey, tank: int, reach: float) -> bool:
    farthest = max(map(abs, survey.spaces[tank].solid.bounds[Y]))
    return _has_girders(survey, tank) and round(farthest - reach, 4) <= 0


def _tight_girder_check(survey: Survey, tanks: set[int]) -> Check:
    """`tanks` lie across the centreline, and are not known to hold oil other than fuel."""
    subject = "Centre girder watertight in tanks"
    if not tanks:
        return holds(rule.TIGHT_GIRDER, subject, True)
    reach = rule.NEAR_CENTRELINE * min(_breadths(survey))
    if not (wide := {tank for tank in tanks if not _is_between_near_girders(survey, tank, reach)}):
        why = "other watertight girders stand within 0.25 B of the centreline"
        return holds(rule.GIRDER_RELAXED, subject, True, f"it does not divide {survey.label(tanks)}; {why}")
    detail = f"it does not divide {survey.label(wide)}"
    approval = survey.facts.approvals.centre_girder_watertight
    certain = survey.named(survey.facts.fuel_tanks) | survey.named(survey.facts.fresh_water_tanks)
    if survey.facts.oil_tanks is None and not wide & certain and not approval:
        detail += ", whose contents decide"
        return needs_data(rule.TIGHT_GIRDER, subject, "arrangement.oil_tanks", detail)
    remedy = (
        "Divide each fuel, fresh-water and ballast tank at the centreline. "
        f"{rule.GIRDER_RELAXED} allows relief where other watertight girders stand within about 0.25 B of it, "
        "in narrow tanks at the ship's ends, or on other approved grounds."
    )
    check = holds(rule.TIGHT_GIRDER, subject, False, detail, remedy, survey.centre(min(wide)))
    return unless_approved(check, "centre_girder_watertight", approval, rule.GIRDER_RELAXED)


def _centre_tank_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    """A narrow space on the centreline is a duct keel. A wide tank there has no watertight centre girder."""
    undivided = set()
    for number in sorted(filter(bottom.is_on_centreline, bottom.tanks)):
        space = survey.spaces[number]
        length, width, _ = np.ptp(space.solid.bounds, axis=1).tolist()
        if bottom.floor(number) >= bottom.least_height:
            continue
        if (
            space.use == "void"
            and width < min(length, survey.ship.breadth / 2)
            and _has_girders(survey, number)
        ):
            subject, at = f"Duct keel {survey.label([number])}: breadth (m)", survey.centre(number)
            check = no_more(rule.DUCT_KEEL, subject, rule.WIDEST_DUCT_KEEL, width, "", "Narrow it.", at)
            yield unless_approved(check, "duct_keel", survey.facts.approvals.duct_keel)
        elif space.use != "void" and number not in survey.named(survey.facts.oil_tanks):
            undivided.add(number)
    yield _tight_girder_check(survey, undivided)


def _spacing_check(survey: Survey, clause: str, key: str, part: str, panels: list[Panel], axis: int) -> Check:
    subject, given = f"{key.replace('_', ' ').capitalize()} (m)", getattr(survey.facts.structure, key)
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
        yield not_applicable("C 2.4.1.2, C 2.4.1.3", "Girders and floors", "there is no double bottom")
    yield _spacing_check(survey, "C 2.4.1.2-6", "side_girder_spacing", "double bottom", bottoms, X)
    yield _spacing_check(survey, "C 2.4.1.3-1", "floor_spacing", "double bottom", bottoms, Y)
    yield _spacing_check(survey, "C 2.4.2.1", "side_transverse_spacing", "double side", sides, Z)
    yield _spacing_check(survey, "C 2.4.2.2", "stringer_spacing", "double side", sides, X)
