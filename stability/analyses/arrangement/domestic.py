"""Flooding alarms and damage control information, in place of the index and the double bottom [C Annex 1.1]."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

from hullgeom.solid import Point, Solid, X, Z
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.findings import stated
from stability.analyses.arrangement.layout import Survey
from stability.flooding.hydrostatics import waterplane
from stability.model.outfit.equipment import Equipment
from stability.model.sections.arrangement import DomesticSpec
from stability.rules.check import Check, at_least, holds, needs_data, not_applicable
from stability.rules.classnk import domestic as rule
from stability.rules.solas.permeability import CARGO_USES

_KEY = "arrangement.domestic"
# Floodline's own, in m: a high detector is at least this far above a low one.
_LEVELS_APART = 0.1
_OWN_FIGURE = (
    f"two count as high and low if {_LEVELS_APART:g} m apart, which is Floodline's own figure; "
    "their heights by Part D 13.8.6-1(1) are not checked"
)


def _contains(solid: Solid, at: Point) -> bool:
    """A point on a boundary is in neither space, since it could serve only one."""
    x, y, z = ((each - SLACK, each + SLACK) for each in at)
    if any(not low < each < high for each, (low, high) in zip(at, solid.bounds, strict=True)):
        return False
    return (solid & Solid.from_box((x, y, z))).volume > 0.99 * (2 * SLACK) ** 3


def _subdivisions(survey: Survey, spec: DomesticSpec, space: int) -> list[Solid]:
    """The parts of a space, between its weathertight divisions, that reach below the deck."""
    solid = survey.spaces[space].solid
    division = next((each for each in spec.divisions if space in survey.named([each.space])), None)
    planes = [
        sorted(survey.coordinates.value(at, axis) for at in getattr(division, axis, ())) for axis in "xyz"
    ]
    boxes = product(*(pairwise([-math.inf, *each, math.inf]) for each in planes))
    parts = (solid.within((x, y, z)) for x, y, z in boxes)
    return [
        part
        for part in parts
        if not part.is_empty and part.bounds[Z][0] < survey.deck.at(sum(part.bounds[X]) / 2) - SLACK
    ]


def _detector_check(name: str, part: Solid, is_hold: bool, detectors: list[Point]) -> Check:
    """`actual` counts the detectors that stand where one is needed."""
    (aft, fore), inside = part.bounds[X], [at for at in detectors if _contains(part, at)]
    is_long, middle = round(fore - aft, 4) >= rule.LONG_COMPARTMENT, (aft + fore) / 2
    ends = (
        [[at for at in inside if (at[X] > middle) == end] for end in (False, True)] if is_long else [inside]
    )
    heights = [[at[Z] for at in each] for each in ends if each]
    found = sum(1 + (is_hold and max(each) - min(each) >= _LEVELS_APART) for each in heights)
    need = ("a high and a low one" if is_hold else "one") + (" in each half of its length" if is_long else "")
    remedy, at = (
        f'Fit {need}. List each in equipment, with kind = "flood_detector" and at.',
        (middle, 0.0, sum(part.bounds[Z]) / 2),
    )
    detail = _OWN_FIGURE if is_hold else ""
    return at_least(rule.CLAUSE, f"Detectors in {name}", len(ends) * (1 + is_hold), found, detail, remedy, at)


def _exemptions(survey: Survey, spec: DomesticSpec) -> dict[str, frozenset[int]]:
    """The spaces that need no detector, by the reason."""
    least = rule.least_alarmed_volume(waterplane(survey.ship, survey.ship.deepest_draught, 0.0).area)
    small = (n for n, space in enumerate(survey.spaces) if round(space.solid.volume - least, 4) < 0)
    return {
        "always manned": survey.named(spec.manned),
        "full or gauged": survey.named(spec.full_or_gauged),
        f"under {least:.1f} m³": frozenset(small),
    }


def _space_checks(survey: Survey, spec: DomesticSpec, space: int, listed: list[Equipment]) -> Iterator[Check]:
    """One that has no place cannot be counted, but may be the one that is lacking."""
    placed, parts = [each.at for each in listed if each.at], _subdivisions(survey, spec, space)
    unplaced = [e for e in listed if not e.at and (not e.serves or survey.spaces[space].name in e.serves)]
    for count, part in enumerate(parts, 1):
        name = survey.label([space]) + (f", part {count}" if len(parts) > 1 else "")
        check = _detector_check(name, part, survey.spaces[space].use in CARGO_USES, placed)
        if check.status == "fail" and unplaced:
            check = needs_data(
                rule.CLAUSE, check.subject, f"equipment.{unplaced[0].spec.name}.at", at=check.at
            )
        yield check


def _detector_checks(survey: Survey, spec: DomesticSpec) -> Iterator[Check]:
    listed = [each for each in survey.ship.outfit.equipment if each.kind == "flood_detector"]
    exemptions = _exemptions(survey, spec)
    watched = sorted(frozenset(range(len(survey.spaces))).difference(*exemptions.values()))
    checks = [check for space in watched for check in _space_checks(survey, spec, space, listed)]
    if checks and not listed:
        key = 'entries of equipment with kind = "flood_detector"'
        checks = [needs_data(rule.CLAUSE, "Flooding detectors", key, "equipment lists none")]
    yield from checks
    for why, spaces in exemptions.items():
        if spaces:
            yield holds(rule.CLAUSE, f"No detector needed: {why}", True, survey.label(spaces, len(spaces)))


def _panel_checks(spec: DomesticSpec) -> Iterator[Check]:
    if spec.panel is None:
        yield needs_data(rule.CLAUSE, "Alarm panel", f"{_KEY}.panel")
        return
    remedy = "Put it on the bridge, or above the bulkhead deck near the bridge or the accommodation."
    yield holds(rule.CLAUSE, "Alarm panel", spec.panel != "elsewhere", f"its place is {spec.panel}", remedy)
    if spec.panel == "near_bridge":
        line, copy = "Line from the panel to the bridge", "Copy of the information at the panel"
        yield stated(rule.CLAUSE, line, "domestic.line_to_bridge", spec.line_to_bridge, "Fit one.")
        yield stated(rule.CLAUSE, copy, "domestic.copy_at_panel", spec.copy_at_panel, "Keep one there.")


def _information_check(spec: DomesticSpec) -> Check:
    subject = "Damage control information on the bridge"
    if spec.information is None:
        return needs_data(rule.CLAUSE, subject, f"{_KEY}.information")
    lacking = ", ".join(each for each in rule.INFORMATION if each not in spec.information)
    detail = f"it lacks {lacking}" if lacking else ""
    return holds(rule.CLAUSE, subject, not lacking, detail, f"Complete it, and {_KEY}.information.")


def domestic_checks(survey: Survey) -> list[Check]:
    """The ship is excused when they all pass."""
    subject = "Domestic voyages"
    if (spec := survey.facts.domestic) is None:
        return [not_applicable(rule.CLAUSE, subject, f"{_KEY} is not given")]
    if round(survey.ship.length, 4) < rule.LEAST_LENGTH:
        return [not_applicable(rule.CLAUSE, subject, f"Lf is under {rule.LEAST_LENGTH:g} m")]
    items: dict[str, Iterable[Check]] = {
        rule.DETECTORS: _detector_checks(survey, spec),
        rule.PANEL: _panel_checks(spec),
        rule.INFORMATION_ITEM: [_information_check(spec)],
    }
    return [replace(each, clause=rule.clause(spec.service, item)) for item in items for each in items[item]]
