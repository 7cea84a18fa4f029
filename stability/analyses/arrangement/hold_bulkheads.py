"""How many bulkheads the ship needs [C 2.2.1.4]."""

from collections.abc import Iterator
from dataclasses import replace

from stability.analyses.arrangement.ducts import ways_past
from stability.analyses.arrangement.findings import excused, stated, unless_approved
from stability.analyses.arrangement.flooding_test import flooding_test
from stability.analyses.arrangement.holds import double_sides
from stability.analyses.arrangement.layout import Survey
from stability.analyses.arrangement.main_bulkheads import is_high_enough
from stability.analyses.assessment.verdict import applicability
from stability.rules.check import Check, at_least, is_met, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule
from stability.rules.classnk.doors import REDUCED_FREEBOARD

STRENGTH = "below LC = 200 m the transverse strength must be shown too, which Floodline does not do"
_OWN_RULES = ("tanker", "gas_carrier", "chemical_carrier", "special_purpose", *REDUCED_FREEBOARD)


def _index_check(survey: Survey) -> Check:
    subject = "Hold bulkheads: attained index"
    if key := survey.missing_loading():
        return needs_data(rule.BY_DAMAGE_RULES, subject, key)
    result = survey.contributing.index
    remedy = "Add a bulkhead or lower KG. `floodline index` shows where most is lost."
    if not result.passes:
        worst = min(result.checks, key=lambda check: (check.status != "fail", is_met(check)))
        detail = f"the index's requirement {worst.subject} [{worst.clause}] is not met"
        return replace(
            worst, clause=rule.BY_DAMAGE_RULES, subject=subject, detail=detail, remedy=worst.remedy or remedy
        )
    return at_least(
        rule.BY_DAMAGE_RULES, subject, result.required, result.attained, "each partial index suffices too"
    )


def _with_strength(survey: Survey, test: Check) -> Check:
    is_short = survey.ship.rule_length < rule.STRENGTH_SHOWN_BELOW
    return replace(test, detail=f"{test.detail}; {STRENGTH}") if is_short and test.status == "pass" else test


def _by_number(survey: Survey) -> list[Check]:
    """The table, or else the flooding test."""
    length, subject = survey.ship.rule_length, "Number of bulkheads"
    if survey.facts.trade == rule.CONVEYOR:
        return [
            not_applicable(
                rule.FEWER_BY_CONVEYOR, subject, "a ship unloaded by conveyor needs no hold bulkhead"
            )
        ]
    if (least := rule.least_bulkheads(length, survey.facts.trade)) is None:
        return [_with_strength(survey, flooding_test(survey))]
    high = [each for each in survey.bulkheads if is_high_enough(survey, each)]
    tight = [each.x for each in high if not ways_past(survey, each)]
    count = rule.count_bulkheads(tight, length)
    detail = f"LC is {length:.2f} m, and two within {rule.least_spacing(length):.2f} m count as one"
    if len(tight) < len(high):
        detail += f"; an open connection keeps {len(high) - len(tight)} from counting"
    number = at_least(
        rule.FEWER_BY_TRADE if survey.facts.trade else rule.BY_NUMBER,
        subject,
        least,
        count,
        detail,
        f"Add {least - count}, up to the freeboard deck.",
    )
    if number.status == "pass":
        return [number]
    if (test := flooding_test(survey)).status == "pass":
        test = replace(_with_strength(survey, test), clause=rule.FEWER_BY_TEST)
        return [excused(number, "the flooding test allows fewer", rule.FEWER_BY_TEST), test]
    remedy = f"{number.remedy} Or meet the flooding test: {test.remedy[:1].lower()}{test.remedy[1:]}"
    return [replace(number, detail=f"{detail}; the flooding test is not met: {test.detail}", remedy=remedy)]


def without_damage_rules(survey: Survey) -> list[Check]:
    checks = _by_number(survey)
    if not double_sides(survey):
        return checks
    approval = survey.facts.approvals.hold_bulkheads
    return [unless_approved(each, "hold_bulkheads", approval, rule.WITH_DOUBLE_SIDES) for each in checks]


def hold_bulkhead_checks(survey: Survey) -> Iterator[Check]:
    kind = survey.ship.spec.particulars.ship_type
    meets_others = survey.facts.other_damage_rules
    applies = applicability(survey.ship).applies
    is_outside = applies is False
    has_own_rules = kind in _OWN_RULES or (is_outside and meets_others and "bulk_carrier" in (kind or ""))
    if has_own_rules:
        subject = "Hold bulkheads: the damage rules of its type"
        remedy = "Subdivide the ship to meet them. Floodline does not check those rules."
        yield stated(rule.BY_DAMAGE_RULES, subject, "other_damage_rules", meets_others, remedy)
    if is_outside:
        yield from () if has_own_rules else without_damage_rules(survey)
    elif applies is None:
        key = "particulars.ship_type" if kind is None else "particulars.gross_tonnage"
        yield needs_data(
            rule.BY_DAMAGE_RULES, "Hold bulkheads", key, "it decides between the index and the table"
        )
    else:
        yield _index_check(survey)
