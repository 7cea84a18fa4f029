"""A condition's working: its wind, its critical curves, its margins by direction and its damages."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from stability.analyses.assessment.any_axis import Group, UnitAssessor, Worst
from stability.analyses.assessment.critical_axis import BESIDE
from stability.analyses.assessment.worst import known
from stability.analyses.offshore.results import (
    DamageOutcome,
    DirectionMargins,
    MomentCurve,
    UnitCondition,
    WindLoad,
)
from stability.analyses.offshore.service import mode_of, speed_of
from stability.analyses.offshore.stability_checks import finding, least
from stability.flooding.any_axis import Equilibrium
from stability.model.loading_conditions import ConditionSpec
from stability.model.ship import Ship
from stability.rule_sets.offshore import EQUILIBRIUM, area_ratio

_BEAM = 0.0
_ALIKE = 1e-3  # as a share


def _worse_branch(group: Group, equilibrium: Equilibrium, azimuth: float) -> float:
    """The axis about which a curve that forks goes the worse way. That is its own, if it does so already."""
    axes = np.array([azimuth, *(azimuth + BESIDE)])
    curves = group.solver.heel([equilibrium] * len(axes), axes, group.trial.walk)
    values = np.nan_to_num(curves.span if group.kind else area_ratio(curves))
    return float(axes[np.argmax(values <= values.min() + _ALIKE * abs(values.min()))])


def _curve(assessor: UnitAssessor, group: Group, equilibrium: Equilibrium, azimuth: float) -> MomentCurve:
    walk, case = group.trial.walk, group.cases[equilibrium.flooding]
    solved = azimuth
    judged = group.solver.heel([equilibrium], np.array([solved]), walk)
    if judged.forks[0]:
        solved = _worse_branch(group, equilibrium, azimuth)
        judged = group.solver.heel([equilibrium], np.array([solved]), walk)
    whole, stations = group.solver.stations(equilibrium, solved, walk)
    first, opening, is_intact = known(float(judged.first[0])), float(whole.opening[0]), case is None
    return MomentCurve(
        azimuth=azimuth % 360,
        flooded=assessor.ship.names_of(case.spaces if case else ()),
        kind=group.kind,
        start=min(float(stations.heel[0]), 0.0) if is_intact else first,
        end=known(float(judged.limit[0])),
        first_intercept=first if walk.has_wind else None,
        second_intercept=known(float(np.fmax(whole.second, judged.second)[0])),
        downflooding_angle=known(float(whole.downflooding[0])),
        downflooding_opening=None if math.isnan(opening) else assessor.points.each[int(opening)].name,
        vanishing_angle=known(float(whole.vanishing[0])),
        trim_held=known(float(whole.trim_away[0])),
        righting_area=known(float(judged.righting_area[0])),
        wind_area=known(float(judged.wind_area[0])),
        area_ratio=float(area_ratio(judged)[0]) if is_intact else None,
        heels=tuple(stations.heel.tolist()),
        pitches=tuple(stations.pitch.tolist()),
        righting=tuple(stations.righting.tolist()),
        wind=tuple(stations.wind.tolist()),
    )


def _of(group: Group, key: str) -> list[Worst]:
    return [each for each in group.worst if each.criterion.key == key]


def _critical_curve(assessor: UnitAssessor, group: Group) -> Iterator[MomentCurve]:
    """That of the area ratio; after damage, that of the tightest criterion among the cases that float."""
    floating = [each for each in group.worst if each.equilibrium and each.equilibrium.fate == "floats"]
    keys = ["area_ratio"] if group.kind is None else [criterion.key for criterion in group.trial.criteria]
    candidates = [
        least(own) for key in keys if (own := [each for each in floating if each.criterion.key == key])
    ]
    if not candidates:
        return
    worst = min(candidates, key=lambda each: (each.is_met, each.tightness))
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
    for criterion, margins in zip(group.trial.criteria, group.grid.min(axis=1), strict=True):
        if criterion is not EQUILIBRIUM and criterion.is_narrowed and (margins < np.inf).all():
            required = least(_of(group, criterion.key)).required
            azimuths = tuple((np.arange(count) * (360 / count)).tolist())
            values = tuple(None if is_lost else known(margin) for margin in margins.tolist())
            yield DirectionMargins(
                group.kind, criterion.key, criterion.title, criterion.unit, required, azimuths, values
            )


def _damages(ship: Ship, group: Group) -> Iterator[DamageOutcome]:
    for number, case in enumerate(group.cases):
        if case is None:
            continue
        own = [each for each in group.worst if each.case is case]
        equilibria = [each for each in group.solver.equilibria if each.flooding == number]
        fate = next((each.fate for each in equilibria if each.fate != "floats"), "floats")
        findings = tuple(
            finding(least([each for each in own if each.criterion is c])) for c in group.trial.criteria
        )
        inclination = max(each.inclination for each in equilibria) if fate == "floats" else None
        passes = all(each.passes for each in findings)
        yield DamageOutcome(
            case.kind,
            case.cause,
            case.clause,
            ship.names_of(case.spaces),
            fate,
            inclination,
            passes,
            findings,
            group.applies,
        )


def describe(
    assessor: UnitAssessor,
    spec: ConditionSpec,
    groups: Sequence[Group],
    azimuths: Sequence[float],
    passes: bool,
) -> UnitCondition:
    """The first of `groups` is the intact unit."""
    ship, loaded, wind, intact = assessor.ship, assessor.loaded, assessor.wind, groups[0]
    is_computed, ratio = assessor.unit.tunnel(spec.name) is None, least(_of(intact, "area_ratio"))
    force, moment = wind.computed(_BEAM)[0], wind.upright_moment(_BEAM)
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
        draught=loaded.draught,
        trim=loaded.trim,
        displacement=loaded.mass,
        kg=loaded.kg,
        gm=_of(intact, "gm")[0].actual,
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
        damages=tuple(each for group in groups for each in _damages(ship, group)),
    )
