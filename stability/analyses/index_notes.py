"""What a reader of the index should know: whether the rule applies, and what looks amiss."""

from collections.abc import Iterator, Sequence

from hullgeom.solid import Y
from stability.analyses.index_results import Applicability, DamageCase
from stability.analyses.intact import describe_condition, intact_warnings
from stability.analyses.timber import timber_warnings
from stability.analyses.verdicts import Check
from stability.model import dimensions
from stability.model.ship import Ship
from stability.rules import required, scope


def applicability(ship: Ship) -> Applicability:
    given = ship.spec.particulars
    deck_cargo = given.deck_cargo or bool(ship.provisions.timber)
    if why := scope.exclusion(ship.length, given.gross_tonnage, given.ship_type, deck_cargo):
        return Applicability(scope.CLAUSE, False, why)
    if missing := [f"particulars.{key}" for key in ("ship_type", "gross_tonnage") if not getattr(given, key)]:
        return Applicability(scope.CLAUSE, None, f"give {' and '.join(missing)}")
    return Applicability(
        scope.CLAUSE, True, f"a cargo ship of {given.gross_tonnage:g} GT and {ship.length:.2f} m"
    )


def _dimension_warnings(ship: Ship) -> Iterator[str]:
    """R and p follow from B' and Ls, so a slip in either changes the verdict."""
    hull, draught, tolerance = ship.hull.solid, ship.deepest_draught, 0.01
    if ship.spec.particulars.breadth:
        measured = dimensions.breadth(hull, draught)
        if abs(ship.breadth - measured) > tolerance * measured:
            yield f"particulars.breadth is {ship.breadth:g} m, but the hull measures {measured:.3f} m. Check it."
    if given := ship.given.terminals:
        aft, forward = dimensions.terminals(hull, (space.solid for space in ship.compartments), draught)
        if max(abs(given[0] - aft), abs(given[1] - forward)) > tolerance * (forward - aft):
            yield (
                f"particulars.terminals are at x = {given[0]:g} and {given[1]:g}, but Ls measures from "
                f"{aft:.3f} to {forward:.3f}. Check them."
            )


def _trim_warnings(ship: Ship) -> Iterator[str]:
    for level in required.WEIGHTS:
        trims = [conditions[level].trim for conditions in ship.condition_sets.values()]
        if level != "light" and 0 not in trims:
            yield f"draughts.{level} has a trim. The ship must also pass level [{required.CLAUSE}]."
        if service := getattr(ship.spec.draughts, level).service_trims:
            for low, high in required.uncovered_trims(service, trims, ship.length):
                yield (
                    f"at the {level} draught, service trims from {low:.3f} to {high:.3f} m are more than "
                    f"{required.TRIM_REACH * ship.length:.3f} m from any that was computed [{required.CLAUSE}]. "
                    "Add [[trim_sets]] to cover them."
                )


def ship_warnings(ship: Ship) -> list[str]:
    """Those that need no flooding solved."""
    warnings = []
    if (rule := applicability(ship)).applies is False:
        warnings.append(
            f"the rule does not apply: {rule.reason} [{rule.clause}]. It is computed all the same."
        )
    if not any(opening.kind != "watertight" for opening in ship.openings):
        warnings.append("no opening is listed, so none limits s. Add the air pipes, ventilators and hatches.")
    if abs(centre := sum(ship.hull.solid.bounds[Y]) / 2) > 0.01 * ship.breadth:
        warnings.append(
            f"the hull's middle is at y = {centre:.3f}, not 0. If that is not meant, use hull.shift."
        )
    for condition in dict.fromkeys(each for group in ship.condition_sets.values() for each in group.values()):
        warnings += intact_warnings(ship, describe_condition(ship, condition))
    warnings += [*_dimension_warnings(ship), *_trim_warnings(ship), *timber_warnings(ship)]
    return [*ship.warnings, *(f"{ship.source}: {warning}" for warning in warnings)]


def result_warnings(ship: Ship, cases: Sequence[DamageCase], fore_peak: Sequence[Check]) -> list[str]:
    warnings = [
        f"{check.subject} is {check.actual:.4f}, and must be 1 [{check.clause}]: {check.detail}."
        for check in fore_peak
        if check.status == "fail"
    ]
    if negative := [case.p for case in cases if case.p < 0]:
        warnings.append(
            f"mean b makes p negative in {len(negative)} cases (least {min(negative):.2g}); kept so."
        )
    return [f"{ship.source}: {warning}" for warning in warnings]
