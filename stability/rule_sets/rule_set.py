"""What a rule set is: damages, permeabilities, how much of the curve it needs, and criteria."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.solid import Floats
from stability.flooding.any_axis import Walk
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import WHOLE_CURVE, DamageCase, StopCriteria
from stability.message import Message
from stability.rule_sets.permeabilities import by_use


class Case(NamedTuple):
    """What a rule may know of a flooding besides its curve. Each field is one value, or an array of many."""

    displacement: float  # t, before the damage
    draught: float  # m, before the damage
    kg: float
    opens_marked: bool = False  # the breach opens one of the rule set's `marked` spaces
    is_last: bool = True  # in this stage, nothing more is counted as crossing
    is_final: bool = True  # it counts as a final stage, and not as an intermediate one
    has_lost_control: bool = False  # the water has put a control out of use


# Of curves and their cases. The curves are a `Residual`, or `AxisCurves` where the rule set needs a `Walk`.
Measure = Callable[[Any, Case], Any]


@dataclass(frozen=True)
class Criterion:
    """One figure of a curve, and its limit.

    Attributes
    ----------
    key : str
        The same in every language and release.
    measure : callable
        The figure, from curves and their cases. It works on arrays as on single values. Where the criterion
        asks nothing, as of some stages, it gives an infinity on the passing side.
    required : float or callable
        The limit. A function takes what `measure` takes.
    lost : float
        The figure of a ship that does not float. NaN meets no limit.
    points : array of bool, optional
        For a unit: those of its points whose least height above water is the figure.
    is_narrowed : bool
        For a unit: if not, the critical axis is sought only where the criterion could fail.
    """

    key: str
    title: Message
    clause: str
    unit: str
    measure: Measure
    required: float | Measure
    sense: Literal[">=", ">", "<="] = ">="
    lost: float = math.nan
    points: NDArray[np.bool_] | None = field(default=None, compare=False)
    is_narrowed: bool = True

    def figures(self, curves: Any, cases: Case, floats: Any = True) -> Floats:
        """Three rows: what is required, the actual figure and the margin. A NaN has a margin of −inf."""
        actual = np.where(floats, self.measure(curves, cases), self.lost)
        required = self.required(curves, cases) if callable(self.required) else self.required
        margin = required - actual if self.sense == "<=" else actual - required
        return np.array([np.broadcast_to(required, margin.shape), actual, np.fmax(margin, -np.inf)])

    def is_met(self, margin: float) -> bool:
        return margin > 0 if self.sense == ">" else margin >= 0


def whole_curve(_: Case) -> StopCriteria:
    return WHOLE_CURVE


@dataclass(frozen=True)
class RuleSet:
    """One standard of stability, as it stands for one ship.

    Its criteria and its needs are given no ship: what they take from one, they must hold. So two rule sets
    that are equal judge a flooding alike, and a sweep may keep the result. Damages and permeabilities are
    compared by what they give.

    Attributes
    ----------
    damages : callable
        Those to try in a condition. For the intact ship, `INTACT` alone.
    needs : callable
        How much of the curve is needed, for the case of each damage. A `Walk` asks for curves about every axis.
    permeabilities : callable
        One for each compartment, in a condition.
    tanks : str
        How flooded tanks whose contents are not stated are tried: "empty" only; "both" all empty and all
        full; or in all "combinations".
    progressive_is_final : bool
        Whether flooding through an immersed opening ends in a final stage, or in an intermediate one.
    marked : set of int
        Spaces whose breach changes what is asked. See `Case.opens_marked`.
    is_required : bool
        If not, it is judged for information, and takes no part in a verdict or a limit.
    """

    key: str
    criteria: tuple[Criterion, ...]
    damages: Callable[[LoadingCondition], Iterable[DamageCase]] = field(compare=False)
    needs: Callable[[Case], StopCriteria | Walk] = whole_curve
    permeabilities: Callable[[LoadingCondition], Sequence[float]] = field(default=by_use, compare=False)
    tanks: Literal["empty", "both", "combinations"] = "empty"
    progressive_is_final: bool = True
    marked: frozenset[int] = frozenset()
    is_required: bool = True


def intact_case(condition: LoadingCondition) -> Case:
    return Case(condition.mass, condition.draught, condition.kg)
