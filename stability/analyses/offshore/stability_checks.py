"""The verdicts on one condition's stability."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stability.analyses.assessment.any_axis import Group, UnitAssessor, upright_sea
from stability.analyses.assessment.critical_axis import NOISE
from stability.analyses.assessment.worst import Worst, known
from stability.analyses.offshore.cases import FOR_INFORMATION, KINDS
from stability.analyses.offshore.results import Finding
from stability.model.sections.unit import Unit
from stability.rule_sets.offshore import EQUILIBRIUM, GM
from stability.rules.check import Check, Requirement, at_most, needs_data, not_applicable
from stability.rules.modu import stability as rule
from stability.rules.modu import wind

_NO_LIST = 0.05  # degrees
_LOWER_G = "Lower G, or lessen the free surfaces or the windage."
_MEANINGS = {
    "gm": "the least over all axes",
    "equilibrium": "the figure is its greatest inclination",
    "intercepts": "the figure is the heel from the first to the second",
    "controls": "counting these with the openings is Floodline's own reading",
}
_REMEDIES = {
    "gm": "Lower G, or lessen the free surfaces.",
    "watertight": "Raise the opening, or make it watertight.",
    "weathertight": "Raise the opening, or make it weathertight.",
    **dict.fromkeys(("controls", "emergency_power", "ballast_control"), "Raise it."),
}


def least(worsts: Sequence[Worst]) -> Worst:
    """Of one criterion. On a tie, the first."""
    lowest = min(worsts, key=lambda each: each.margin)
    return next(
        each for each in worsts if each.margin <= lowest.margin + NOISE and each.is_met == lowest.is_met
    )


def finding(worst: Worst) -> Finding:
    criterion = worst.criterion
    has_limit = worst.criterion is not EQUILIBRIUM
    required, margin = (worst.required, known(worst.margin)) if has_limit else (None, None)
    actual = known(worst.actual)
    return Finding(
        criterion.key, criterion.title, criterion.unit, worst.is_met, required, actual, margin, worst.azimuth
    )


def _opening(group: Group, worst: Worst) -> int | None:
    """The one that gives this criterion its value."""
    if group.samples is None or worst.sample is None or not math.isfinite(worst.actual):
        return None
    curves = group.samples.curves
    sample = worst.sample
    key = worst.criterion.key
    if (among := worst.criterion.points) is not None:
        return int(np.argmin(np.where(among, curves.clearances[sample], np.inf)))
    is_ended = key in ("range", "moment_ratio") or (
        key == "area_ratio" and curves.limit[sample] == curves.downflooding[sample]
    )
    return int(curves.opening[sample]) if is_ended and not math.isnan(curves.opening[sample]) else None


def _check(assessor: UnitAssessor, unit: Unit, subject: str, group: Group, worsts: Sequence[Worst]) -> Check:
    ship = assessor.ship
    worst = least(worsts)
    criterion = worst.criterion
    number = _opening(group, worst)
    subject = f"{subject}: {criterion.title}"
    is_of_openings = criterion.key in ("watertight", "weathertight")
    if is_of_openings and worst.is_met and "openings" not in ship.spec.model_fields_set:
        return needs_data(criterion.clause, subject, "openings")
    if worst.margin == math.inf:
        return not_applicable(criterion.clause, subject, "no such opening counts")
    details = [f"{', '.join(ship.names_of(worst.damage.spaces))} flooded"] if group.kind else []
    if worst.equilibrium and worst.equilibrium.fate != "floats":
        details.append(f"the unit {worst.equilibrium.fate}")
    elif math.isnan(worst.actual):
        details.append("the wind capsizes the unit")
    if worst.azimuth is not None:
        details.append(f"axis at {round(worst.azimuth, 1) % 360:.1f}°")
    if number is not None:
        details.append(assessor.points.each[number].label)
    if group.kind and (failing := {each.damage for each in worsts if not each.is_met}):
        details.append(f"{len(failing)} of {len(group.damages)} cases fail")
    if criterion.key in _MEANINGS and math.isfinite(worst.actual):
        details.append(_MEANINGS[criterion.key])
    elif criterion.key == "range" and number is None and math.isfinite(worst.actual):
        details.append("to the second intercept" if group.walk.wind else "to the vanishing angle")
    remedy = _REMEDIES.get(criterion.key, _LOWER_G) if math.isfinite(worst.actual) else _LOWER_G
    if group.kind and remedy is _LOWER_G:
        remedy = "Subdivide these spaces, or lower G."
    if number is not None and criterion.key not in _REMEDIES:
        remedy += " Raising the opening, or making it weathertight, may also do."
    if number is not None and assessor.points.each[number].into in unit.chain_lockers:
        remedy = remedy.replace("weathertight", "watertight")
    at = None if number is None else assessor.points.each[number].at
    check = worst.check(Requirement(criterion.key, criterion.clause, subject, at), "; ".join(details), remedy)  # type: ignore[arg-type]
    return replace(check, required=None, margin=None) if criterion is EQUILIBRIUM else check


def _for_information(check: Check) -> Check:
    """Its figures stay, but it has no verdict."""
    outcome = {"pass": "it would be met", "fail": "it would not be met"}.get(check.status)
    detail = "; ".join(filter(None, (FOR_INFORMATION, outcome, check.detail)))
    return replace(check, status="not_applicable", detail=detail, remedy="")


def _list_check(unit: Unit, name: str, intact: Group) -> Iterator[Check]:
    """Between upright and a list the righting moment is negative. A loll is for GM to report."""
    if not all(each.is_met for each in intact.of(GM.key)):
        return
    upright = upright_sea(intact.condition).up
    most = unit.spec.list_tolerance
    is_stated = "list_tolerance" in unit.spec.model_fields_set
    for equilibrium in intact.floating[:1]:
        if (angle := math.degrees(2 * math.asin(math.dist(equilibrium.up, upright) / 2))) > min(
            _NO_LIST, most
        ):
            whose = "as unit.list_tolerance states" if is_stated else "this tolerance is Floodline's own"
            detail = f"the righting moment is positive only from there; Part P has no limit on list; {whose}"
            remedy = "Move weights or ballast to bring it upright."
            subject = f"{name}, {KINDS[None]}: list in still water"
            yield at_most(rule.POSITIVE_MOMENT_CLAUSE, subject, most, angle, detail, remedy)


def _tunnel_check(unit: Unit, name: str, groups: Sequence[Group]) -> Iterator[Check]:
    """Beyond its last heel, a table is only a guess."""
    if (tunnel := unit.tunnel(name)) is None:
        return
    curves = [group.samples.curves for group in groups if group.samples and group.walk.wind]
    heels = [np.nan_to_num(np.fmax(each.limit, each.first)).max() for each in curves]
    if (needed := max(heels, default=0.0)) > tunnel.heels[-1]:
        detail = f"the table ends at {tunnel.heels[-1]:g}°, and its last moment was used up to {needed:.1f}°"
        yield needs_data(
            wind.TUNNEL_CLAUSE, f"{name}: wind-tunnel moments", "heels to unit.wind_tunnel", detail
        )


def stability_checks(
    assessor: UnitAssessor, unit: Unit, name: str, groups: Sequence[Group]
) -> Iterator[Check]:
    """One for each criterion, at its worst over the cases and the directions. The intact group is first."""
    for group in groups:
        for key in dict.fromkeys(each.criterion.key for each in group.worst):
            check = _check(assessor, unit, f"{name}, {KINDS[group.kind]}", group, group.of(key))
            yield check if group.rules.is_required else _for_information(check)
    yield from _list_check(unit, name, groups[0])
    yield from _tunnel_check(unit, name, [each for each in groups if each.rules.is_required])
