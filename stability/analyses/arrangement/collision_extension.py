"""The collision bulkhead's extension above the freeboard deck [C 2.2.1.5(2), C 2.2.1.1-6]."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from hullgeom.solid import Interval
from stability.analyses.arrangement.collision_bulkhead import distance_checks
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import Bulkhead
from stability.analyses.arrangement.findings import excused, stated
from stability.analyses.arrangement.forecastle import modelled_extension, modelled_length, unclosed_openings
from stability.analyses.arrangement.layout import Survey
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule

_SUBJECT = "Collision bulkhead's extension"
_KEY = "arrangement.superstructure"


def _ramp_span(points: list[tuple[float, float]], height: float) -> Interval:
    """x of its aftmost point, and of its foremost at or below a height."""
    low = [x for x, z in points if z <= height] or [min(points, key=lambda point: point[1])[0]]
    for (x0, z0), (x1, z1) in pairwise(points):
        if (z0 > height) != (z1 > height):
            low.append(x0 + (x1 - x0) * (height - z0) / (z1 - z0))
    return min(x for x, _ in points), max(low)


def _stated_ends(survey: Survey, bulkhead: Bulkhead) -> list[float]:
    given, value = survey.facts.superstructure, survey.coordinates.value
    ends = [value(x) for x in given.extension or ()]
    if given.ramp:
        points = [(value(x), value(z, "z")) for x, z in given.ramp]
        ends += _ramp_span(points, bulkhead.deck + rule.RAMP_HEIGHT)
    return ends


def _worse_ends(survey: Survey, bulkhead: Bulkhead, notes: list[str]) -> list[float] | None:
    """x of its steps, both stated and modelled. Empty if the file says that there is none."""
    given, found = survey.facts.superstructure, modelled_extension(survey, bulkhead)
    if given.extension is None and not given.ramp:
        return list(found.span) if found else None
    if not (ends := _stated_ends(survey, bulkhead)) or not found:
        return ends
    # The top of a ramp may lie forward of the limits.
    walls = found.span[:1] if given.ramp else found.span
    if beyond := [x for x in walls if not min(ends) - SLACK <= x <= max(ends) + SLACK]:
        notes.append(f"the model has it at x = {beyond[0]:.3f}, where {_KEY} does not, so the worse is taken")
    return ends + beyond


def _required_extension(survey: Survey, bulkhead: Bulkhead, notes: list[str]) -> Iterator[Check]:
    given, z = survey.facts.superstructure, bulkhead.deck + 1
    if (ends := _worse_ends(survey, bulkhead, notes)) is None:
        yield needs_data(
            rule.EXTENSION, _SUBJECT, f"{_KEY}.extension", "one is required, and the model has none"
        )
        return
    if not ends:
        remedy = "Extend the bulkhead, weathertight, to the next deck."
        yield holds(rule.EXTENSION, _SUBJECT, False, "there is none", remedy, (bulkhead.x, 0.0, z))
        return
    clause = rule.RAMP if given.ramp else rule.EXTENSION
    least, greatest = distance_checks(survey, clause, _SUBJECT, (min(ends), max(ends)), z)
    approval = survey.facts.approvals.collision_bulkhead
    if greatest.status == "fail" and approval and min(ends) >= bulkhead.span[0] - SLACK:
        greatest = excused(greatest, f'no further aft than the bulkhead, as approved: "{approval}"')
    yield from (least, greatest)
    remedy = "Make it, and every opening in it, weathertight."
    yield stated(
        clause,
        f"{_SUBJECT} is weathertight",
        "superstructure.weathertight",
        given.weathertight,
        remedy,
    )


def _worse_length(survey: Survey, bulkhead: Bulkhead, notes: list[str]) -> float | None:
    given, modelled = survey.facts.superstructure.length, modelled_length(survey, bulkhead)
    if given is None or modelled is None or modelled <= given + SLACK:
        return modelled if given is None else given
    notes.append(f"{_KEY}.length is {given:g}, but the model's {modelled:.2f} m is taken")
    return modelled


def _is_open(survey: Survey, length: float | None, notes: list[str]) -> bool | None:
    given = survey.facts.superstructure.unclosed_openings
    if given or not length or not (found := next(unclosed_openings(survey, length), None)):
        return given
    against = "" if given is None else f", though {_KEY}.unclosed_openings is false"
    notes.append(f"{found} is unclosed and leads below the deck{against}")
    return True


def _checks(survey: Survey, bulkhead: Bulkhead, notes: list[str]) -> Iterator[Check]:
    length = _worse_length(survey, bulkhead, notes)
    is_open = _is_open(survey, length, notes)
    if is_open or (length and round(length - rule.LONG_SUPERSTRUCTURE * survey.ship.length, 4) >= 0):
        yield from _required_extension(survey, bulkhead, notes)
    elif length is None:
        detail = "the model has no forward superstructure. Give its length, or 0 if there is none"
        yield needs_data(rule.EXTENSION, _SUBJECT, f"{_KEY}.length", detail)
    elif length and is_open is None:
        yield needs_data(rule.EXTENSION, _SUBJECT, f"{_KEY}.unclosed_openings")
    else:
        why = f"the forward superstructure is {length:.2f} m long, under 0.25 Lf, and has no unclosed opening"
        yield not_applicable(
            rule.EXTENSION, _SUBJECT, why if length else "there is no forward superstructure"
        )


def extension_checks(survey: Survey) -> list[Check]:
    """Where the file and the model disagree, the worse is taken, and each check says so."""
    notes: list[str] = []
    checks = list(_checks(survey, survey.collision, notes)) if survey.collision else []
    return [replace(each, detail="; ".join([each.detail, *notes])) for each in checks]
