"""The stability criteria of each type of unit, as measures of its curves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.flooding import any_axis as inclining
from stability.flooding.any_axis import AxisCurves, Walk
from stability.rule_sets.offshore_points import Mask, Points
from stability.rules.modu import stability as rule
from stability.rules.modu.damage_extent import BALLAST_CONTROL_CLAUSE, EMERGENCY_POWER_CLAUSE


@dataclass(frozen=True, eq=False)
class Criterion:
    """`measure` is NaN where the unit has no equilibrium. `required` takes its inclination in still water."""

    key: str
    title: str
    clause: str
    unit: str
    measure: Callable[[AxisCurves], Floats]
    required: Callable[[float], float]
    is_upper: bool = False
    is_strict: bool = False
    among: Mask | None = None  # the points whose least height above water it measures
    is_narrowed: bool = True  # If not, its critical axis is sought only where it could fail.

    def margins(self, actual: Floats, required: Floats) -> Floats:
        return np.nan_to_num(
            (required - actual) if self.is_upper else (actual - required),
            nan=-np.inf,
            posinf=np.inf,
            neginf=-np.inf,
        )

    def is_met(self, margin: float) -> bool:
        return margin > 0 if self.is_strict else margin >= 0


class Trial(NamedTuple):
    """One kind of curve, and what is asked of it."""

    walk: Walk
    criteria: tuple[Criterion, ...]

    @property
    def dry(self) -> Criterion | None:
        """That on openings which are not watertight, if it asks anything of them."""
        return next((each for each in self.criteria if each.key == "watertight"), None)


def _where_it_balances(curves: AxisCurves, values: Floats) -> Floats:
    return np.where(curves.balances, values, np.nan)


def _lowest(curves: AxisCurves, among: Mask) -> Floats:
    return _where_it_balances(curves, curves.clearances[:, among].min(axis=1, initial=np.inf))


def _between_intercepts(curves: AxisCurves) -> Floats:
    """The righting moment is positive until it vanishes. A graze short of the equilibrium is no intercept."""
    second = np.where(curves.second > curves.first, curves.second, np.nan)
    end = np.nan_to_num(np.fmin(second, curves.vanishing), nan=180.0)
    return _where_it_balances(curves, np.nan_to_num(end - curves.first, nan=0.0))


def area_ratio(curves: AxisCurves) -> Floats:
    areas = curves.righting_area, curves.wind_area
    return np.divide(*areas, out=np.zeros(len(curves.span)), where=curves.wind_area > 0)


def _inclination(curves: AxisCurves) -> Floats:
    return _where_it_balances(curves, curves.inclination)


def _fixed(value: float) -> Callable[[float], float]:
    return lambda _: value


def _heel(clause: str, most: float) -> Criterion:
    return Criterion("heel", "heel", clause, "°", _inclination, _fixed(most), is_upper=True)


def _range(clause: str, required: Callable[[float], float]) -> Criterion:
    return Criterion("range", "range", clause, "°", lambda curves: curves.span, required)


def _above_water(key: str, title: str, clause: str, among: Mask, height: float = 0.0) -> Criterion:
    return Criterion(
        key,
        title,
        clause,
        "m",
        lambda curves: _lowest(curves, among),
        _fixed(height),
        False,
        not height,
        among,
    )


def _dry(points: Points, clause: str, is_damaged: bool = True) -> Iterator[Criterion]:
    """Of openings, and of such other points as the unit has."""
    yield _above_water("watertight", "openings that are not watertight, above water", clause, points.leaky)
    others = [("controls", "escape hatches and controls above water", clause, points.vital)]
    if is_damaged:
        others += [
            (
                "emergency_power",
                "emergency power above water",
                EMERGENCY_POWER_CLAUSE,
                points.emergency_power,
            ),
            (
                "ballast_control",
                "ballast control room above water",
                BALLAST_CONTROL_CLAUSE,
                points.ballast_control,
            ),
        ]
    yield from (replace(_above_water(*each), is_narrowed=False) for each in others if each[-1].any())


def _weathertight(points: Points, clause: str) -> Criterion:
    title = "unprotected openings above water"
    return _above_water("weathertight", title, clause, points.unprotected, rule.WEATHERTIGHT_HEIGHT)


# A unit that balances only on its side has capsized.
EQUILIBRIUM = Criterion(
    "equilibrium", "stable equilibrium", rule.EQUILIBRIUM_CLAUSE, "°", _inclination, _fixed(90.0), True
)
_MOMENT_RATIO = Criterion(
    "moment_ratio",
    "righting over wind moment",
    rule.COLLISION_RANGE_CLAUSE,
    "",
    lambda curves: curves.peak,
    _fixed(rule.LEAST_MOMENT_RATIO),
)
_INTERCEPTS = Criterion(
    "intercepts",
    "positive righting moment between the intercepts",
    rule.POSITIVE_MOMENT_CLAUSE,
    "°",
    _between_intercepts,
    _fixed(0.0),
    is_strict=True,
)
# Taken from the waterplane at rest, so it has no measure of curves.
GM = Criterion("gm", "GM", rule.GM_CLAUSE, "m", _inclination, _fixed(0.0), is_strict=True)


def _intact(unit_type: str, points: Points) -> Trial:
    least = _fixed(rule.least_area_ratio(unit_type))
    areas = Criterion("area_ratio", "area ratio", rule.AREA_RATIO_CLAUSES[unit_type], "", area_ratio, least)
    walk = (
        inclining.AREAS_TO_DOWNFLOODING if unit_type == rule.SEMI_SUBMERSIBLE else inclining.AREAS_TO_LESSER
    )
    return Trial(walk, (areas, _INTERCEPTS, *_dry(points, rule.INTACT_DRY_CLAUSE, is_damaged=False)))


def _of_semi_submersible(kind: str, points: Points) -> Trial:
    least_range = _fixed(rule.LEAST_RANGE)
    if kind == "collision":
        criteria = (
            *_dry(points, rule.DAMAGED_DRY_CLAUSE),
            _weathertight(points, rule.COLLISION_WEATHERTIGHT_CLAUSE),
            _range(rule.COLLISION_RANGE_CLAUSE, least_range),
            _heel(rule.COLLISION_HEEL_CLAUSE, rule.COLLISION_HEEL),
        )
        return Trial(inclining.RANGE_IN_WIND, (EQUILIBRIUM, *criteria, _MOMENT_RATIO))
    criteria = (
        *_dry(points, rule.COMPARTMENT_DRY_CLAUSE),
        _weathertight(points, rule.WEATHERTIGHT_CLAUSE),
        _range(rule.COMPARTMENT_RANGE_CLAUSE, least_range),
        _heel(rule.COMPARTMENT_HEEL_CLAUSE, rule.COMPARTMENT_HEEL),
    )
    return Trial(inclining.RANGE_IN_CALM, (EQUILIBRIUM, *criteria))


def trial_of(unit_type: str, kind: str | None, points: Points) -> Trial:
    """For a kind of damage, or None for the intact unit."""
    if kind is None:
        return _intact(unit_type, points)
    if unit_type == rule.SEMI_SUBMERSIBLE:
        return _of_semi_submersible(kind, points)
    if kind == "collision":
        return Trial(inclining.FIRST_INTERCEPT, (EQUILIBRIUM, *_dry(points, rule.DAMAGED_DRY_CLAUSE)))
    return Trial(inclining.RANGE_TO_VANISHING, (_range(rule.JACK_UP_RANGE_CLAUSE, rule.jack_up_range),))
