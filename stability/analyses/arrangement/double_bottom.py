"""The double bottom: where there is one, how high it is, and what a damage does where it is not [C 2.4.1.1]."""

import math
from collections.abc import Iterator
from functools import cached_property

import shapely

from hullgeom.slices import Slicer
from hullgeom.solid import Point, Solid, X, Y, Z
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import SHELL_USES
from stability.analyses.arrangement.findings import no_less, stated, unless_approved
from stability.analyses.arrangement.layout import Survey
from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.verdict import index_rules, is_relieved
from stability.damages.bottom import bottom_damages
from stability.flooding.loading_condition import index_condition
from stability.rule_sets.bottom_damage import bottom_damage, bottom_extent
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import double_bottom as rule
from stability.rules.classnk.domestic import EXCUSE
from stability.rules.solas.required import partial_draught

# Floodline's own: a double bottom covers this share of the bottom beside a space. Less is a duct keel.
_NARROWEST = 1 / 3


class Bottom:
    """The spaces between the peaks, sorted by their part in the double bottom."""

    def __init__(self, survey: Survey) -> None:
        self._survey, ship = survey, survey.ship
        self.least_height = rule.least_height(ship.breadth)
        light = ship.spec.draughts.light
        # Without a light draught, dp is at least this.
        self._dp = partial_draught(
            ship.deepest_draught, light.draught if light and light.draught else survey.keel
        )
        between = set(survey.aft_peak.forward if survey.aft_peak else range(len(survey.spaces)))
        between -= survey.collision.forward if survey.collision else set()
        tanks = between & survey.used_as(*SHELL_USES)
        self.tanks = frozenset(n for n in tanks if self._top(n) <= self._dp + SLACK)
        # What the double bottom shields, or should.
        self.inner = frozenset(between - self.tanks)
        self.exposed = frozenset(n for n in self.inner if round(self.floor(n) - self.least_height, 4) < 0)
        on_the_shell = frozenset(n for n in self.exposed if not self._stands_too_low(n))
        high = {n for n in on_the_shell & tanks if self._top(n) <= ship.deepest_draught + SLACK}
        # The whole double bottom, with the tanks whose tops are above dp.
        self.cells = self.tanks | high
        self.unusual = frozenset(
            n
            for n in on_the_shell
            if (n in high and _reaches_centreline(survey.spaces[n].solid)) or self._is_outboard(n, _NARROWEST)
        )
        # They would be beside an unusual double bottom, but for its narrowness.
        self.narrow = frozenset(n for n in on_the_shell - self.unusual if self._is_outboard(n, 0.0))

    def _top(self, space: int) -> float:
        return self._survey.spaces[space].solid.bounds[Z][1]

    def floor(self, space: int) -> float:
        """The height of a space's lowest point above the keel line."""
        return max(self._survey.spaces[space].solid.bounds[Z][0] - self._survey.keel, 0.0)

    def lowest_point(self, space: int) -> Point:
        points = self._survey.spaces[space].solid.vertices
        lowest = points[points[:, Z] < points[:, Z].min() + SLACK]
        x, y, z = ((lowest.min(axis=0) + lowest.max(axis=0)) / 2).tolist()
        return x, y, z

    def is_on_centreline(self, space: int) -> bool:
        starboard, port = self._survey.spaces[space].solid.bounds[Y]
        return starboard < -SLACK and port > SLACK

    def _stands_too_low(self, space: int) -> bool:
        """On a double bottom that is too low. Only a tank may come down a slope."""
        survey = self._survey
        is_tank, least = survey.spaces[space].use in SHELL_USES, survey.keel + self.least_height - SLACK
        floors = (b.corners[..., Z] for b in survey.ship.boundaries if b.axis == Z and b.ordered[1] == space)
        return any((z.max(axis=1) if is_tank else z).min() < least for z in floors)

    def _low_part(self, solid: Solid) -> Solid:
        return solid.between(Z, -math.inf, self._survey.keel + self.least_height - SLACK / 10)

    @cached_property
    def _plans(self) -> tuple[shapely.Geometry, shapely.Geometry]:
        """Of the double bottom, and of the ship's bottom."""
        survey = self._survey
        cells = shapely.union_all([Slicer(survey.spaces[n].solid, Z).silhouette() for n in self.cells])
        return cells.buffer(2 * SLACK), Slicer(self._low_part(survey.ship.hull.solid), Z).silhouette()

    def _has_bottom_inboard(self, part: Solid, share: float) -> bool:
        (aft, fore), (cells, whole) = part.bounds[X], self._plans
        starboard, port = self._survey.ship.hull.solid.bounds[Y]
        beside = whole.intersection(shapely.box(aft, starboard, fore, port))
        is_wide = cells.intersection(beside).area >= share * beside.area
        return bool(is_wide and cells.covers(shapely.LineString([(aft, 0), (fore, 0)])))

    def _is_outboard(self, space: int, share: float) -> bool:
        """It comes down to the shell only beside a double bottom that is not of full breadth."""
        parts = [p for p in self._low_part(self._survey.spaces[space].solid).pieces() if not p.is_empty]
        return all(not _reaches_centreline(part) and self._has_bottom_inboard(part, share) for part in parts)


