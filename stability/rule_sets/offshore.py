"""The stability of an offshore unit: intact, after a collision, and with one compartment flooded [P 4.1 to 4.4]."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np

from hullgeom.solid import Floats
from stability.damages.offshore.cases import unit_damages
from stability.damages.offshore.sources import Kind, UnitWaterline, unit_of
from stability.flooding import any_axis
from stability.flooding.any_axis import AxisCurves, Walk
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import INTACT, DamageCase
from stability.message import Message
from stability.model.loading_conditions import ConditionSpec, Mode
from stability.model.sections.unit import UnitSpec
from stability.rule_sets.offshore_points import Mask, Points, points_of
from stability.rule_sets.rule_set import Case, Criterion, Measure, RuleSet
from stability.rules.modu import stability as rule
from stability.rules.modu import wind
from stability.rules.modu.damage_extent import BALLAST_CONTROL_CLAUSE, EMERGENCY_POWER_CLAUSE

_Asked = tuple[Walk, tuple[Criterion, ...]]


def mode_of(condition: ConditionSpec) -> Mode:
    """Where it is not given, a storm's wind makes a storm."""
    return condition.mode or (
        "storm" if (condition.wind or 0) >= wind.UNRESTRICTED_SPEEDS["storm"] else "operating"
    )


def speed_of(condition: ConditionSpec) -> float:
    return condition.wind or wind.DEFAULT_SPEEDS[mode_of(condition)]


def freed_from(unit: UnitSpec, condition: ConditionSpec) -> frozenset[str]:
    """The kinds of damage whose criteria it need not meet. A high wind alone frees it from none."""
    if condition.mode != "storm" or unit.damage.in_storm:
        return frozenset()
    return frozenset(kind for kind in get_args(Kind) if not rule.is_asked_in_storm(unit.type, kind))


def _where_it_balances(curves: AxisCurves, values: Floats) -> Floats:
    return np.where(curves.balances, values, np.nan)


def _lowest(among: Mask, curves: AxisCurves, _: Case) -> Floats:
    return _where_it_balances(curves, curves.clearances[:, among].min(axis=1, initial=np.inf))


def _between_intercepts(curves: AxisCurves, _: Case) -> Floats:
    """The righting moment is positive until it vanishes. A graze short of the equilibrium is no intercept."""
    second = np.where(curves.second > curves.first, curves.second, np.nan)
    end = np.nan_to_num(np.fmin(second, curves.vanishing), nan=180.0)
    return _where_it_balances(curves, np.nan_to_num(end - curves.first, nan=0.0))


def _inclination(curves: AxisCurves, _: Case) -> Floats:
    return _where_it_balances(curves, curves.inclination)


def _heel(clause: str, most: float) -> Criterion:
    return Criterion("heel", Message("unit.heel"), clause, "°", _inclination, most, "<=")


def _range(clause: str, required: float | Measure) -> Criterion:
    return Criterion("range", Message("unit.range"), clause, "°", lambda curves, _: curves.span, required)


def _above_water(key: str, title: Message, clause: str, among: Mask) -> Criterion:
    return Criterion(key, title, clause, "m", partial(_lowest, among), 0.0, ">", points=among)


def _dry(points: Points, clause: str, is_damaged: bool = True) -> Iterator[Criterion]:
    """Of openings, and of such other points as the unit has."""
    yield _above_water("watertight", Message("unit.watertight"), clause, points.leaky)
    others = [("controls", Message("unit.controls_dry"), clause, points.vital)]
    if is_damaged:
        power = Message("unit.power_dry")
        control = Message("unit.control_room_dry")
        others.append(("emergency_power", power, EMERGENCY_POWER_CLAUSE, points.emergency_power))
        others.append(("ballast_control", control, BALLAST_CONTROL_CLAUSE, points.ballast_control))
    yield from (replace(_above_water(*each), is_narrowed=False) for each in others if each[-1].any())


def _weathertight(points: Points, clause: str) -> Criterion:
    dry = _above_water("weathertight", Message("unit.weathertight"), clause, points.unprotected)
    return replace(dry, required=rule.WEATHERTIGHT_HEIGHT, sense=">=")


