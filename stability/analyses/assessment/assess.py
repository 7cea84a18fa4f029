"""One loading condition against any rule set."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from stability.analyses.assessment.any_axis import UnitAssessor
from stability.analyses.assessment.intact import AZIMUTHS, IntactAssessor
from stability.analyses.assessment.reasons import FATES, range_ending
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.worst import Worst, tightest
from stability.flooding.any_axis import Walk
from stability.flooding.intact_curve import Heeling
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import DamageCase
from stability.message import NOTHING, Message, joined
from stability.model.ship import Ship
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rule_sets.deterministic.standard import OPENINGS, Standard
from stability.rule_sets.rule_set import RuleSet, intact_case
from stability.rules.check import Check, Requirement, decimals_of


class AnyAssessor:
    """Hands each rule set to the assessor that finds the curves which it needs."""

    def __init__(self, ship: Ship, threads: int | None = None) -> None:
        self._ship = ship
        self._threads = threads
        self.intact = IntactAssessor()

    @cached_property
    def damaged(self) -> Assessor:
        return Assessor(self._ship, self._threads)

    @cached_property
    def _unit(self) -> UnitAssessor:
        return UnitAssessor(self._ship, threads=self._threads)

    def worst(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Iterable[DamageCase],
        is_verdict_only: bool = False,
    ) -> list[Worst]:
        """Of each criterion in each damage."""
        if isinstance(rules, SubdivisionIndex):
            raise TypeError(
                "an index sums three conditions, so it cannot judge one. Use attained_index or limits."
            )
        if not rules.criteria:
            return []
        needs = rules.needs(intact_case(condition))
        own = self.intact if isinstance(needs, Heeling) else self._unit if isinstance(needs, Walk) else None
        return (own or self.damaged).worst(rules, condition, damages, is_verdict_only)


def circumstances(worst: Worst) -> Iterator[Message]:
    """Of a criterion of a deterministic standard: its worst stage, and what sets its figure there."""
    assert worst.survival
    stage = worst.survival.worst
    residual = stage.residual
    yield stage.state.name
    if residual.fate != "floats":
        yield FATES[residual.fate]
    elif worst.criterion.key.endswith(OPENINGS):
        yield residual.lowest
    elif worst.criterion.is_capped and not worst.is_met:
        yield range_ending(residual)


def _where(worst: Worst, ship: Ship) -> Message:
    if worst.criterion.is_capped and worst.is_met:
        return NOTHING
    if flooded := ", ".join(ship.names_of(worst.damage.spaces)):
        has_stage = worst.survival and isinstance(worst.rules, Standard)
        return joined(
            "; ", Message("unit.flooded", name=flooded), *(circumstances(worst) if has_stage else ())
        )
    if worst.azimuth is None or worst.equilibrium:
        return NOTHING
    return Message("intact.to_starboard") if worst.azimuth == AZIMUTHS[1] else Message("intact.to_port")


def checks_of(rules: RuleSet, condition: LoadingCondition, found: Sequence[Worst]) -> Iterator[Check]:
    """`assess`, from what an assessor has found."""
    lacking = {each.key: each.check(condition.name) for each in rules.unjudged if rules.is_required}
    for criterion in rules.criteria:
        if own := [each for each in found if each.criterion is criterion]:
            worst = tightest(own)
            subject = joined(": ", condition.name, criterion.title)
            decimals = decimals_of(criterion.unit)
            asked = Requirement(
                criterion.key, criterion.clause, subject, condition=condition.name, decimals=decimals
            )
            check = replace(worst.check(asked, _where(worst, condition.ship), NOTHING), unit=criterion.unit)
            if (lack := lacking.pop(criterion.key, None)) and worst.is_met:
                check = replace(
                    check, status=lack.status, detail=lack.detail, remedy=lack.remedy, missing=lack.missing
                )
            is_asked = rules.is_required and worst.margin < float("inf")
            yield check if is_asked else replace(check, status="not_applicable")
    yield from lacking.values()


def assess(
    rule_sets: Sequence[RuleSet],
    condition: LoadingCondition,
    threads: int | None = None,
    assessor: AnyAssessor | None = None,
) -> list[Check]:
    """A check for each criterion, where it has least margin, and one for each requirement that is unjudged."""
    assessor = assessor or AnyAssessor(condition.ship, threads)
    return [
        check
        for rules in rule_sets
        for check in checks_of(rules, condition, assessor.worst(rules, condition, rules.damages(condition)))
    ]
