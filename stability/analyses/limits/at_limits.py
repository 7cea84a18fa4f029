"""The index solved again at the limiting GMs of the envelope, which is the proof of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import applicability, in_scope
from stability.analyses.index.attained import trim_set_results
from stability.analyses.index.checks import index_checks
from stability.analyses.index.outcomes import Outcomes
from stability.analyses.index.results import TrimSetResult
from stability.analyses.limits.envelope import EnvelopePoint
from stability.model.draughts import Condition
from stability.model.ship import Ship
from stability.rules.check import Check


@dataclass(frozen=True)
class IndexAtLimits:
    trim_sets: Sequence[TrimSetResult]  # the main one first, and with no cases
    s: Sequence[float]  # of each case, in the order of their numbers
    checks: tuple[Check, ...]


def point_at(envelope: Sequence[EnvelopePoint], trims: str, draught: float) -> EnvelopePoint | None:
    return next((p for p in envelope if p.trim_set == trims and abs(p.draught - draught) < 1e-6), None)


def _conditions(ship: Ship, envelope: Sequence[EnvelopePoint]) -> Mapping[str, Condition] | None:
    found = {}
    for trims, conditions in ship.condition_sets.items():
        for each in conditions.values():
            point = point_at(envelope, trims, each.draught)
            if point is None or point.kg is None:
                return None
            found[each.name] = replace(each, kg=point.kg, gm=None)
    return found


def index_at_limits(
    ship: Ship, known: Outcomes, envelope: Sequence[EnvelopePoint], threads: int | None = None
) -> IndexAtLimits | None:
    """Of the same cases as `known`. None where no KG will do at one of their draughts."""
    if (conditions := _conditions(ship, envelope)) is None:
        return None
    limiting = replace(ship, conditions=conditions)
    terms = known.terms
    outcomes = Outcomes(known.rules, Assessor(limiting, threads), terms)
    outcomes.solve_until_lost({key for key, s in zip(terms.keys, known.s.tolist(), strict=True) if s == 0})
    sets = trim_set_results(limiting, outcomes, [()] * len(ship.condition_sets))
    checks = [check for each in sets for check in index_checks(known.rules, each)]
    s = outcomes.s[terms.governing(outcomes.s)]
    return IndexAtLimits(sets, s.tolist(), in_scope(applicability(ship), checks))
