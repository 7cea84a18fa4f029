"""The aft peak and engine room bulkheads, and the height of every bulkhead [C 2.2.1.2, C 2.2.1.3, C 2.2.1.5]."""

import math
from collections.abc import Iterator

from hullgeom.solid import X, Z
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.ducts import DUCTS, ways_past
from stability.analyses.arrangement.find_bulkheads import Bulkhead
from stability.analyses.arrangement.findings import no_less, unless_approved
from stability.analyses.arrangement.holds import double_sides
from stability.analyses.arrangement.layout import AFT_PEAK_REACH, Survey
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule
from stability.rules.classnk import doors
from stability.rules.solas.permeability import CARGO_USES


def aft_peak_checks(survey: Survey) -> Iterator[Check]:
    ship, bulkhead = survey.ship, survey.aft_peak
    limit = ship.perpendiculars[0] + AFT_PEAK_REACH * ship.length
    detail = (
        f"at x = {bulkhead.x:.3f}"
        if bulkhead
        else f"none stands aft of x = {limit:.3f} and of the engine room"
    )
    at = (bulkhead.x if bulkhead else ship.perpendiculars[0], 0.0, ship.deepest_draught)
    yield holds(rule.AFT_PEAK, "Aft peak bulkhead", bool(bulkhead), detail, "Fit one, from side to side.", at)
    if survey.facts.stern_tubes is None:
        yield needs_data(rule.STERN_TUBE, "Stern tube", "arrangement.stern_tubes")
    elif not survey.facts.stern_tubes:
        yield not_applicable(rule.STERN_TUBE, "Stern tube", "there is none")
    tubes = survey.named(survey.facts.stern_tubes)
    yield from (_stern_tube_check(survey, space, tubes) for space in sorted(tubes))


def _stern_tube_check(survey: Survey, space: int, tubes: frozenset[int]) -> Check:
    """A double-ended ship has one at the bow as well."""
    detail, remedy = "", "Name the space that the shaft runs through in arrangement.stern_tubes."
    if survey.is_above_water(space):
        detail = "that space is wholly above the deepest waterline"
    elif not any(map(survey.is_at_stern, tubes)):
        detail = "that space does not reach the aft quarter of Lf"
    elif space in (survey.engine_rooms or frozenset()) | survey.used_as("accommodation", *CARGO_USES):
        detail = "an engine room, a hold or accommodation does not enclose it"
        remedy = "Enclose it in a watertight space of its own."
    subject = f"Stern tube in {survey.label([space])}"
    return holds(rule.STERN_TUBE, subject, not detail, detail, remedy, survey.centre(space))


def _end_bulkhead(survey: Survey, room: int, end: int) -> Bulkhead | None:
    """The one that bounds a room aft (`end` 0) or forward (1), or else stands just beyond a tank that does."""
    x = survey.deck.part_below(survey.spaces[room].solid).bounds[X][end]
    found = [
        each
        for each in survey.bulkheads
        if (room in each.forward) != end
        and (
            any(wall.ordered[1 - end] == room for wall in each.walls)
            or abs(each.x - x) < rule.least_spacing(survey.ship.rule_length)
        )
    ]
    return min(found, key=lambda each: (not is_high_enough(survey, each), abs(each.x - x)), default=None)


def _engine_room_ends(survey: Survey) -> Iterator[tuple[int, int, Bulkhead | None]]:
    for room in sorted(survey.engine_rooms or ()):
        if survey.spaces[room].solid.bounds[Z][0] < survey.deck.height - SLACK:
            yield from ((room, end, _end_bulkhead(survey, room, end)) for end in (0, 1))


def engine_room_checks(survey: Survey) -> Iterator[Check]:
    subject, ends = "Engine room bulkheads", list(_engine_room_ends(survey))
    if survey.engine_rooms is None:
        yield needs_data(rule.ENGINE_ROOM, subject, "arrangement.engine_rooms", "no space is for machinery")
    elif not ends:
        yield not_applicable(rule.ENGINE_ROOM, subject, "there is no engine room below the deck")
    for room, end, bulkhead in ends:
        subject = f"Bulkhead {'forward' if end else 'aft'} of {survey.label([room])}"
        detail = f"at x = {bulkhead.x:.3f}" if bulkhead else "none closes the ship from side to side there"
        at = (survey.spaces[room].solid.bounds[X][end], 0.0, survey.centre(room)[Z])
        yield holds(
            rule.ENGINE_ROOM, subject, bool(bulkhead), detail, "Fit one, up to the freeboard deck.", at
        )


