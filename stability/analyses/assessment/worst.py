"""How a damage stands against one criterion."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from stability.flooding.any_axis import Equilibrium
from stability.flooding.progression.stages import Filling, State
from stability.flooding.types import DamageCase, Residual
from stability.message import Message
from stability.rule_sets.rule_set import Case, Criterion, RuleSet
from stability.rules.check import Check, Requirement

TIE = 1e-9  # Margins this close are the same, so that rounding never chooses between them.
Tanks = frozenset[int]


class Stage(NamedTuple):
    """A moment in a ship's flooding, measured by one criterion on the side that is worse for it."""

    state: State
    residual: Residual
    criterion: Criterion
    required: float
    actual: float
    margin: float
    sides: Sequence[Residual]  # that one, or both where the ship prefers neither
    case: Case  # of its damage. The state says what kind of stage it is.


class Ending(NamedTuple):
    """The part of a `Survival` that a list of floodings needs. Its stages' floodings may lack their spaces."""

    worst: Stage
    final: Stage
    reached: frozenset[int]
    tanks: Tanks
    full_tanks: Tanks


class Survival(NamedTuple):
    """The worst way, for one criterion, in which a damage to a ship can turn out."""

    worst: Stage
    final: Stage  # the end of the flooding; where it may end in several ways, the worst
    stages: Sequence[Stage]
    fillings: Sequence[Filling]
    reached: frozenset[int]  # every space that floods
    tanks: Tanks  # among those
    full_tanks: Tanks  # those taken at μ = 0
    times: dict[str, float]  # the longest that each cross-flooding device takes, whatever the tanks hold

    @property
    def s(self) -> float:
        """Where the criterion is s."""
        return self.worst.actual


class Worst(NamedTuple):
    """The least margin of one criterion in one damage. It is −inf where `actual` is NaN."""

    rules: RuleSet
    damage: DamageCase
    criterion: Criterion
    required: float
    actual: float
    margin: float
    survival: Survival | None = None  # of a ship; the others are of a unit
    equilibrium: Equilibrium | None = None
    azimuth: float | None = None  # None where it is the same about every axis
    sample: int | None = None

    @property
    def is_met(self) -> bool:
        return self.criterion.is_met(self.margin)

    @property
    def rank(self) -> tuple[bool, float]:
        """Least for the tightest of unlike criteria: by the margin as a share of the limit, or of 1 m or 1°."""
        if self.criterion.is_capped and self.is_met:
            return True, math.inf
        return self.is_met, self.margin / (self.criterion.scale or max(self.required, 1.0))

    def check(self, asked: Requirement, detail: Message, remedy: Message) -> Check:
        return replace(
            asked.holds(self.is_met, detail, remedy),
            required=known(self.required),
            actual=known(self.actual),
            margin=known(self.margin),
        )


def tightest(worsts: Sequence[Worst], tolerance: float = TIE) -> Worst:
    """Of one criterion. On a tie, the first, but never one that is met in place of one that is not."""
    lowest = min(worsts, key=lambda each: each.margin)
    return next(e for e in worsts if e.margin <= lowest.margin + tolerance and e.is_met == lowest.is_met)


def known(value: float, cap: float = math.inf) -> float | None:
    """A result for the user: None in place of what was not found."""
    return min(value, cap) if math.isfinite(value) else None
