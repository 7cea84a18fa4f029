"""The tables that only the workbook has whole: those of every condition together."""

from collections.abc import Iterable, Iterator

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.offshore.cases import KINDS
from stability.analyses.offshore.results import DamageOutcome, Finding, UnitCondition
from stability.message import Message
from stability.reports.document import Cell, Column, Row, Table
from stability.reports.documents.columns import columns, status_cell, worded
from stability.reports.results.intact import tanks_table, weights_table
from stability.reports.results.offshore.tables import axis, wind_table
from stability.reports.translate import Words

DAMAGES = "flooded kind cause clause at_rest criterion unit required actual margin azimuth status"


def status(words: Words, passes: bool) -> Cell:
    return status_cell(words, "pass" if passes else "fail")


def kind(words: Words, key: str | None) -> str:
    return words.engine(KINDS[key])


def names(flooded: Iterable[str]) -> str | None:
    return ", ".join(flooded) or None


def damage_row(words: Words, damage: DamageOutcome, found: Finding) -> Row:
    return [
        *(names(damage.flooded), kind(words, damage.kind), words.engine(damage.cause), damage.clause),
        damage.inclination if damage.fate == "floats" else words.engine(Message(f"unit.{damage.fate}")),
        *(words.engine(found.title), found.unit, found.required, found.actual, found.margin),
        axis(found.azimuth),
        status(words, found.passes)
        if damage.applies
        else words(f"unit.damages.{'met' if found.passes else 'unmet'}"),
    ]


def _damages(words: Words, condition: UnitCondition) -> Table:
    rows = [damage_row(words, each, found) for each in condition.damages for found in each.findings]
    return Table(columns(words, DAMAGES), rows)


def _curves(words: Words, condition: UnitCondition) -> Table:
    rows = [
        (kind(words, curve.kind), names(curve.flooded), axis(curve.azimuth), *point)
        for curve in condition.curves
        for point in zip(curve.heels, curve.pitches, curve.righting, curve.wind, strict=True)
    ]
    return Table(columns(words, "kind flooded azimuth heel pitch righting wind_moment"), rows)


def _margins(words: Words, condition: UnitCondition) -> Table:
    rows = [
        (kind(words, each.kind), words.engine(each.title), each.unit, *point)
        for each in condition.directions
        for point in zip(each.azimuths, each.margins, strict=True)
    ]
    return Table(columns(words, "kind criterion unit azimuth margin"), rows)


def tables(dossier: UnitDossier, words: Words) -> Iterator[Table]:
    conditions = dossier.result.conditions
    for name, parts in (
        ("weights", [weights_table(each) for each in dossier.summaries]),
        ("tanks", [tanks_table(each) for each in dossier.summaries]),
        ("wind", [wind_table(each) for each in conditions]),
        ("damages", [_damages(words, each) for each in conditions]),
        ("curves", [_curves(words, each) for each in conditions]),
        ("margins", [_margins(words, each) for each in conditions]),
    ):
        heads = [Column("condition"), *parts[0].columns]
        rows = [[each.name, *row] for each, own in zip(conditions, parts, strict=True) for row in own.rows]
        yield worded(words, Table(heads, rows), "", name)
