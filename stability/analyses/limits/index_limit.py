"""The greatest KGs at which one set of trims meets the rule."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from stability.analyses.assessment.survival import FOR_THE_INDEX, Assessor
from stability.analyses.index.fore_peak import fore_peak_checks, fore_peak_conditions
from stability.analyses.intact.hydrostatics import describe_condition
from stability.analyses.limits.index_bounds import DraughtCases, weightiest
from stability.damages.zonal.breaches import Breach
from stability.damages.zonal.damage_sets import DamageSets
from stability.flooding.damage_case import Intact, intact_state
from stability.model.draughts import Condition
from stability.model.particulars import keel_height
from stability.model.ship import Ship
from stability.rules.check import is_met
from stability.rules.solas import cross_flooding, required

STEP = 0.005  # of KG, in m
_FIRST_STRIDE = 100
_CHECKED_BELOW = (20, 100, 300)  # steps under the limit at which the ship is shown to pass too
_LEAST_BATCH = 24


class Unmet(NamedTuple):
    """A requirement that is not met. `level` is the one draught that it depends on; None is all three."""

    subject: str
    clause: str
    level: str | None
    binds_any_ship: bool = False  # even one outside the index

    def __str__(self) -> str:
        return f"{self.subject} [{self.clause}]"


class Limit(NamedTuple):
    """For each draught, its limiting step and what governs it. `steps` is None where no KG will do."""

    steps: Mapping[str, int] | None
    governs: Mapping[str, Unmet]
    is_monotonic: bool


class Trials:
    """Tries one set of conditions with its KGs raised by a number of steps, but for those that are fixed."""

    def __init__(
        self,
        ship: Ship,
        conditions: Mapping[str, Condition],
        held: Collection[str],
        breaches: Sequence[Breach],
        targets: DamageSets,
        threads: int | None,
    ) -> None:
        self._ship, self._given = ship, conditions
        self.fixed = dict.fromkeys(held, 0)
        self._assessor = Assessor(ship, FOR_THE_INDEX, threads)
        self._cases = {
            level: DraughtCases([each for each in breaches if each.condition == level], targets)
            for level in conditions
        }
        self._kg = {level: describe_condition(ship, condition).kg for level, condition in conditions.items()}
        self._states: dict[tuple[str, int], Intact] = {}
        self._required = required.required_index(ship.terminals[1] - ship.terminals[0])
        floor = keel_height(ship.hull.solid) + STEP / 2
        self._lowest = {level: min(math.ceil((floor - kg) / STEP), 0) for level, kg in self._kg.items()}
        # For each draught, the damages whose cross-flooding has been seen to take too long, and at which steps.
        self._slow: dict[str, dict[int, set[int]]] = {level: {} for level in conditions}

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

    def _solve(self, step: int, wanted: Mapping[str, list[int]]) -> None:
        jobs = []
        for level, numbers in wanted.items():
            if (key := (level, self._own(level, step))) not in self._states:
                self._states[key] = intact_state(self._ship, self.condition(level, step))
            jobs += [(self._states[key], self._cases[level].damages[number]) for number in numbers]
        survivals = iter(self._assessor.survive(jobs))
        for level, numbers in wanted.items():
            own = self._own(level, step)
            found = self._cases[level].found(own)
            for number, survival in zip(numbers, survivals, strict=False):
                found[number] = survival.s
                if survival.s > 0 and max(survival.times.values(), default=0.0) > cross_flooding.LONGEST:
                    self._slow[level].setdefault(number, set()).add(own)

    def _slow_level(self, step: int) -> str | None:
        """A draught at which a damage that was too slow to equalise at some KG is so at this one."""
        self._solve(step, {level: list(damages) for level, damages in self._slow.items()})
        seen = ((level, steps) for level, each in self._slow.items() for steps in each.values())
        return next((level for level, steps in seen if self._own(level, step) in steps), None)

    def equalises_in_time(self, step: int) -> bool:
        """This solves every damage of a ship with cross-flooding, so `unmet` tries only those it has shown up."""
        if any(each.kind == "cross_flooding" for each in self._ship.outfit.connections):
            self._solve(
                step, {level: list(range(len(cases.damages))) for level, cases in self._cases.items()}
            )
        return self._slow_level(step) is None

    def unmet(self, step: int, presume: bool = False) -> Unmet | None:
        """A requirement that is not met, or None. Only `presume` takes s to fall as KG rises."""
        conditions = fore_peak_conditions(self._ship, self.condition("deepest", step))
        for check in fore_peak_checks(self._ship, self._assessor, conditions):
            if not is_met(check):
                return Unmet(check.subject, check.clause, "deepest", binds_any_ship=True)
        if level := self._slow_level(step):
            return Unmet("the time to equalise", cross_flooding.TIME_CLAUSE, level)
        half, weights = required.PARTIAL_SHARE * self._required, required.WEIGHTS
        while True:
            bounds = {
                level: cases.bounds(self._own(level, step), presume) for level, cases in self._cases.items()
            }
            low = required.attained_index({level: each.low for level, each in bounds.items()})
            high = required.attained_index({level: each.high for level, each in bounds.items()})
            if short := [level for level, each in bounds.items() if each.high < half]:
                return Unmet(f"A {short[0]}", required.CLAUSE, short[0])
            if high < self._required:
                return Unmet("A", required.CLAUSE, None)
            if low < self._required:
                gap = min(self._required - low, high - self._required)
            elif bounds := {level: each for level, each in bounds.items() if each.low < half}:
                gap = sum(weights[level] * min(half - e.low, e.high - half) for level, e in bounds.items())
            else:
                return None
            self._solve(step, weightiest(bounds, weights, gap, _LEAST_BATCH))


def _bisect(unmet: Callable[[int], Unmet | None], start: int, lowest: int) -> tuple[int | None, Unmet]:
    """A step that passes just below one that fails, found from `start`, and what that one fails."""
    passing, failing, why, step, stride = None, None, Unmet("", "", None), max(start, lowest), _FIRST_STRIDE
    while True:
        if (reason := unmet(step)) is None:
            passing = step
        else:
            failing, why = step, reason
        if failing is None:
            step, stride = step + stride, 2 * stride
        elif passing is None and failing > lowest:
            step, stride = max(step - stride, lowest), 2 * stride
        elif passing is None or failing - passing == 1:
            return passing, why
        else:
            step = (passing + failing) // 2


def _common_limit(trials: Trials, start: int) -> tuple[int | None, Unmet, bool]:
    """The step to which the free KGs may rise together if any; what governs; and whether passing is monotonic.

    The search presumes that s falls as KG rises. Its answer, and steps below it, are then tried without that.
    If one of them fails, the search starts again from there and presumes nothing.
    """
    limit, why = _bisect(partial(trials.unmet, presume=True), start, trials.lowest_step)
    is_monotonic = True
    while limit is not None:
        if not trials.equalises_in_time(limit):
            limit, why = _bisect(partial(trials.unmet, presume=is_monotonic), limit, trials.lowest_step)
            continue
        below = sorted({max(limit - steps, trials.lowest_step) for steps in (0, *_CHECKED_BELOW)})
        if (failing := next((step for step in below if trials.unmet(step)), None)) is None:
            break
        limit, why = _bisect(trials.unmet, failing, trials.lowest_step)
        is_monotonic = False
    return limit, why, is_monotonic


def find_limit(trials: Trials) -> Limit:
    """The free KGs rise together. One that meets a requirement of its own draught stays there, and the rest go on."""
    governs: dict[str, Unmet] = {}
    start, is_monotonic = 0, True
    while free := trials.free:
        limit, why, is_orderly = _common_limit(trials, start)
        is_monotonic &= is_orderly
        if limit is None:
            return Limit(None, dict.fromkeys(required.WEIGHTS, why), is_monotonic)
        for level in [why.level] if why.level in free else free:
            trials.fix(level, limit)
            governs[level] = why
        start = limit
    return Limit(trials.fixed, governs, is_monotonic)
