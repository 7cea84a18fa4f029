"""One loading condition against any rule set."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stability.analyses.assessment.any_axis import UnitAssessor
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.worst import Worst
from stability.flooding.any_axis import Walk
from stability.flooding.loading_condition import LoadingCondition
from stability.message import NOTHING, Message, joined
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rule_sets.rule_set import RuleSet, intact_case
from stability.rules.check import Check, Requirement


def assessor_for(
    rule_sets: Sequence[RuleSet], condition: LoadingCondition, threads: int | None
) -> Assessor | UnitAssessor:
    """That which finds the curves that they need: a ship's, or a unit's about every axis."""
    if any(isinstance(each, SubdivisionIndex) for each in rule_sets):
        raise TypeError(
            "an index sums three conditions, so it cannot judge one. Use attained_index or limits."
        )
    if any(isinstance(each.needs(intact_case(condition)), Walk) for each in rule_sets):
        return UnitAssessor(condition.ship, threads=threads)
    return Assessor(condition.ship, threads)


def _checks(rules: RuleSet, condition: LoadingCondition, found: Sequence[Worst]) -> Iterator[Check]:
    for criterion in rules.criteria:
        if own := [each for each in found if each.criterion is criterion]:
            worst = min(own, key=lambda each: each.margin)
            flooded = ", ".join(condition.ship.names_of(worst.damage.spaces))
            subject = joined(": ", condition.name, criterion.title)
            asked = Requirement(criterion.key, criterion.clause, subject, condition=condition.name)
            check = worst.check(asked, Message("unit.flooded", name=flooded) if flooded else NOTHING, NOTHING)
            is_asked = rules.is_required and worst.margin < float("inf")
            yield check if is_asked else replace(check, status="not_applicable")


def assess(
    rule_sets: Sequence[RuleSet], condition: LoadingCondition, threads: int | None = None
) -> list[Check]:
    """A check for each criterion, in the damage that leaves it least margin."""
    assessor = assessor_for(rule_sets, condition, threads)
    return [
        check
        for rules in rule_sets
        for check in _checks(rules, condition, assessor.worst(rules, condition, rules.damages(condition)))
    ]
