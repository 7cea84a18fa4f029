"""The requirements of the index: A, the time to equalise, the trims and the controls."""

from collections.abc import Iterator, Mapping

from hullgeom.solid import Z
from stability.analyses.assessment.verdict import hangs_on_rudder_stock
from stability.analyses.index.results import TrimSetResult
from stability.message import Message
from stability.model.draughts import MAIN_SET
from stability.model.outfit.critical_points import lets_water_in
from stability.model.ship import Ship
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rules.check import Check, Requirement, at_least, at_most, holds
from stability.rules.solas import cross_flooding, required, scope, survival


def index_checks(rules: SubdivisionIndex, result: TrimSetResult) -> Iterator[Check]:
    least = rules.required
    suffix = "" if result.name == MAIN_SET else f", {result.name}"
    yield at_least(rules.clause, f"A{suffix}", least, result.attained)
    for level in required.WEIGHTS:
        yield at_least(rules.clause, f"A {level}{suffix}", rules.partial_share * least, result.partial[level])


def time_checks(ship: Ship, times: Mapping[str, float]) -> Iterator[Check]:
    for device in ship.outfit.connections:
        if device.name in times:
            subject = f'Seconds to equalise, "{device.name}"'
            yield at_most(cross_flooding.TIME_CLAUSE, subject, cross_flooding.LONGEST, times[device.name])


def _control_checks(ship: Ship) -> Iterator[Check]:
    clause = cross_flooding.CONTROL_CLAUSE
    deck = ship.given.freeboard_deck
    for device in ship.outfit.connections:
        if device.control:
            subject = f'z of the control of "{device.name}"'
            height = device.control[Z]
            if deck is None:
                why = "give particulars.freeboard_deck"
                remedy = "Add particulars.freeboard_deck."
                yield Check(clause, subject, "needs_data", None, height, None, why, remedy)
            else:
                yield at_least(clause, subject, deck, height)


def _lacking(subject: str, why: str, remedy: str) -> Check:
    return Check(required.TRIM_CLAUSE, subject, "needs_data", None, None, None, why, remedy)


def _trim_checks(ship: Ship) -> Iterator[Check]:
    for level in required.WEIGHTS:
        trims = [conditions[level].trim for conditions in ship.condition_sets.values()]
        if level != "light" and 0 not in trims:
            remedy = f"Set draughts.{level}.trim = 0, and move the trim to [[trim_sets]]."
            yield _lacking(f"Level trim, {level}", "this draught is computed only with a trim", remedy)
        if service := getattr(ship.spec.draughts, level).service_trims:
            subject = f"Service trims, {level}"
            reach = required.TRIM_REACH * ship.length
            gaps = required.uncovered_trims(service, trims, ship.length)
            for low, high in gaps:
                why = f"those from {low:.3f} to {high:.3f} m are more than {reach:.3f} m from any that was computed"
                yield _lacking(subject, why, "Add [[trim_sets]] to cover them.")
            if not gaps:
                yield holds(
                    required.TRIM_CLAUSE, subject, True, f"each is within {reach:.3f} m of a computed one"
                )


def _lacking_data(ship: Ship) -> Iterator[Check]:
    """Facts without which the index is no safe figure, or may not be asked for."""
    sets = ship.condition_sets.values()
    is_level = [(each["deepest"].trim == 0, each["partial"].trim == 0) for each in sets]
    if all(map(any, zip(*is_level, strict=True))) and not any(map(all, is_level)):
        asked = Requirement("level_trim", required.TRIM_CLAUSE, Message("index.level_set"))
        yield asked.needs_data(detail=Message("index.level_apart"), remedy=Message("index.level_both"))
    if hangs_on_rudder_stock(ship):
        asked = Requirement("index_applies", scope.CLAUSE, Message("index.applies"))
        doubt = Message("index.short_of_stock", length=ship.length, limit=scope.LEAST_LENGTH)
        yield asked.needs_data("particulars.rudder_stock", detail=doubt)
    for door in ship.outfit.doors:
        lacking = [
            f"doors.{door.spec.name}.{key}" for key in ("width", "height") if not getattr(door.spec, key)
        ]
        if lacking and door.spec.kind == "hatch_cover" and lets_water_in(door):
            subject = Message("index.corners", name=door.name)
            yield Requirement("hatch_corners", survival.STAGE_CLAUSE, subject, door.at, door.name).needs_data(
                *lacking
            )


def standing_checks(ship: Ship) -> tuple[Check, ...]:
    """The requirements that no KG changes."""
    return (*_trim_checks(ship), *_control_checks(ship), *_lacking_data(ship))
