"""A unit's tables, and which of its many results come first in them."""

import math
from collections.abc import Iterator, Sequence

from stability.analyses.offshore.cases import KINDS
from stability.analyses.offshore.results import (
    AllowableKg,
    DamageOutcome,
    Finding,
    MomentCurve,
    OffshoreResult,
    OpeningDuty,
    UnitCondition,
)
from stability.reports.document import Column, Number, Row, Table
from stability.reports.results.cells import formatted
from stability.rules.check import Status

_AXIS = Column("axis", "°", 1, key="azimuth")


def standing(result: OffshoreResult, condition: UnitCondition) -> Status:
    """A condition that only lacks data, such as compartments or an approval, has neither passed nor failed."""
    statuses = {check.status for check in result.checks if check.condition == condition.name}
    if condition.passes:
        return "pass"
    return "fail" if "fail" in statuses else "needs_data"


def _slack(finding: Finding) -> tuple[bool, float]:
    """The margin as a share of what is required, so that unlike criteria can be ranked."""
    if finding.margin is None:
        return finding.passes, math.inf if finding.passes else -math.inf
    return finding.passes, finding.margin / (abs(finding.required or 0.0) or 1.0)


def tightest(damage: DamageOutcome) -> Finding:
    return min(damage.findings, key=_slack)


def by_tightness(condition: UnitCondition) -> list[DamageOutcome]:
    return sorted(condition.damages, key=lambda each: (_slack(tightest(each)), -(each.inclination or 0.0)))


def tightest_of_each_kind(condition: UnitCondition, count: int) -> Iterator[DamageOutcome]:
    ranked = by_tightness(condition)
    for kind in KINDS:
        yield from [each for each in ranked if each.kind == kind][:count]


def split_curves(
    condition: UnitCondition, asked: int
) -> tuple[tuple[MomentCurve, ...], tuple[MomentCurve, ...]]:
    """The critical curves, and those that were asked for. A unit that does not float intact has neither."""
    count = len(condition.curves) - (0 if condition.inclination is None else asked)
    return condition.curves[:count], condition.curves[count:]


def axis(azimuth: float | None) -> float | None:
    """None where the direction makes no difference. One that would be shown as 360.0 is 0."""
    return None if azimuth is None else 0.0 if azimuth % 360 >= 359.95 else azimuth % 360


def _status(passes: bool) -> str:
    return "pass" if passes else "fail"


def conditions_table(result: OffshoreResult) -> Table:
    columns = [
        *(
            Column("condition"),
            Column("mode"),
            Column("wind", "m/s"),
            Column("mass", "t", 1, key="displacement"),
        ),
        *(
            Column(each, "m", 3, key=each.lower(), terminal="bare")
            for each in ("draught", "trim", "KG", "GM")
        ),
        *(Column("wind", "kN·m", 1, key="wind_moment"), Column("area ratio", decimals=3, key="area_ratio")),
        *(_AXIS, Column("status")),
    ]
    rows: list[Row] = [
        [
            *(each.name, each.mode, formatted(float(each.wind), "g"), each.displacement),
            *(each.draught, each.trim, each.kg, each.gm, each.wind_moment, each.area_ratio),
            *(axis(each.critical_azimuth), standing(result, each).replace("_", " ")),
        ]
        for each in result.conditions
    ]
    return Table(columns, rows)


def wind_table(condition: UnitCondition) -> Table:
    columns = [Column("part", key="name"), Column("area", "m²", 1), Column("above water", "m", key="above")]
    columns += [Column("Cs", key="cs"), Column("Ch", key="ch"), Column("force", "kN")]
    return Table(columns, [(w.name, w.area, w.height, w.cs, w.ch, w.force) for w in condition.wind_loads])


def curves_table(curves: Sequence[MomentCurve]) -> Table:
    angles = ("1st intercept", "2nd intercept", "downflooding", "vanishes", "trim held")
    columns = [
        _AXIS,
        *(Column(each, "°", terminal="bare") for each in angles),
        Column("area ratio", decimals=3),
    ]
    rows: list[Row] = [
        [
            *(axis(each.azimuth), each.first_intercept, each.second_intercept, each.downflooding_angle),
            *(each.vanishing_angle, each.trim_held, each.area_ratio),
            f"{KINDS[each.kind]}: {', '.join(each.flooded)}" if each.flooded else KINDS[each.kind],
        ]
        for each in curves
    ]
    return Table([*columns, Column("case")], rows)


def damages_table(damages: Sequence[DamageOutcome]) -> Table:
    def row(damage: DamageOutcome) -> Row:
        found = tightest(damage)
        status = _status(damage.passes) if damage.applies else "met" if damage.passes else "not met"
        title = found.title + (f" ({found.unit})" if found.unit else "")
        return [
            *(
                status,
                damage.cause,
                damage.inclination,
                title if damage.fate == "floats" else f"the unit {damage.fate}",
            ),
            *(Number(found.required), Number(found.actual), axis(found.azimuth), list(damage.flooded)),
        ]

    columns = [Column("status"), Column("cause"), Column("at rest", "°"), Column("tightest criterion")]
    columns += [Column("required"), Column("actual"), _AXIS, Column("flooded")]
    return Table(columns, [row(each) for each in damages])


def openings_table(duties: Sequence[OpeningDuty]) -> Table:
    def why(duty: OpeningDuty) -> str:
        case = f"{', '.join(duty.flooded)} flooded" if duty.flooded else "intact"
        return f"{duty.reason} [{duty.clause}]: {duty.condition}, {case}" if duty.reason else ""

    columns = [
        *map(Column, ("status", "opening", "fitted", "must be")),
        Column("least height", "m"),
        Column("why"),
    ]
    return Table(
        columns, [(_status(d.passes), d.name, d.fitted, d.required, d.clearance, why(d)) for d in duties]
    )


def allowable_table(limits: Sequence[AllowableKg]) -> Table:
    def row(limit: AllowableKg) -> Row:
        case = f"{', '.join(limit.flooded)} flooded" if limit.flooded else KINDS[limit.kind]
        kg = Number(None, text="none") if limit.kg is None else limit.kg
        governs = f"{limit.title} [{limit.clause}]: {case}"
        return [limit.condition, limit.draught, kg, limit.actual, axis(limit.azimuth), governs]

    heights = (Column(each, "m", 3, terminal="bare") for each in ("draught", "allowable KG", "own KG"))
    return Table(
        [Column("condition"), *heights, _AXIS, Column("governed by")],
        [row(each) for each in limits],
        "Allowable KG",
    )