# A unit that balances only on its side has capsized.
EQUILIBRIUM = Criterion(
    "equilibrium", Message("unit.equilibrium"), rule.EQUILIBRIUM_CLAUSE, "°", _inclination, 90.0, "<="
)
# It is the same about every axis, and so measures a `Residual`.
GM = Criterion("gm", Message("unit.gm"), rule.GM_CLAUSE, "m", lambda residual, _: residual.gm, 0.0, ">")
_MOMENT_RATIO = Criterion(
    "moment_ratio",
    Message("unit.moment_ratio"),
    rule.COLLISION_RANGE_CLAUSE,
    "",
    lambda curves, _: curves.peak,
    rule.LEAST_MOMENT_RATIO,
)
_INTERCEPTS = Criterion(
    "intercepts",
    Message("unit.intercepts"),
    rule.POSITIVE_MOMENT_CLAUSE,
    "°",
    _between_intercepts,
    0.0,
    ">",
)


def _intact(unit_type: str, points: Points, speed: float) -> _Asked:
    clause = rule.AREA_RATIO_CLAUSES[unit_type]
    least = rule.least_area_ratio(unit_type)
    areas = Criterion(
        "area_ratio", Message("unit.area_ratio"), clause, "", lambda curves, _: curves.area_ratio, least
    )
    walk = any_axis.AREAS_TO_DOWNFLOODING if unit_type == rule.SEMI_SUBMERSIBLE else any_axis.AREAS_TO_LESSER
    return walk._replace(wind=speed), (
        GM,
        areas,
        _INTERCEPTS,
        *_dry(points, rule.INTACT_DRY_CLAUSE, is_damaged=False),
    )


def _collision(unit_type: str, points: Points) -> _Asked:
    dry = _dry(points, rule.DAMAGED_DRY_CLAUSE)
    if unit_type != rule.SEMI_SUBMERSIBLE:
        return any_axis.FIRST_INTERCEPT._replace(wind=wind.LEAST_SPEED), (EQUILIBRIUM, *dry)
    walk = any_axis.RANGE._replace(
        wind=wind.LEAST_SPEED,
        enough_range=rule.LEAST_RANGE,
        enough_ratio=rule.LEAST_MOMENT_RATIO,
        greatest_heel=rule.COLLISION_HEEL,
    )
    return walk, (
        EQUILIBRIUM,
        *dry,
        _weathertight(points, rule.COLLISION_WEATHERTIGHT_CLAUSE),
        _range(rule.COLLISION_RANGE_CLAUSE, rule.LEAST_RANGE),
        _heel(rule.COLLISION_HEEL_CLAUSE, rule.COLLISION_HEEL),
        _MOMENT_RATIO,
    )


def _one_compartment(unit_type: str, points: Points) -> _Asked:
    if unit_type != rule.SEMI_SUBMERSIBLE:
        least = _range(
            rule.JACK_UP_RANGE_CLAUSE, lambda curves, _: rule.jack_up_range(curves.still_inclination)
        )
        return any_axis.RANGE_TO_VANISHING, (least,)
    return any_axis.RANGE, (
        EQUILIBRIUM,
        *_dry(points, rule.COMPARTMENT_DRY_CLAUSE),
        _weathertight(points, rule.WEATHERTIGHT_CLAUSE),
        _range(rule.COMPARTMENT_RANGE_CLAUSE, rule.LEAST_RANGE),
        _heel(rule.COMPARTMENT_HEEL_CLAUSE, rule.COMPARTMENT_HEEL),
    )


def _rule_set(key: str, asked: _Asked, damages: Collection[DamageCase], is_required: bool) -> RuleSet:
    walk, criteria = asked
    return RuleSet(key, criteria, lambda _: damages, lambda _: walk, is_required=is_required)


def unit_rule_sets(
    condition: LoadingCondition, damages: Mapping[Kind, Collection[DamageCase]] | None = None
) -> list[RuleSet]:
    """That of the intact unit, and one for each kind of damage that it takes. `damages` may be known already."""
    ship = condition.ship
    if (spec := condition.spec) is None:
        raise ship.error(
            f'"{condition.name}" has no wind. Judge an offshore unit in one of its [[conditions]].'
        )
    if damages is None:
        waterline = UnitWaterline(condition.draught, condition.trim, spec.mode)
        damages = unit_damages(ship, {spec.name: waterline}).by_condition[spec.name]
    unit = unit_of(ship)
    points = points_of(ship)
    asked = {"collision": _collision(unit.type, points), "compartment": _one_compartment(unit.type, points)}
    return [
        _rule_set("intact", _intact(unit.type, points, speed_of(spec)), [INTACT], True),
        *(
            _rule_set(kind, asked[kind], own, kind not in freed_from(unit, spec))
            for kind, own in damages.items()
        ),
    ]
