"""Which openings must be watertight, and which weathertight [P 4.1.4, 4.4, 5.2]."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.analyses.assessment.any_axis import Group
from stability.analyses.assessment.worst import TIE, known
from stability.analyses.offshore.cases import DRY
from stability.analyses.offshore.results import OpeningDuty
from stability.flooding.any_axis import AxisCurves
from stability.message import NOTHING, Message
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore_points import SERVICE_CLAUSES, points_of
from stability.rules.modu import stability as rule

_TIGHTNESS = ("unprotected", "weathertight", "watertight")
_AT_THE_END = 1e-3  # degrees; the opening that ends a range is not within it


class _Demand(NamedTuple):
    """Made of an opening where its slack, for a curve, is not above 0."""

    tightness: str
    clause: str
    reason: Message
    slack: Floats


def _demands(kind: str | None, is_semi: bool, curves: AxisCurves, dry_clause: str) -> Iterator[_Demand]:
    yield _Demand("watertight", dry_clause, Message("unit.immersed"), curves.clearances)
    if kind is None:
        slack = curves.immersions - curves.span[:, None] + _AT_THE_END
        yield _Demand("weathertight", rule.INTACT_WEATHERTIGHT_CLAUSE, Message("unit.in_areas"), slack)
    elif is_semi:
        reason = Message("unit.near")
        slack = curves.clearances - rule.WEATHERTIGHT_HEIGHT
        yield _Demand("weathertight", rule.WEATHERTIGHT_CLAUSE, reason, slack)
        needed = np.nan_to_num(curves.peak_span, nan=360.0 if kind == "collision" else 0.0)
        slack = curves.immersions - np.maximum(needed, rule.LEAST_RANGE)[:, None]
        yield _Demand("weathertight", rule.WEATHERTIGHT_CLAUSE, Message("unit.in_range"), slack)


def _no_duty(point: CriticalPoint) -> OpeningDuty:
    required = _TIGHTNESS[0] if point.tightness else DRY
    clause = SERVICE_CLAUSES.get(point.kind, rule.INTACT_DRY_CLAUSE)
    return OpeningDuty(
        point.name, point.category, required, True, None, clause, NOTHING, None, (), None, point.kind
    )


def _duty(unit: Unit, point: CriticalPoint, demand: _Demand) -> OpeningDuty:
    """As yet without its case."""
    duty = replace(_no_duty(point), reason=demand.reason)
    if point.tightness is None:
        return replace(duty, passes=False, clause=SERVICE_CLAUSES.get(point.kind, demand.clause))
    required = demand.tightness
    clause = demand.clause
    if point.into in unit.chain_lockers and required != "watertight":
        required = "watertight"  # It floods though it is weathertight.
        clause = rule.CHAIN_LOCKER_CLAUSE
    passes = _TIGHTNESS.index(point.tightness) >= _TIGHTNESS.index(required)
    return replace(duty, required=required, passes=passes, clause=clause)


def opening_duties(
    ship: Ship, unit: Unit, assessed: Mapping[str, Sequence[Group]]
) -> tuple[OpeningDuty, ...]:
    """Over every curve that asks anything of them. Of demands for the same tightness, the deepest is given."""
    points = points_of(ship).each
    is_semi = unit.spec.type == rule.SEMI_SUBMERSIBLE
    duties = [_no_duty(each) for each in points]
    lowest = np.full(len(duties), np.inf)
    ranks = [(0, 0.0)] * len(duties)
    for condition, group in ((name, group) for name, groups in assessed.items() for group in groups):
        if group.samples is None or group.dry is None:
            continue
        clearances = np.nan_to_num(group.samples.curves.clearances, nan=np.inf, posinf=np.inf)
        lowest = np.minimum(lowest, clearances.min(axis=0))
        for demand in _demands(group.kind, is_semi, group.samples.curves, group.dry.clause):
            heights = np.where(demand.slack <= 0, np.minimum(clearances, 1e9), np.inf)
            for number in np.flatnonzero((demand.slack <= 0).any(axis=0)).tolist():
                own = heights[:, number]
                sample = int(np.argmax(own <= own.min() + TIE))
                rank = _TIGHTNESS.index(demand.tightness), -float(own[sample])
                if rank > ranks[number] and (points[number].tightness or demand.tightness == "watertight"):
                    ranks[number] = rank[0], rank[1] + TIE  # so that rounding never chooses a later one
                    duties[number] = replace(
                        _duty(unit, points[number], demand),
                        condition=condition,
                        flooded=ship.names_of(group.damage_of(sample).spaces),
                        azimuth=float(group.samples.azimuths[sample]),
                    )
    return tuple(
        replace(each, clearance=known(low)) for each, low in zip(duties, lowest.tolist(), strict=True)
    )
