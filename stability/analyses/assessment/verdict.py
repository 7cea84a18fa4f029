"""Whether the index applies to a ship, and whether the ship meets it. Every command asks here."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

from hullgeom.solid import Z
from stability.analyses.index.results import Applicability, TrimSetResult
from stability.model.draughts import MAIN_SET
from stability.model.ship import Ship
from stability.rules.check import Check, Status, at_least, at_most, holds
from stability.rules.classnk import domestic
from stability.rules.solas import cross_flooding, required, scope

_RELIEVED = WeakKeyDictionary[Ship, bool]()


def is_relieved(ship: Ship) -> bool:
    """Whether it has all that a ship on domestic voyages needs in place of the index."""
    from stability.analyses.arrangement.domestic import domestic_checks
    from stability.analyses.arrangement.layout import Survey

    if not (ship.spec.arrangement.domestic and ship.compartments):
        return False
    if ship not in _RELIEVED:
        _RELIEVED[ship] = all(each.status == "pass" for each in domestic_checks(Survey(ship)))
    return _RELIEVED[ship]


def applicability(ship: Ship) -> Applicability:
    given = ship.spec.particulars
    deck_cargo = given.deck_cargo or bool(ship.outfit.timber)
    if why := scope.exclusion(ship.length, given.gross_tonnage, given.ship_type, deck_cargo):
        return Applicability(scope.CLAUSE, False, why)
    if is_relieved(ship):
        return Applicability(domestic.CLAUSE, False, "a ship on domestic voyages is excused")
    if missing := [f"particulars.{key}" for key in ("ship_type", "gross_tonnage") if not getattr(given, key)]:
        return Applicability(scope.CLAUSE, None, f"give {' and '.join(missing)}")
    return Applicability(
        scope.CLAUSE, True, f"a cargo ship of {given.gross_tonnage:g} GT and {ship.length:.2f} m"
    )


def index_checks(result: TrimSetResult, least: float) -> Iterator[Check]:
    suffix = "" if result.name == MAIN_SET else f", {result.name}"
    yield at_least(required.CLAUSE, f"A{suffix}", least, result.attained)
    for level in required.WEIGHTS:
        yield at_least(
            required.CLAUSE, f"A {level}{suffix}", required.PARTIAL_SHARE * least, result.partial[level]
        )


def time_checks(ship: Ship, times: Mapping[str, float]) -> Iterator[Check]:
    for device in ship.outfit.connections:
        if device.name in times:
            subject = f'Seconds to equalise, "{device.name}"'
            yield at_most(cross_flooding.TIME_CLAUSE, subject, cross_flooding.LONGEST, times[device.name])


def _control_checks(ship: Ship) -> Iterator[Check]:
    clause, deck = cross_flooding.CONTROL_CLAUSE, ship.given.freeboard_deck
    for device in ship.outfit.connections:
        if device.control:
            subject, height = f'z of the control of "{device.name}"', device.control[Z]
            if deck is None:
                why, remedy = "give particulars.freeboard_deck", "Add particulars.freeboard_deck."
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
            subject, reach = f"Service trims, {level}", required.TRIM_REACH * ship.length
            gaps = required.uncovered_trims(service, trims, ship.length)
            for low, high in gaps:
                why = f"those from {low:.3f} to {high:.3f} m are more than {reach:.3f} m from any that was computed"
                yield _lacking(subject, why, "Add [[trim_sets]] to cover them.")
            if not gaps:
                yield holds(
                    required.TRIM_CLAUSE, subject, True, f"each is within {reach:.3f} m of a computed one"
                )


def standing_checks(ship: Ship) -> tuple[Check, ...]:
    """The requirements that no KG changes."""
    return (*_trim_checks(ship), *_control_checks(ship))


def in_scope(ship: Ship, checks: Iterable[Check]) -> tuple[Check, ...]:
    """Where the index does not apply, its checks keep their figures but neither pass nor fail."""
    if (rule := applicability(ship)).applies is not False:
        return tuple(checks)
    return tuple(replace(each, status="not_applicable", detail=rule.reason, remedy="") for each in checks)


def verdict(ship: Ship, statuses: Iterable[Status]) -> Status:
    """The one verdict from those of the requirements. Only "pass" says that the ship complies."""
    found = set(statuses)
    if "fail" in found:
        return "fail"
    if applicability(ship).applies is False:
        return "not_applicable"
    return "needs_data" if "needs_data" in found else "pass"
