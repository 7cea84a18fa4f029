"""The greatest KG at which a condition meets every stability criterion."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from stability.analyses.assessment.any_axis import Case, Group, UnitAssessor, Worst
from stability.model.particulars import keel_height
from stability.rule_sets.offshore import GM

_PER_METRE = 1000  # KG is tried at whole millimetres


class Limit(NamedTuple):
    """`kg` is None where even G at the keel fails. `governing` is what fails just above it."""

    kg: float | None
    governing: Worst


def _by_tightness(groups: Sequence[Group]) -> list[Worst]:
    return sorted(
        (each for group in groups for each in group.worst), key=lambda each: (each.is_met, each.tightness)
    )


def _failures(assessor: UnitAssessor, cases: Sequence[Case], kg: int) -> list[Worst]:
    groups = assessor.assess(cases, kg / _PER_METRE, is_verdict_only=True)
    return [each for each in _by_tightness(groups) if not each.is_met]


def _last_to_pass(assessor: UnitAssessor, cases: Sequence[Case], low: int, high: int) -> int:
    """By bisection, taking `low` to pass and `high` to fail."""
    while high - low > 1:
        middle = (low + high) // 2
        if failures := _failures(assessor, cases, middle):
            high, cases = middle, list(dict.fromkeys(each.case for each in failures))
        else:
            low = middle
    return low


def allowable_kg(assessor: UnitAssessor, own: Sequence[Group]) -> Limit:
    """Search on the tightest cases alone, then confirm on all. `own` is the condition at its own KG.

    The limit is below that KG if it fails, and not below it if it passes, but for the last millimetre.
    """
    own = [group for group in own if group.applies]
    ranked, kg = _by_tightness(own), assessor.loaded.kg
    everything = [case for group in own for case in group.cases]
    if ranked[0].is_met:
        gm = next(each.actual for each in ranked if each.criterion is GM)
        floor, high = math.floor(kg * _PER_METRE), math.ceil((kg + 1.01 * gm) * _PER_METRE) + 1
        suspects = list(dict.fromkeys([None, next((each.case for each in ranked if each.case), None)]))
    else:
        floor = math.floor(keel_height(assessor.ship.hull.solid) * _PER_METRE)
        high = math.ceil(kg * _PER_METRE)
        suspects = [ranked[0].case]
    pending = everything
    while True:
        limit = _last_to_pass(assessor, suspects, floor, high)
        failures = _failures(assessor, pending, limit)
        if not failures and pending is not everything:
            failures = _failures(assessor, everything, limit)
        if not failures:
            above = _by_tightness(assessor.assess(suspects, (limit + 1) / _PER_METRE))
            # With no GM the unit lolls, and other criteria fail only because of that.
            no_gm = (each for each in above if each.criterion is GM and not each.is_met)
            return Limit(limit / _PER_METRE, next(no_gm, above[0]))
        if limit <= floor:
            return Limit(kg if ranked[0].is_met else None, failures[0])
        pending, suspects, high = (
            list(dict.fromkeys(each.case for each in failures)),
            [failures[0].case],
            limit,
        )
