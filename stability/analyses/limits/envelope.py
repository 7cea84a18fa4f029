"""One limiting curve over draught and trim, across the index and every rule set that a condition must meet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, starmap
from statistics import fmean
from typing import NamedTuple, Protocol

import numpy as np

from stability.analyses.assessment.assess import AnyAssessor
from stability.analyses.assessment.scopes import rule_sets_for
from stability.analyses.deterministic.deterministic import of_freeboard
from stability.analyses.intact.hydrostatics import describe_condition
from stability.analyses.limits import chords
from stability.analyses.limits.allowable import KgLimit, allowable_kg, lower_kg
from stability.analyses.limits.search import CHECKED_BELOW
from stability.flooding.hydrostatics import loading_of_condition
from stability.flooding.loading_condition import LoadingCondition, named_condition
from stability.message import Message
from stability.model.draughts import MAIN_SET, Condition, levels_around, lightest_first
from stability.model.particulars import keel_height
from stability.model.ship import Ship
from stability.rule_sets.rule_set import RuleSet, rule_warnings
from stability.rules.check import Check, is_met

DAMAGE_KEY = "limiting_gm"
DAMAGE_CLAUSE = "SOLAS II-1/5-1"
STEPS = 10  # so that the partial draught is a point on the curve
_FIRST_GM = 1.0  # m, from which a search starts where nothing else is known


class DamageLimit(Protocol):
    def least_gm(self, draught: float) -> float | None:
        """None where no KG will do."""


@dataclass(frozen=True)
class EnvelopePoint:
    """The least GM and the greatest KG, both corrected for free surfaces. They are None where no KG will do."""

    draught: float
    trim: float
    gm: float | None
    kg: float | None
    governs: str  # the key of the check of `condition` that fails just outside
    criterion: Message  # the same in words
    clause: str
    trim_set: str


class Envelope(NamedTuple):
    points: tuple[EnvelopePoint, ...] = ()
    unjudged: tuple[Check, ...] = ()  # what applies, and could not be taken into it
    warnings: tuple[Message, ...] = ()


def _waterlines(ship: Ship) -> dict[str, list[Condition]]:
    """For each set of trims, from the lightest. Without the index's draughts, the listed loadings give the span."""
    levels = [each.level for each in lightest_first(ship.conditions)]
    if {"light", "deepest"} <= set(levels):
        names = [MAIN_SET, *(each.name for each in ship.spec.trim_sets)]
        return {
            name: [ship.conditions.get(f"{name}.{level}", ship.conditions[level]) for level in levels]
            for name in names
        }
    draughts = [ship.conditions[level].draught for level in levels]
    draughts += [named_condition(ship, name).draught for name in ship.listed_conditions]
    if not draughts:
        raise ship.error("the limits need a range of draughts. Add draughts.deepest and draughts.light.")
    deepest = ship.deepest_draught if "deepest" in levels else max(draughts)
    ends = (("light", min(draughts)), ("deepest", deepest))
    return {MAIN_SET: [Condition(level, level, draught, 0.0, None, None) for level, draught in ends]}


def trim_at(waterlines: Sequence[Condition], draught: float) -> float:
    return float(
        np.interp(draught, [each.draught for each in waterlines], [each.trim for each in waterlines])
    )


class _Search:
    """Finds each point, and keeps the rule sets that it has used."""

    def __init__(self, ship: Ship, damage: DamageLimit | None, threads: int | None) -> None:
        self._ship = ship
        self._damage = damage
        self._assessor = AnyAssessor(ship, threads)
        self._last_gm = _FIRST_GM
        self.rule_sets: list[RuleSet] = []
        self.is_monotonic = True
        self.with_timber: list[float] = []  # the draughts at which it is on deck

    def _limit(
        self, waterline: Condition, gm: float, around: tuple[str, ...], is_between: bool
    ) -> KgLimit | None:
        ship = self._ship
        loading = loading_of_condition(ship, replace(waterline, gm=gm))
        condition = LoadingCondition(
            ship, waterline.name, waterline.draught, waterline.trim, loading, between=around
        )
        rule_sets = rule_sets_for(condition)
        self.rule_sets += rule_sets
        if condition.timber:
            self.with_timber.append(condition.draught)
        if self._damage:
            return lower_kg(rule_sets, condition, self._assessor, (0.0,) if is_between else CHECKED_BELOW)
        start = max(condition.kg, keel_height(ship.hull.solid) + 0.001)
        return allowable_kg(rule_sets, condition.with_kg(start), assessor=self._assessor)

    def point(
        self,
        name: str,
        draught: float,
        trim: float,
        around: tuple[str, ...],
        near: Sequence[EnvelopePoint] = (),
        is_damage_alone: bool = False,
    ) -> EnvelopePoint:
        """`near` are the points on either side, for one that is added between them."""
        waterline = Condition(f"{draught:.3f} m", "", draught, trim, None, None)
        guess = fmean([each.gm for each in near if each.gm is not None] or [self._last_gm])
        gm = self._damage.least_gm(draught) if self._damage else guess
        governs = (DAMAGE_KEY, Message("intact.damage_limit"), DAMAGE_CLAUSE)
        found = None if gm is None else replace(waterline, gm=gm)
        if (
            gm is not None
            and not is_damage_alone
            and (limit := self._limit(waterline, gm, around, bool(near)))
        ):
            criterion = limit.governing.criterion
            governs = (criterion.key, criterion.title, criterion.clause)
            found = None if limit.kg is None else replace(waterline, kg=limit.kg)
            self.is_monotonic &= limit.is_monotonic
        if found is None:
            return EnvelopePoint(draught, trim, None, None, *governs, name)
        at_limit = describe_condition(self._ship, found)
        self._last_gm = at_limit.gm
        return EnvelopePoint(draught, trim, at_limit.gm, at_limit.kg, *governs, name)