def _flat_to_the_stern(survey: Survey, bulkhead: Bulkhead) -> float:
    """The lowest point, aft of the bulkhead, of the spaces that run over it."""
    parts = (survey.spaces[number].solid.between(X, -math.inf, bulkhead.x) for number in bulkhead.passing)
    return min([bulkhead.top, *(part.bounds[Z][0] for part in parts)])


def _height_check(survey: Survey, bulkhead: Bulkhead) -> Check:
    name = "Collision bulkhead" if bulkhead is survey.collision else "Bulkhead"
    name = "Aft peak bulkhead" if bulkhead is survey.aft_peak else name
    subject, at = f"{name} at x = {bulkhead.x:.2f}: height (m)", (bulkhead.x, 0.0, bulkhead.top)
    is_raised = any(aft - SLACK <= bulkhead.x <= fore + SLACK for aft, fore in survey.deck.raised)
    clause = rule.RAISED_DECK if is_raised else rule.HEIGHT
    if bulkhead.reaches_deck:
        return no_less(clause, subject, bulkhead.deck, max(bulkhead.top, bulkhead.deck), "", "", at)
    over = [number for number in bulkhead.passing if survey.spaces[number].solid.bounds[Z][0] < bulkhead.deck]
    detail, remedy = f"it is passed by {survey.label(over)}", f"Carry it up to z = {bulkhead.deck:.3f}."
    if bulkhead is not survey.aft_peak:
        return no_less(clause, subject, bulkhead.deck, bulkhead.top, detail, remedy, at)
    flat, draught = _flat_to_the_stern(survey, bulkhead), survey.ship.deepest_draught
    detail += ", so the deck from there to the stern must not be below the deepest waterline"
    return no_less(rule.AFT_PEAK_HEIGHT, subject, draught, flat, detail, remedy, at)


def is_high_enough(survey: Survey, bulkhead: Bulkhead) -> bool:
    return _height_check(survey, bulkhead).status == "pass"


def duct_checks(survey: Survey) -> Iterator[Check]:
    """The checks of doors judge openings, and ducts through the collision bulkhead."""
    passed: dict[str, list[Bulkhead]] = {}
    for bulkhead in survey.bulkheads:
        for way in ways_past(survey, bulkhead):
            is_judged = way.kind == "opening" or (bulkhead is survey.collision and way.kind in DUCTS)
            if not is_judged and is_high_enough(survey, bulkhead):
                passed.setdefault(way.name, []).append(bulkhead)
    remedy = "Close it with a watertight door or a valve. If it rises above the deck, give its route."
    for name, bulkheads in passed.items():
        places = " and ".join(f"x = {each.x:.2f}" for each in bulkheads)
        detail = f"it is open below the deck, and lets water past the bulkhead at {places}"
        at = (bulkheads[0].x, 0.0, (survey.keel + bulkheads[0].top) / 2)
        yield holds(doors.CLAUSE, f'Connection "{name}": closure', False, detail, remedy, at)


def height_checks(survey: Survey) -> Iterator[Check]:
    """A low wall that the rule does not ask for, such as the end of a deep tank, is no bulkhead."""
    if math.isinf(survey.deck.height):
        detail = "the top of the hull was taken for the freeboard deck"
        yield needs_data(rule.HEIGHT, "Freeboard deck", "particulars.freeboard_deck", detail)
    asked_for = {survey.collision, survey.aft_peak, *(each for _, _, each in _engine_room_ends(survey))}
    cargo = survey.used_as(*CARGO_USES)
    for bulkhead in survey.bulkheads:
        if bulkhead in asked_for or bulkhead.reaches_deck:
            yield _height_check(survey, bulkhead)
        elif any(cargo.issuperset(wall.ordered) for wall in bulkhead.walls):
            check, approval = _height_check(survey, bulkhead), survey.facts.approvals.hold_bulkheads
            approved = unless_approved(check, "hold_bulkheads", approval, rule.WITH_DOUBLE_SIDES)
            yield approved if double_sides(survey) else check
