"""The tables of an offshore unit's text. Each is empty where it has no rows."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from stability.analyses.offshore.cases import KINDS
from stability.reports.results.offshore.choosing import standing, tightest
from stability.reports.writers.terminal import number, table

if TYPE_CHECKING:
    from stability.analyses.offshore.results import (
        AllowableKg,
        DamageOutcome,
        MomentCurve,
        OffshoreResult,
        OpeningDuty,
        WindLoad,
    )
    from stability.rules.check import Check


def _table(header: str, rows: Iterable[Sequence[str]], *left: int) -> str:
    return table(header.split("|"), listed, left) if (listed := list(rows)) else ""


def _axis(azimuth: float | None) -> str:
    return number(None if azimuth is None else round(azimuth, 1) % 360, 1)


def _status(passes: bool) -> str:
    return "pass" if passes else "fail"


def _standing(damage: "DamageOutcome") -> str:
    if damage.applies:
        return _status(damage.passes)
    return "met" if damage.passes else "not met"


def conditions(result: "OffshoreResult") -> str:
    rows = (
        (
            *(each.name, each.mode, f"{each.wind:g}", number(each.displacement, 1)),
            *map(number, (each.draught, each.trim, each.kg, each.gm)),
            *(number(each.wind_moment, 1), number(each.area_ratio), _axis(each.critical_azimuth)),
            standing(result, each).replace("_", " "),
        )
        for each in result.conditions
    )
    header = "condition|mode|wind (m/s)|mass (t)|draught|trim|KG|GM|wind (kN·m)|area ratio|axis (°)|status"
    return _table(header, rows, 0, 1)


def checks(listed: Sequence["Check"]) -> str:
    rows = ((c.status, c.clause, *map(number, (c.required, c.actual, c.margin)), c.subject) for c in listed)
    return _table("status|paragraph|required|actual|margin|subject", rows, 0, 1, 5)


def information(listed: Sequence["Check"]) -> str:
    rows = ((c.clause, *map(number, (c.required, c.actual, c.margin)), c.subject) for c in listed)
    return _table("paragraph|limit|actual|margin|subject", rows, 0, 4)


def wind(loads: Sequence["WindLoad"]) -> str:
    rows = (
        (
            each.name,
            number(each.area, 1),
            *(number(x, 2) for x in (each.height, each.cs, each.ch, each.force)),
        )
        for each in loads
    )
    return _table("part|area (m²)|above water (m)|Cs|Ch|force (kN)", rows, 0)


def curves(listed: Sequence["MomentCurve"]) -> str:
    def row(curve: "MomentCurve") -> tuple[str, ...]:
        angles = (
            curve.first_intercept,
            curve.second_intercept,
            curve.downflooding_angle,
            curve.vanishing_angle,
            curve.trim_held,
        )
        case = ", ".join(curve.flooded)
        return (
            _axis(curve.azimuth),
            *(number(angle, 2) for angle in angles),
            number(curve.area_ratio),
            f"{KINDS[curve.kind]}: {case}" if case else KINDS[curve.kind],
        )

    header = "axis (°)|1st intercept|2nd intercept|downflooding|vanishes|trim held|area ratio|case"
    return _table(header, map(row, listed), 7)


def damages(listed: Sequence["DamageOutcome"]) -> str:
    def row(damage: "DamageOutcome") -> tuple[str, ...]:
        found = tightest(damage)
        title = found.title + (f" ({found.unit})" if found.unit else "")
        return (
            *(_standing(damage), damage.cause, number(damage.inclination, 2)),
            title if damage.fate == "floats" else f"the unit {damage.fate}",
            *(number(found.required, 2), number(found.actual, 2), _axis(found.azimuth)),
            ", ".join(damage.flooded),
        )

    header = "status|cause|at rest (°)|tightest criterion|required|actual|axis (°)|flooded"
    return _table(header, map(row, listed), 0, 1, 3, 7)


def openings(listed: Sequence["OpeningDuty"]) -> str:
    def why(duty: "OpeningDuty") -> str:
        case = f"{', '.join(duty.flooded)} flooded" if duty.flooded else "intact"
        return f"{duty.reason} [{duty.clause}]: {duty.condition}, {case}" if duty.reason else ""

    rows = (
        (_status(each.passes), each.name, each.fitted, each.required, number(each.clearance, 2), why(each))
        for each in listed
    )
    return _table("status|opening|fitted|must be|least height (m)|why", rows, 0, 1, 2, 3, 5)


def allowable(limits: Sequence["AllowableKg"]) -> str:
    def row(limit: "AllowableKg") -> tuple[str, ...]:
        case = f"{', '.join(limit.flooded)} flooded" if limit.flooded else KINDS[limit.kind]
        return (
            *(limit.condition, number(limit.draught), "none" if limit.kg is None else number(limit.kg)),
            *(number(limit.actual), _axis(limit.azimuth), f"{limit.title} [{limit.clause}]: {case}"),
        )

    return _table("condition|draught|allowable KG|own KG|axis (°)|governed by", map(row, limits), 0, 5)
