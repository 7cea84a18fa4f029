"""What a rule set is: damages, permeabilities, how much of the curve it needs, and criteria."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.solid import Floats
from stability.flooding.any_axis import Walk
from stability.flooding.intact_curve import Heeling
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import WHOLE_CURVE, DamageCase, StopCriteria
from stability.message import NOTHING, Message, joined
from stability.rule_sets.permeabilities import by_use
from stability.rules.check import Check, Requirement
from stability.rules.unchecked import unchecked_warnings


class Case(NamedTuple):
    """What a rule may know of a flooding besides its curve. Each field is one value, or an array of many."""

    displacement: float  # t, before the damage
    draught: float  # m, before the damage
    kg: float
    opens_marked: bool = False  # the breach opens one of the rule set's `marked` spaces
    heeling_moment: float = 0.0  # t·m, as the rule set gives it for the condition
    is_last: bool = True  # in this stage, nothing more is counted as crossing
    is_final: bool = True  # it counts as a final stage, and not as an intermediate one
    has_lost_control: bool = False  # the water has put a control out of use


# Of curves and their cases. The curves are a `Residual`, or else `AxisCurves` where the rule set needs a `Walk`,
# or an `IntactCurve` where it needs a `Heeling`.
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
    scale : float, optional
        The margin that counts as 1 beside those of other criteria. By default it is the limit, but at least 1.
    is_capped : bool
        The figure is not followed beyond its limit, so meeting it with no margin is not tight.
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
    scale: float | None = None
    is_capped: bool = False

    def figures(self, curves: Any, cases: Case, floats: Any = True) -> Floats:
        """Three rows: what is required, the actual figure and the margin. A NaN has a margin of −inf."""
        actual = np.where(floats, self.measure(curves, cases), self.lost)
        required = self.required(curves, cases) if callable(self.required) else self.required
        margin = required - actual if self.sense == "<=" else actual - required
        return np.array([np.broadcast_to(required, margin.shape), actual, np.fmax(margin, -np.inf)])

    def is_met(self, margin: float) -> bool:
        return margin > 0 if self.sense == ">" else margin >= 0


class Unjudged(NamedTuple):
    """A requirement that applies, and that cannot be shown to be met.

    `missing` has the keys that the ship file lacks. With none, Floodline does not compute it. If the rule set has a
    criterion of the same key, that may still fail, but it does not pass.
    """

    key: str
    title: Message
    clause: str
    missing: tuple[str, ...] = ()
    why: Message = NOTHING

    def check(self, condition: str | None) -> Check:
        asked = Requirement(
            self.key, self.clause, joined(": ", condition or "", self.title), condition=condition
        )
        if self.missing:
            return asked.needs_data(*self.missing, detail=self.why)
        return asked.needs_data(
            detail=Message("intact.not_computed"), remedy=Message("intact.show_otherwise")
        )


def whole_curve(_: Case) -> StopCriteria:
    return WHOLE_CURVE


@dataclass(frozen=True)
class RuleSet:
    """One standard of stability, as it stands for one ship.

    Its criteria and its needs are given no ship: what they take from one, they must hold.

    Attributes
    ----------
    damages : callable
        Those to try in a condition. For the intact ship, `INTACT` alone.
    needs : callable
        How much of the curve is needed, for the case of each damage. A `Walk` asks for curves about every axis,
        and a `Heeling` for the whole curve of the intact ship.
    permeabilities : callable
        One for each compartment, in a condition.
    tanks : str
        How flooded tanks whose contents are not stated are tried: "empty" only; "both" all empty and all
        full; or in all "combinations".
    progressive_is_final : bool
        Whether flooding through an immersed opening ends in a final stage, or in an intermediate one.
    has_phases : bool
        Whether such flooding has part-filled phases, as that through a non-watertight boundary always has.
    marked : set of int
        Spaces whose breach changes what is asked. See `Case.opens_marked`.
    heeling_moment : callable
        In t·m, in a condition. See `Case.heeling_moment`.
    is_required : bool
        If not, it is judged for information, and takes no part in a verdict or a limit.
    unjudged : tuple of Unjudged
        What it asks, and cannot be shown for this ship.
    unchecked : tuple of str
        The keys in `stability.rules.unchecked.UNCHECKED` of the figures that it relies on.
    notes : tuple of Message
        Warnings for any result that uses it.
    exchange_stages : int
        How many stages the damaged spaces pass through, as they exchange their contents for sea water.
    keeps_weathertight_dry : bool
        Whether weathertight openings count at every stage, and not only at the last.
    """

    key: str
    criteria: tuple[Criterion, ...]
    damages: Callable[[LoadingCondition], Iterable[DamageCase]] = field(compare=False)
    needs: Callable[[Case], StopCriteria | Walk | Heeling] = whole_curve
    permeabilities: Callable[[LoadingCondition], Sequence[float]] = field(default=by_use, compare=False)
    tanks: Literal["empty", "both", "combinations"] = "empty"
    progressive_is_final: bool = True
    marked: frozenset[int] = frozenset()
    is_required: bool = True
    unjudged: tuple[Unjudged, ...] = ()
    unchecked: tuple[str, ...] = ()
    notes: tuple[Message, ...] = ()
    has_phases: bool = False
    exchange_stages: int = 0
    keeps_weathertight_dry: bool = False
    heeling_moment: Callable[[LoadingCondition], float] = field(default=lambda _: 0.0, compare=False)

    def case(self, condition: LoadingCondition, opens_marked: bool = False) -> Case:
        """At the end of a flooding."""
        return intact_case(condition)._replace(
            opens_marked=opens_marked, heeling_moment=self.heeling_moment(condition)
        )


def not_computed(key: str, title: Message, clause: str, *missing: str) -> RuleSet:
    """Stands for a rule that applies, so that no condition passes without it."""
    return RuleSet(key, (), lambda _: (), unjudged=(Unjudged(key, title, clause, missing),))


def intact_case(condition: LoadingCondition) -> Case:
    return Case(condition.mass, condition.draught, condition.kg)


def rule_warnings(rule_sets: Sequence[RuleSet]) -> list[Message]:
    """What a result that relies on these rule sets must say."""
    notes = dict.fromkeys(note for rules in rule_sets for note in rules.notes)
    return [*notes, *unchecked_warnings(key for rules in rule_sets for key in rules.unchecked)]
