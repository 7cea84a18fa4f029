"""The double bottom: where there is one, how high it is, and what a damage does where it is not [2.4.1.1]."""

from collections.abc import Iterator

from hullgeom.solid import Point, Y, Z
from stability.analyses.arrangement.bottom_damage import bottom_damages
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.findings import no_less
from stability.analyses.arrangement.survey import Survey
from stability.analyses.arrangement.transverse import SHELL_USES
from stability.analyses.damages import intact_state
from stability.analyses.stages import reason_for
from stability.analyses.verdicts import Check, at_least, holds, needs_data, not_applicable
from stability.rules import double_bottom as rule
from stability.rules.required import partial_draught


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
        self.tanks = frozenset(n for n in tanks if survey.spaces[n].solid.bounds[Z][1] <= self._dp + SLACK)
        # What the double bottom shields, or should.
        self.inner = frozenset(between - self.tanks)
        self.exposed = frozenset(n for n in self.inner if round(self.floor(n) - self.least_height, 4) < 0)
        self.unusual = frozenset(n for n in self.exposed & tanks if self._is_unusual(n))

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

    def _is_unusual(self, tank: int) -> bool:
        """A wing tank that comes down to the shell, or a bottom tank whose top is above dp but below the deck."""
        survey = self._survey
        low_decks = (each for each in survey.ship.boundaries if each.axis == Z and each.ordered[1] == tank)
        if any(each.bounds[Z][1] < survey.keel + self.least_height - SLACK for each in low_decks):
            return False  # It stands on a double bottom that is too low.
        is_covered = survey.spaces[tank].solid.bounds[Z][1] < survey.deck.at(survey.centre(tank)[0]) - SLACK
        return is_covered or not self.is_on_centreline(tank)


def _height_checks(survey: Survey, bottom: Bottom) -> Iterator[Check]:
    allowed = survey.named(survey.facts.single_bottom) & bottom.exposed
    if allowed:
        detail = (
            "arrangement.single_bottom states that each is of moderate size and spares the emergency services"
        )
        yield holds(rule.CLAUSE, f"No double bottom under {survey.label(allowed)}", True, detail)
    subject, shielded = "Double bottom: height (m)", bottom.inner - bottom.unusual - allowed
    if not shielded:
        yield not_applicable(rule.CLAUSE, subject, "no space between the peaks stands on one")
        return
    lowest = min(sorted(shielded), key=bottom.floor)
    detail = f"under {survey.label(shielded & bottom.exposed or [lowest])}"
    remedy = (
        f"Raise the inner bottom to z = {survey.keel + bottom.least_height:.3f}. "
        "A compartment of moderate size may instead be listed in arrangement.single_bottom."
    )
    at = bottom.lowest_point(lowest)
    yield no_less(rule.CLAUSE, subject, bottom.least_height, bottom.floor(lowest), detail, remedy, at)


def _damage_check(survey: Survey, bottom: Bottom) -> Check:
    ship, subject = survey.ship, "Bottom damage: least s"
    if not bottom.exposed:
        return not_applicable(rule.CLAUSE, subject, "the double bottom is whole, and nowhere unusual")
    if key := survey.missing_loading():
        return needs_data(rule.CLAUSE, subject, key)
    damages = bottom_damages(survey, bottom.exposed, survey.keel + bottom.least_height)
    if not damages:
        return not_applicable(rule.CLAUSE, subject, "the unprotected part is only millimetres across")
    intacts = [intact_state(ship, condition) for condition in ship.conditions.values()]
    cases = [(intact, damage) for damage in damages for intact in intacts]
    survivals = survey.assessor.survive(cases, survey.progress)
    worst, (intact, damage) = min(zip(survivals, cases, strict=True), key=lambda each: each[0].s)
    detail = f"of {len(damages)} damages in way of {survey.label(bottom.exposed)}"
    if worst.s < 1:
        detail += (
            f'; with {survey.label(damage.spaces)} opened in condition "{intact.condition.name}", '
            f"{reason_for(worst.worst)}"
        )
    remedy = "Fit a double bottom there, or divide those spaces."
    return at_least(rule.CLAUSE, subject, 1.0, worst.s, detail, remedy, damages[damage])


def bottom_checks(survey: Survey, bottom: Bottom, excuse: str | None) -> Iterator[Check]:
    given = survey.ship.spec.particulars
    if why := excuse or rule.exemption(given.gross_tonnage, given.ship_type, survey.facts.other_damage_rules):
        yield not_applicable(rule.CLAUSE, "Double bottom", why)
    else:
        yield from _height_checks(survey, bottom)
        yield _damage_check(survey, bottom)
