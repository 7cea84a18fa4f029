"""s = 1 with everything forward of the collision bulkhead flooded [C 2.3.2.3-13, C 2.2.1.1-7]."""

from collections.abc import Sequence
from dataclasses import replace

from stability.analyses.arrangement.collision_band import fore_peak_spaces, modelled_fore_peak
from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import applicability, index_rules, is_relieved
from stability.damages.box import breached
from stability.flooding.loading_condition import index_condition
from stability.model.draughts import Condition
from stability.model.ship import Ship
from stability.rules.check import Check, at_least, unless_approved
from stability.rules.classnk import domestic
from stability.rules.solas.special_cases import ANY_TRIM_FORE_PEAK_CLAUSE, FORE_PEAK_CLAUSE

NOT_FOUND = "no collision bulkhead was found. List the spaces forward of it in index.fore_peak"


def fore_peak_conditions(ship: Ship, deepest: Condition) -> list[Condition]:
    """Level, and the greatest trim by the bow in service, for the main set. For any set, its own if by the bow."""
    trims = {deepest.trim}
    if deepest.name == "deepest":
        given = ship.spec.draughts.deepest
        trims |= {0.0, given.service_trims[1] if given and given.service_trims else 0.0}
    return [replace(deepest, trim=trim) for trim in sorted(trims) if trim >= 0]


def _clause(ship: Ship, trim: float) -> str:
    """The index asks for level trim. The other paragraph adds trims by the bow, and binds any ship."""
    index = applicability(ship)
    is_the_indexs = not trim and (index.applies is not False or index.clause == domestic.CLAUSE)
    return FORE_PEAK_CLAUSE if is_the_indexs else ANY_TRIM_FORE_PEAK_CLAUSE


def _with_relief(ship: Ship, check: Check) -> Check:
    """The relief for domestic voyages names only one of the two paragraphs."""
    if check.clause != FORE_PEAK_CLAUSE:
        return replace(check, status="not_applicable", detail=domestic.EXCUSE, remedy="")
    check = replace(
        check, detail=f"{check.detail}; the relief for domestic voyages does not name this paragraph"
    )
    return unless_approved(
        check, "arrangement.approvals.fore_peak", ship.spec.arrangement.approvals.fore_peak
    )


def fore_peak_checks(ship: Ship, assessor: Assessor, conditions: Sequence[Condition]) -> tuple[Check, ...]:
    checks = _flooded(ship, assessor, conditions)
    return tuple(_with_relief(ship, each) for each in checks) if is_relieved(ship) else checks


def _flooded(ship: Ship, assessor: Assessor, conditions: Sequence[Condition]) -> tuple[Check, ...]:
    if not (spaces := fore_peak_spaces(ship)):
        remedy = "Add index.fore_peak."
        return (
            Check(_clause(ship, 0.0), "s of the fore peak", "needs_data", 1.0, None, None, NOT_FOUND, remedy),
        )
    if ship.spec.index.fore_peak:  # A list that forgets a space must not leave it dry.
        spaces = tuple(sorted({*spaces, *modelled_fore_peak(ship)}))
    damage = breached(ship, spaces)
    survivals = assessor.survivals(
        index_rules(ship), [(index_condition(ship, condition), damage) for condition in conditions]
    )
    return tuple(
        at_least(
            _clause(ship, condition.trim),
            "s of the fore peak" + (f", trim {condition.trim:g} m" if condition.trim else ""),
            1.0,
            survival.s,
            f"with {', '.join(ship.names_of(spaces))} flooded, {reason_for(survival.worst)}",
            "Lower KG, raise the openings that go under, or move the collision bulkhead forward.",
        )
        for condition, survival in zip(conditions, survivals, strict=True)
    )