class _Rows:
    """The points that have been found at each draught, with one for each set of trims."""

    def __init__(self, search: _Search, sets: Mapping[str, Sequence[Condition]]) -> None:
        self._search = search
        self._sets = sets
        self.found: dict[float, list[EnvelopePoint]] = {}

    def add(self, draught: float, is_between: bool = False, is_close: bool = False) -> None:
        """Between two close points where the damage limit governs, no other rule is tried."""
        beside = []
        if is_between:
            low = max(each for each in self.found if each < draught)
            beside = [self.found[low], self.found[min(each for each in self.found if each > draught)]]
        known: dict[float, EnvelopePoint] = {}
        row = []
        for number, (name, waterlines) in enumerate(self._sets.items()):
            trim = round(trim_at(waterlines, draught), 9)
            if trim not in known:
                near = [each[number] for each in beside]
                is_damage_alone = is_close and all(each.governs == DAMAGE_KEY for each in near)
                around = levels_around(waterlines, draught)
                known[trim] = self._search.point(name, draught, trim, around, near, is_damage_alone)
            row.append(replace(known[trim], trim_set=name))
        self.found[draught] = row

    @property
    def limits(self) -> dict[float, list[float]]:
        return {
            draught: [value for each in row for value in _greatest(each)]
            for draught, row in self.found.items()
        }


def _greatest(point: EnvelopePoint) -> tuple[float, float]:
    return (np.nan, np.nan) if point.gm is None or point.kg is None else (point.kg, -point.gm)


def _jumps(ship: Ship, waterlines: Sequence[Condition]) -> list[float]:
    """Windage and timber that are tied to a draught come and go within a millimetre of it."""
    if not (ship.outfit.timber or any(part.conditions for part in ship.windage)):
        return []
    return [round(each.draught + step, 3) for each in waterlines for step in (-0.001, 0.001)]


def _points(ship: Ship, search: _Search) -> Iterator[EnvelopePoint]:
    """Every set of trims has the same draughts, so that the worst over them can be taken at each."""
    sets = _waterlines(ship)
    main = sets[MAIN_SET]
    even = sorted(set(np.linspace(main[0].draught, main[-1].draught, STEPS + 1).round(9).tolist()))
    rows = _Rows(search, sets)
    for draught in even:
        rows.add(draught)
    new = {*starmap(chords.middle, pairwise(even)), *_jumps(ship, main)}
    is_close = False
    while untried := sorted(each for each in new if even[0] < each < even[-1] and each not in rows.found):
        for draught in untried:
            rows.add(draught, True, is_close)
        new = set(chords.to_try(rows.limits))
        is_close = True
    limits = rows.limits
    draughts = sorted([*even, *(each for ends in pairwise(even) for each in chords.needed(limits, *ends))])
    return (rows.found[draught][number] for number in range(len(sets)) for draught in draughts)


def envelope_of(ship: Ship, damage: DamageLimit | None, threads: int | None = None) -> Envelope:
    """`damage` is the limit of the index, where that applies."""
    search = _Search(ship, damage, threads)
    points = tuple(_points(ship, search))
    required = [rules for rules in search.rule_sets if rules.is_required]
    unjudged = {each.key: each for rules in required for each in rules.unjudged}
    warnings = rule_warnings(required)
    if not search.is_monotonic:
        warnings.append(Message("intact.higher_passes"))
    if search.with_timber:
        warnings.append(Message("intact.with_timber", draught=min(search.with_timber)))
    for each in ship.spec.conditions:
        carries_timber = any(each.name in stow.conditions for stow in ship.outfit.timber)
        if each.grain or each.criteria is not None or carries_timber:
            warnings.append(Message("intact.own_criteria", name=each.name))
    # Regulation 27 limits no loading in service, but no KG is allowed in a ship that does not meet it.
    unmet = (each for each in of_freeboard(ship, threads).checks if not is_met(each))
    return Envelope(points, (*(each.check(None) for each in unjudged.values()), *unmet), tuple(warnings))
