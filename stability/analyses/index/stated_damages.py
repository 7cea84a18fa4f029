"""The damages of a stated size that join a passenger ship's index in its verdict [SOLAS II-1/8 and 9]."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.worst import TIE
from stability.analyses.index.checks import INDEX_DECIMALS
from stability.analyses.index.outcomes import Outcomes
from stability.flooding.loading_condition import LoadingCondition, index_condition
from stability.flooding.types import DamageCase
from stability.message import Message, joined, quoted
from stability.model.draughts import MAIN_SET, Condition
from stability.model.ship import Ship
from stability.rule_sets.rule_set import Criterion, RuleSet
from stability.rules.check import Check, Requirement

_MOST_NAMED = 8


def _rule_sets(ship: Ship) -> tuple[RuleSet, ...]:
    # Its arrangement checks import the index.
    from stability.analyses.assessment.scopes import stated_damages

    return stated_damages(ship)


def _least_s(criterion: Criterion) -> float:
    assert isinstance(criterion.required, float)
    return criterion.required


def _asked_of(ship: Ship, conditions: Mapping[str, Condition]) -> bool:
    """From 2020 they are asked at every trim for which A is computed."""
    is_main = conditions == ship.condition_sets[MAIN_SET]
    return ship.complement is not None and (is_main or ship.complement.edition >= 2020)


def _check(
    assessor: Assessor,
    rules: RuleSet,
    conditions: Sequence[LoadingCondition],
    known: Mapping[tuple[str, DamageCase], float],
) -> Check:
    (criterion,) = rules.criteria
    jobs = [(each, damage) for each in conditions for damage in rules.damages(each)]
    s = np.array([known.get((each.name, damage), math.nan) for each, damage in jobs])
    unknown = np.flatnonzero(np.isnan(s))
    s[unknown] = assessor.judge(rules, [jobs[place] for place in unknown]).s
    least = _least_s(criterion)
    detail = Message("passenger.tried", count=len(jobs) // len(conditions))
    if s.min() < 1:
        tied = np.flatnonzero(s <= s.min() + TIE)
        condition, damage = job = min((jobs[place] for place in tied), key=lambda job: len(job[1].spaces))
        (survival,) = assessor.survivals(rules, [job])
        names = quoted(assessor.ship.names_of(damage.spaces), _MOST_NAMED)
        worst = Message("passenger.worst", names=names, name=condition.name, why=reason_for(survival.worst))
        detail = joined("; ", detail, worst)
    asked = Requirement(criterion.key, criterion.clause, criterion.title, decimals=INDEX_DECIMALS)
    return asked.at_least(least, float(s.min()), detail, Message("passenger.survive"))


def stated_damage_checks(assessor: Assessor, outcomes: Outcomes) -> Iterator[Check]:
    """Each with its least s in any condition. A damage that the index has too is not judged again."""
    ship = assessor.ship
    sets = [each for each in ship.condition_sets.values() if _asked_of(ship, each)]
    if not sets:
        return
    conditions = [index_condition(ship, c) for c in dict.fromkeys(c for each in sets for c in each.values())]
    damages = outcomes.listing.damages
    solved = zip(outcomes.terms.keys, outcomes.s.tolist(), strict=True)
    known = {(name, damages[extent]): s for (name, extent), s in solved if extent in damages}
    for rules in _rule_sets(ship):
        yield _check(assessor, rules, conditions, known)


class DamageTrials:
    """Tries those damages in one set of trims, for a search over steps of KG."""

    def __init__(self, assessor: Assessor, conditions: Mapping[str, Condition]) -> None:
        self._assessor = assessor
        self._rule_sets = _rule_sets(assessor.ship) if _asked_of(assessor.ship, conditions) else ()
        self._found: dict[str, dict[int, Criterion | None]] = {level: {} for level in conditions}
        self._suspects: dict[str, list[DamageCase]] = {each.key: [] for each in self._rule_sets}

    def _failure(self, given: Condition) -> Criterion | None:
        """The damages that failed last are tried first."""
        condition = index_condition(self._assessor.ship, given)
        for is_quick in (True, False):
            for rules in self._rule_sets:
                damages = self._suspects[rules.key] if is_quick else list(rules.damages(condition))
                s = self._assessor.judge(rules, [(condition, damage) for damage in damages]).s
                if len(failed := np.flatnonzero(s < _least_s(rules.criteria[0]))):
                    self._suspects[rules.key] = [damages[place] for place in failed]
                    return rules.criteria[0]
        return None

    def unmet(self, given: Condition, step: int, presume: bool) -> Criterion | None:
        """With `presume`, a KG passes if a higher one has."""
        found = self._found[given.level]
        if self._rule_sets and step not in found:
            if presume and any(other > step and failure is None for other, failure in found.items()):
                return None
            found[step] = self._failure(given)
        return found.get(step)
