"""A condition's working: its wind, its critical curves, its margins by direction and its damages."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from stability.analyses.assessment.any_axis import Group, UnitAssessor
from stability.analyses.assessment.critical_axis import BESIDE, axis_criteria
from stability.analyses.assessment.worst import known
from stability.analyses.offshore.results import (
    DamageOutcome,
    DirectionMargins,
    MomentCurve,
    UnitCondition,
    WindLoad,
)
from stability.analyses.offshore.stability_checks import finding, least
from stability.damages.offshore.cases import Cause
from stability.flooding.any_axis import Equilibrium
from stability.flooding.types import DamageCase
from stability.model.loading_conditions import ConditionSpec
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore import EQUILIBRIUM, mode_of, speed_of

Causes = Mapping[DamageCase, Cause]

_BEAM = 0.0
_ALIKE = 1e-3  # as a share


def _worse_branch(group: Group, equilibrium: Equilibrium, azimuth: float) -> float:
    """The axis about which a curve that forks goes the worse way. That is its own, if it does so already."""
    axes = np.array([azimuth, *(azimuth + BESIDE)])
    curves = group.solver.heel([equilibrium] * len(axes), axes, group.walk)
    values = np.nan_to_num(curves.span if group.kind else curves.area_ratio)
    return float(axes[np.argmax(values <= values.min() + _ALIKE * abs(values.min()))])


def _curve(assessor: UnitAssessor, group: Group, equilibrium: Equilibrium, azimuth: float) -> MomentCurve:
    walk = group.walk
    solved = azimuth
    judged = group.solver.heel([equilibrium], np.array([solved]), walk)
    if judged.forks[0]:
        solved = _worse_branch(group, equilibrium, azimuth)
        judged = group.solver.heel([equilibrium], np.array([solved]), walk)
    whole, stations = group.solver.stations(equilibrium, solved, walk)
    first = known(float(judged.first[0]))
    opening = float(whole.opening[0])
    is_intact = group.kind is None
    return MomentCurve(
        azimuth=azimuth % 360,
        flooded=assessor.ship.names_of(group.damages[equilibrium.flooding].spaces),
        kind=group.kind,
        start=min(float(stations.heel[0]), 0.0) if is_intact else first,
        end=known(float(judged.limit[0])),
        first_intercept=first if walk.wind else None,
        second_intercept=known(float(np.fmax(whole.second, judged.second)[0])),
        downflooding_angle=known(float(whole.downflooding[0])),
        downflooding_opening=None if math.isnan(opening) else assessor.points.each[int(opening)].name,
        vanishing_angle=known(float(whole.vanishing[0])),
        trim_held=known(float(whole.trim_away[0])),
        righting_area=known(float(judged.righting_area[0])),
        wind_area=known(float(judged.wind_area[0])),
        area_ratio=float(judged.area_ratio[0]) if is_intact else None,
        heels=tuple(stations.heel.tolist()),
        pitches=tuple(stations.pitch.tolist()),
        righting=tuple(stations.righting.tolist()),
        wind=tuple(stations.wind.tolist()),
    )


def _critical_curve(assessor: UnitAssessor, group: Group) -> Iterator[MomentCurve]:
    """That of the area ratio; after damage, that of the tightest criterion among the cases that float."""
    floating = [each for each in group.worst if each.equilibrium and each.equilibrium.fate == "floats"]
    keys = (
        ["area_ratio"] if group.kind is None else [criterion.key for criterion in axis_criteria(group.rules)]
    )
    candidates = [
        least(own) for key in keys if (own := [each for each in floating if each.criterion.key == key])
    ]
    if not candidates:
        return
    worst = min(candidates, key=lambda each: each.rank)
    assert worst.equilibrium is not None
    towards_list = (
        math.degrees(math.atan2(-worst.equilibrium.up[0], worst.equilibrium.up[1]))
        if worst.equilibrium.inclination > 0.01
        else _BEAM
    )
    yield _curve(assessor, group, worst.equilibrium, towards_list if worst.azimuth is None else worst.azimuth)


def _directions(group: Group, count: int) -> Iterator[DirectionMargins]:
    if group.grid is None:
        return
    is_lost = len(group.floating) < len(group.solver.equilibria)
    for criterion, margins in zip(axis_criteria(group.rules), group.grid.min(axis=1), strict=True):
        if criterion is not EQUILIBRIUM and criterion.is_narrowed and (margins < np.inf).all():
            required = least(group.of(criterion.key)).required
            azimuths = tuple((np.arange(count) * (360 / count)).tolist())
            values = tuple(None if is_lost else known(margin) for margin in margins.tolist())
            yield DirectionMargins(
                group.kind, criterion.key, criterion.title, criterion.unit, required, azimuths, values
            )


def _damages(ship: Ship, group: Group, causes: Causes) -> Iterator[DamageOutcome]:
    for number, damage in enumerate(group.damages):
        own = [each for each in group.worst if each.damage is damage]
        equilibria = [each for each in group.solver.equilibria if each.flooding == number]
        fate = next((each.fate for each in equilibria if each.fate != "floats"), "floats")
        findings = tuple(
            finding(least([each for each in own if each.criterion is c])) for c in axis_criteria(group.rules)
        )
        inclination = max(each.inclination for each in equilibria) if fate == "floats" else None
        passes = all(each.passes for each in findings)
        yield DamageOutcome(
            group.rules.key,
            *causes[damage],
            ship.names_of(damage.spaces),
            fate,
            inclination,
            passes,
            findings,
            group.rules.is_required,
        )


def describe(
    assessor: UnitAssessor,
    unit: Unit,
    spec: ConditionSpec,
    groups: Sequence[Group],
    causes: Iterable[Causes],
    azimuths: Sequence[float],
    passes: bool,
) -> UnitCondition:
    """The first of `groups` is the intact unit. `causes` are those of each of the others."""
    intact = groups[0]
    condition = intact.condition
    wind = intact.solver.wind
    is_computed = unit.tunnel(spec.name) is None
    ratio = least(intact.of("area_ratio"))
    force = wind.computed(_BEAM)[0]
    moment = wind.upright_moment(_BEAM)
    loads = wind.part_loads(_BEAM) if is_computed else []
    asked = [
        _curve(assessor, intact, equilibrium, azimuth)
        for equilibrium in intact.floating[:1]
        for azimuth in azimuths
    ]
    return UnitCondition(
        name=spec.name,
        mode=mode_of(spec),
        wind=speed_of(spec),
        draught=condition.draught,
        trim=condition.trim,
        displacement=condition.mass,
        kg=condition.kg,
        gm=intact.of("gm")[0].actual,
        inclination=max((each.inclination for each in intact.floating), default=None),
        wind_force=force if is_computed else None,
        wind_lever=moment / force if is_computed and force > 0 else None,
        wind_moment=moment,
        critical_azimuth=ratio.azimuth,
        area_ratio=known(ratio.actual),
        passes=passes,
        wind_loads=tuple(
            WindLoad(each.part.name, each.area, each.height, each.part.cs, each.ch, each.force)
            for each in loads
        ),
        curves=(*(curve for group in groups for curve in _critical_curve(assessor, group)), *asked),
        directions=tuple(each for group in groups for each in _directions(group, assessor.directions)),
        damages=tuple(
            each for pair in zip(groups[1:], causes, strict=True) for each in _damages(assessor.ship, *pair)
        ),
    )
