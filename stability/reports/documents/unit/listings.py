"""The tables that only the workbook has whole: those of every condition together."""

from collections.abc import Iterator

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.intact.condition_summary import ConditionSummary
from stability.analyses.offshore.results import DamageOutcome, Finding, UnitCondition
from stability.reports.document import Cell, Table
from stability.reports.documents.unit.columns import axis, columns, kind, names, status
from stability.reports.translate import Words

Row = list[Cell]

WEIGHTS = "name mass x y z"
TANKS = "name density filling volume mass x y z free_surface"
WIND = "name area above cs ch force"
DAMAGES = "flooded kind cause clause at_rest criterion unit required actual margin azimuth status"


def weight_rows(summary: ConditionSummary) -> list[Row]:
    return [[each.name, float(each.mass), *map(float, each.centre)] for each in summary.weights]


def tank_rows(summary: ConditionSummary) -> list[Row]:
    return [
        [t.name, t.density, 100 * t.filling, t.volume, t.mass, *t.centre, float(t.free_surface_moment)]
        for t in summary.tanks
    ]


def wind_rows(condition: UnitCondition) -> list[Row]:
    return [
        [each.name, each.area, each.height, each.cs, each.ch, each.force] for each in condition.wind_loads
    ]


def damage_row(words: Words, damage: DamageOutcome, found: Finding) -> Row:
    return [
        *(names(damage.flooded), kind(words, damage.kind), words.engine(damage.cause), damage.clause),
        damage.inclination if damage.fate == "floats" else words.engine(f"the unit {damage.fate}"),
        *(words.engine(found.title), found.unit, found.required, found.actual, found.margin),
        axis(found.azimuth),
        status(words, found.passes)
        if damage.applies
        else words(f"unit.damages.{'met' if found.passes else 'unmet'}"),
    ]


def _damages(words: Words, condition: UnitCondition) -> Iterator[Row]:
    return (damage_row(words, each, found) for each in condition.damages for found in each.findings)


def _curves(words: Words, condition: UnitCondition) -> Iterator[Row]:
    for curve in condition.curves:
        for point in zip(curve.heels, curve.pitches, curve.righting, curve.wind, strict=True):
            yield [kind(words, curve.kind), names(curve.flooded), axis(curve.azimuth), *point]


def _margins(words: Words, condition: UnitCondition) -> Iterator[Row]:
    for each in condition.directions:
        for azimuth, margin in zip(each.azimuths, each.margins, strict=True):
            yield [kind(words, each.kind), words.engine(each.title), each.unit, azimuth, margin]


def tables(dossier: UnitDossier, words: Words) -> Iterator[Table]:
    conditions, summaries = dossier.result.conditions, dossier.summaries
    curves, margins = (
        "kind flooded azimuth heel pitch righting wind_moment",
        "kind criterion unit azimuth margin",
    )
    for name, keys, parts in (
        ("weights", WEIGHTS, map(weight_rows, summaries)),
        ("tanks", TANKS, map(tank_rows, summaries)),
        ("wind", WIND, map(wind_rows, conditions)),
        ("damages", DAMAGES, (_damages(words, each) for each in conditions)),
        ("curves", curves, (_curves(words, each) for each in conditions)),
        ("margins", margins, (_margins(words, each) for each in conditions)),
    ):
        rows = [[each.name, *row] for each, own in zip(conditions, parts, strict=True) for row in own]
        yield Table(columns(words, f"condition {keys}"), rows, name=name)
