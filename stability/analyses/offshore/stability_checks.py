"""The verdicts on one condition's stability."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stability.analyses.assessment.any_axis import Group, UnitAssessor, upright_sea
from stability.analyses.assessment.critical_axis import NOISE
from stability.analyses.assessment.worst import Worst, known, tightest
from stability.analyses.offshore.cases import FOR_INFORMATION
from stability.analyses.offshore.results import Finding
from stability.message import NOTHING, Message, joined
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.sections.unit import Unit
from stability.rule_sets.offshore import EQUILIBRIUM, GM
from stability.rules.check import Check, Requirement
from stability.rules.modu import stability as rule
from stability.rules.modu import wind

_NO_LIST = 0.05  # degrees
_MEANINGS = {
    "gm": "unit.all_axes",
    "equilibrium": "unit.inclination",
    "intercepts": "unit.between",
    "controls": "unit.own_reading",
}
_REMEDIES = {
    "gm": "unit.lower_for_gm",
    "watertight": "unit.make_watertight",
    "weathertight": "unit.make_weathertight",
    **dict.fromkeys(("controls", "emergency_power", "ballast_control"), "unit.raise"),
}


def least(worsts: Sequence[Worst]) -> Worst:
    return tightest(worsts, NOISE)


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


def _asked(group: Group, name: str, key: str, clause: str, topic: Message) -> Requirement:
    subject = Message(f"unit.of_{group.rules.key}", any=name, text=topic)
    return Requirement(f"{group.rules.key}_{key}", clause, subject, condition=name)


def _details(group: Group, worsts: Sequence[Worst], point: CriticalPoint | None) -> Iterator[Message]:
    worst = least(worsts)
    key = worst.criterion.key
    if group.kind:
        yield Message("unit.flooded", name=", ".join(group.condition.ship.names_of(worst.damage.spaces)))
    if worst.equilibrium and worst.equilibrium.fate != "floats":
        yield Message(f"unit.{worst.equilibrium.fate}")
    elif math.isnan(worst.actual):
        yield Message("unit.blown_over")
    if worst.azimuth is not None:
        yield Message("unit.axis", n=round(worst.azimuth, 1) % 360)
    if point:
        yield point.label
    if group.kind and (failing := {each.damage for each in worsts if not each.is_met}):
        yield Message("unit.failing", n=len(failing), n2=len(group.damages))
    if key in _MEANINGS and math.isfinite(worst.actual):
        yield Message(_MEANINGS[key])
    elif key == "range" and point is None and math.isfinite(worst.actual):
        yield Message("unit.to_second" if group.walk.wind else "unit.to_vanishing")


def _remedy(unit: Unit, group: Group, worst: Worst, point: CriticalPoint | None) -> Message:
    key = worst.criterion.key
    # A chain locker floods through an opening that is only weathertight.
    is_locker = point is not None and point.into in unit.chain_lockers
    if key in _REMEDIES and math.isfinite(worst.actual):
        return Message(_REMEDIES["watertight" if is_locker and key == "weathertight" else key])
    remedy = Message("unit.subdivide" if group.kind else "unit.lower")
    if point is None:
        return remedy
    return joined(" ", remedy, Message("unit.or_raise_locker" if is_locker else "unit.or_raise"))


def _check(assessor: UnitAssessor, unit: Unit, name: str, group: Group, worsts: Sequence[Worst]) -> Check:
    worst = least(worsts)
    criterion = worst.criterion
    asked = _asked(group, name, criterion.key, criterion.clause, criterion.title)
    is_of_openings = criterion.key in ("watertight", "weathertight")
    if is_of_openings and worst.is_met and "openings" not in assessor.ship.spec.model_fields_set:
        return asked.needs_data("openings")
    if worst.margin == math.inf:
        return asked.not_applicable(Message("unit.no_opening"))
    number = _opening(group, worst)
    point = None if number is None else assessor.points.each[number]
    detail = joined("; ", *_details(group, worsts, point))
    check = worst.check(
        asked._replace(at=point.at if point else None), detail, _remedy(unit, group, worst, point)
    )
    return replace(check, required=None, margin=None) if criterion is EQUILIBRIUM else check


def _for_information(check: Check) -> Check:
    """Its figures stay, but it has no verdict."""
    outcome = Message(f"unit.would_{check.status}") if check.status in ("pass", "fail") else NOTHING
    detail = joined("; ", FOR_INFORMATION, outcome, check.detail)
    return replace(check, status="not_applicable", detail=detail, remedy=NOTHING, is_informative=True)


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
            whose = (
                Message("data.stated", key="unit.list_tolerance")
                if is_stated
                else Message("unit.own_tolerance")
            )
            detail = joined("; ", Message("unit.from_list"), Message("unit.no_list_limit"), whose)
            asked = _asked(intact, name, "list", rule.POSITIVE_MOMENT_CLAUSE, Message("unit.list"))
            yield asked.at_most(most, angle, detail, Message("unit.bring_upright"))


def _tunnel_check(unit: Unit, name: str, groups: Sequence[Group]) -> Iterator[Check]:
    """Beyond its last heel, a table is only a guess."""
    if (tunnel := unit.tunnel(name)) is None:
        return
    curves = [group.samples.curves for group in groups if group.samples and group.walk.wind]
    heels = [np.nan_to_num(np.fmax(each.limit, each.first)).max() for each in curves]
    if (needed := max(heels, default=0.0)) > tunnel.heels[-1]:
        asked = Requirement(
            "wind_tunnel", wind.TUNNEL_CLAUSE, Message("unit.tunnel", name=name), condition=name
        )
        detail = Message("unit.tunnel_ends", last=tunnel.heels[-1], needed=needed)
        yield asked.needs_data(detail=detail, remedy=Message("unit.add_heels"))


def stability_checks(
    assessor: UnitAssessor, unit: Unit, name: str, groups: Sequence[Group]
) -> Iterator[Check]:
    """One for each criterion, at its worst over the cases and the directions. The intact group is first."""
    for group in groups:
        for key in dict.fromkeys(each.criterion.key for each in group.worst):
            check = _check(assessor, unit, name, group, group.of(key))
            yield check if group.rules.is_required else _for_information(check)
    yield from _list_check(unit, name, groups[0])
    yield from _tunnel_check(unit, name, [each for each in groups if each.rules.is_required])
