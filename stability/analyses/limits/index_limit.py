"""The greatest KGs at which one set of trims meets the rule."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from stability.analyses.assessment.survival import Assessor
from stability.analyses.index.checks import index_subject
from stability.analyses.index.fore_peak import fore_peak_checks, fore_peak_conditions
from stability.analyses.index.stated_damages import DamageTrials
from stability.analyses.intact.hydrostatics import describe_condition
from stability.analyses.limits.index_bounds import DraughtCases, highest_weight
from stability.analyses.limits.search import highest_step
from stability.flooding.loading_condition import LoadingCondition, index_condition
from stability.message import Message
from stability.model.draughts import Condition
from stability.model.particulars import keel_height
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rules.check import is_met
from stability.rules.solas import cross_flooding, required

STEP = 0.005  # of KG, in m

_LEAST_BATCH = 64


class Unmet(NamedTuple):
    """A requirement that is not met. `level` is the one draught that it depends on; None is all three."""

    subject: Message
    clause: str
    level: str | None
    binds_any_ship: bool = False  # even one outside the index

    @property
    def cited(self) -> Message:
        return Message("index.cited", text=self.subject, clause=self.clause)


class IndexLimit(NamedTuple):
    """For each draught, its limiting step and what governs it. `steps` is None where no KG will do."""

    steps: Mapping[str, int] | None
    governs: Mapping[str, Unmet]
    is_monotonic: bool


class IndexTrials:
    """Tries one set of conditions with its KGs raised by a number of steps, but for those that are fixed."""

    def __init__(
        self,
        assessor: Assessor,
        rules: SubdivisionIndex,
        conditions: Mapping[str, Condition],
        held: Collection[str],
    ) -> None:
        ship = assessor.ship
        self._ship = ship
        self._rules = rules
        self._given = conditions
        self.fixed = dict.fromkeys(held, 0)
        self._assessor = assessor
        self._stated = DamageTrials(assessor, conditions)
        breaches = rules.damages.breaches
        self._cases = {
            level: DraughtCases(
                [each for each in breaches if each.condition == level], rules.damages.extents(level)
            )
            for level in conditions
        }
        self._damages = {
            level: rules.damages(index_condition(ship, each)) for level, each in conditions.items()
        }
        self._kg = {level: describe_condition(ship, condition).kg for level, condition in conditions.items()}
        self._states: dict[tuple[str, int], LoadingCondition] = {}
        self._required = rules.required
        floor = keel_height(ship.hull.solid) + STEP / 2
        self._lowest = {level: min(math.ceil((floor - kg) / STEP), 0) for level, kg in self._kg.items()}
        # For each draught, the damages whose cross-flooding has been seen to take too long, and at which steps.
        self._slow: dict[str, dict[int, set[int]]] = {level: {} for level in conditions}
        self._timed = set[tuple[str, int]]()  # the draughts, with their steps, at which every damage is timed

    @property
    def free(self) -> list[str]:
        return [level for level in self._given if level not in self.fixed]

    @property
    def lowest_step(self) -> int:
        """At which every free G is just above the keel."""
        return min(self._lowest[level] for level in self.free)

    def _own(self, level: str, step: int) -> int:
        return self.fixed.get(level, max(step, self._lowest[level]))

    def fix(self, level: str, step: int) -> None:
        self.fixed[level] = self._own(level, step)

    def condition(self, level: str, step: int) -> Condition:
        if not self._own(level, step):
            return self._given[level]
        return replace(
            self._given[level], kg=round(self._kg[level] + self._own(level, step) * STEP, 9), gm=None
        )

    def _judged(
        self, step: int, wanted: Mapping[str, list[int]], is_only_timed: bool
    ) -> Iterator[tuple[tuple[str, int], float, bool]]:
        """Of each of these damages whose s is not yet found: its draught and number, s, and whether it is slow."""
        jobs = {}
        for level, numbers in wanted.items():
            own = self._own(level, step)
            if (level, own) not in self._states:
                self._states[level, own] = index_condition(self._ship, self.condition(level, step))
            found = self._cases[level].found(own)
            for number in numbers:
                if math.isnan(found[number]):
                    jobs[level, number] = self._states[level, own], self._damages[level][number]
        judged = self._assessor.judge(self._rules, list(jobs.values()), is_only_timed=is_only_timed)
        is_slow = ((s := judged.s) > 0) & (judged.longest > cross_flooding.LONGEST)
        return zip(jobs, s.tolist(), is_slow.tolist(), strict=True)

    def _solve(self, step: int, wanted: Mapping[str, list[int]]) -> None:
        found = {level: self._cases[level].found(self._own(level, step)) for level in wanted}
        for (level, number), s, is_slow in self._judged(step, wanted, False):
            found[level][number] = s
            if is_slow:
                self._slow[level].setdefault(number, set()).add(self._own(level, step))

    @cached_property
    def _crossing(self) -> dict[str, list[int]]:
        """The damages that may have some cross-flooding."""
        may_cross = cache(self._assessor.network.may_cross)
        return {
            level: [number for number, damage in enumerate(damages) if may_cross(damage)]
            for level, damages in self._damages.items()
        }

    def _time_all(self, step: int) -> None:
        """Time the cross-flooding of every damage that may have some, and solve in full those that seem slow."""
        wanted = {
            level: own
            for level, own in self._crossing.items()
            if (level, self._own(level, step)) not in self._timed
        }
        slow: dict[str, list[int]] = {level: [] for level in wanted}
        for (level, number), _, is_slow in self._judged(step, wanted, True):
            if is_slow:
                slow[level].append(number)
        self._solve(step, slow)
        self._timed |= {(level, self._own(level, step)) for level in wanted}

    def _slow_level(self, step: int) -> str | None:
        """A draught at which a damage that was too slow to equalise at some KG is so at this one."""
        self._solve(step, {level: list(damages) for level, damages in self._slow.items()})
        seen = ((level, steps) for level, each in self._slow.items() for steps in each.values())
        return next((level for level, steps in seen if self._own(level, step) in steps), None)

    def confirms(self, step: int) -> bool:
        """That cross-flooding ends in time. Every damage is timed, and other trials repeat the slow ones."""
        if any(each.kind == "cross_flooding" for each in self._ship.outfit.connections):
            self._time_all(step)
        return self._slow_level(step) is None

    def suspected(self, step: int, is_monotonic: bool) -> Unmet | None:
        return self.unmet(step, presume=is_monotonic)

    def _unsurvived(self, step: int, presume: bool) -> Unmet | None:
        for level in self._given:
            if failed := self._stated.unmet(self.condition(level, step), self._own(level, step), presume):
                return Unmet(failed.title, failed.clause, level)
        return None

    def unmet(self, step: int, presume: bool = False) -> Unmet | None:
        """A requirement that is not met, or None. Only `presume` takes s to fall as KG rises."""
        conditions = fore_peak_conditions(self._ship, self.condition("deepest", step))
        for check in fore_peak_checks(self._ship, self._assessor, conditions):
            if not is_met(check):
                return Unmet(check.subject, check.clause, "deepest", binds_any_ship=True)
        if level := self._slow_level(step):
            return Unmet(Message("index.time"), cross_flooding.TIME_CLAUSE, level)
        half = self._rules.partial_share * self._required
        weights = required.WEIGHTS
        while True:
            bounds = {
                level: cases.bounds(self._own(level, step), presume) for level, cases in self._cases.items()
            }
            low = required.attained_index({level: each.low for level, each in bounds.items()})
            high = required.attained_index({level: each.high for level, each in bounds.items()})
            if short := [level for level, each in bounds.items() if each.high < half]:
                return Unmet(index_subject(short[0]), self._rules.clause, short[0])
            if high < self._required:
                return Unmet(index_subject(None), self._rules.clause, None)
            if low < self._required:
                gap = min(self._required - low, high - self._required)
            elif bounds := {level: each for level, each in bounds.items() if each.low < half}:
                gap = sum(weights[level] * min(half - e.low, e.high - half) for level, e in bounds.items())
            else:
                return self._unsurvived(step, presume)
            self._solve(step, highest_weight(bounds, weights, gap, _LEAST_BATCH))


def find_limit(trials: IndexTrials) -> IndexLimit:
    """The free KGs rise together. One that meets a requirement of its own draught stays there, and the rest go on."""
    governs: dict[str, Unmet] = {}
    start = 0
    is_monotonic = True
    while free := trials.free:
        limit, why, is_orderly = highest_step(trials, start, STEP)
        is_monotonic &= is_orderly
        if limit is None:
            return IndexLimit(None, dict.fromkeys(required.WEIGHTS, why), is_monotonic)
        for level in [why.level] if why.level in free else free:
            trials.fix(level, limit)
            governs[level] = why
        start = limit
    return IndexLimit(trials.fixed, governs, is_monotonic)