def _reaches_centreline(solid: Solid) -> bool:
    starboard, port = solid.bounds[Y]
    return starboard < SLACK and port > -SLACK


def _unusual_checks(survey: Survey, unusual: frozenset[int], narrow: frozenset[int]) -> Iterator[Check]:
    """Both kinds must also survive a bottom damage."""
    if narrow:
        subject = f"Narrow double bottom beside {survey.label(narrow)}"
        detail = (
            "it covers under a third of the bottom there, which is Floodline's own least for a double bottom"
        )
        check = holds(rule.EXTENT, subject, False, detail, "Widen it.", survey.centre(min(narrow)))
        yield unless_approved(check, "narrow_double_bottom", survey.facts.approvals.narrow_double_bottom)
    if spaces := unusual | narrow:
        subject = f"Emergency services elsewhere, with {survey.label(spaces)} flooded"
        remedy = (
            "Keep emergency power, lighting, communication and signals working with those spaces flooded."
        )
        is_spared = survey.facts.emergency_services_spared
        yield stated(rule.EMERGENCY_SERVICES, subject, "emergency_services_spared", is_spared, remedy)


def _height_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    allowed = survey.named(survey.facts.single_bottom) & bottom.exposed
    if allowed:
        detail = (
            "arrangement.single_bottom states that each is of moderate size and spares the emergency services"
        )
        yield holds(rule.LEFT_OUT, f"No double bottom under {survey.label(allowed)}", True, detail)
    yield from _unusual_checks(survey, bottom.unusual - allowed, bottom.narrow - allowed)
    subject = "Double bottom: height (m)"
    shielded = bottom.inner - bottom.unusual - bottom.narrow - allowed
    if not shielded:
        yield not_applicable(rule.EXTENT, subject, "no space between the peaks stands on one")
        return
    lowest = min(sorted(shielded), key=bottom.floor)
    detail = f"under {survey.label(shielded & bottom.exposed or [lowest])}"
    remedy = (
        f"Raise the inner bottom to z = {survey.keel + bottom.least_height:.3f}. "
        "A compartment of moderate size may instead be listed in arrangement.single_bottom."
    )
    at = bottom.lowest_point(lowest)
    yield no_less(rule.EXTENT, subject, bottom.least_height, bottom.floor(lowest), detail, remedy, at)


def _damage_check(survey: Survey, bottom: Bottom) -> Check:
    ship, subject = survey.ship, "Bottom damage: least s"
    if not bottom.exposed:
        return not_applicable(rule.DAMAGE, subject, "the double bottom is whole, and nowhere unusual")
    if key := survey.missing_loading():
        return needs_data(rule.DAMAGE, subject, key)
    damages = bottom_damages(ship, bottom.exposed, bottom_extent(ship))
    if not damages:
        return not_applicable(rule.DAMAGE, subject, "the unprotected part is only millimetres across")
    rules = bottom_damage(index_rules(ship), damages)
    intacts = [index_condition(ship, condition) for condition in ship.conditions.values()]
    cases = [(intact, damage) for damage in damages for intact in intacts]
    found = survey.assessor.worst_of(rules, cases, survey.progress)
    worst, (intact, damage) = min(zip(found, cases, strict=True), key=lambda each: each[0].actual)
    detail = f"of {len(damages)} damages in way of {survey.label(bottom.exposed)}"
    if worst.survival and not worst.is_met:
        detail += (
            f'; with {survey.label(damage.spaces)} opened in condition "{intact.name}", '
            f"{reason_for(worst.survival.worst)}"
        )
    remedy = "Fit a double bottom there, or divide those spaces."
    return worst.check(subject, detail, remedy, damages[damage])


def bottom_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    excuse = EXCUSE if is_relieved(survey.ship) else None
    given = survey.ship.spec.particulars
    if why := excuse or rule.exemption(given.gross_tonnage, given.ship_type, survey.facts.other_damage_rules):
        yield not_applicable(rule.EXTENT if excuse else rule.EXEMPT, "Double bottom", why)
    else:
        yield from _height_checks(survey, bottom)
        yield _damage_check(survey, bottom)
