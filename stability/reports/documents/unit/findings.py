"""What a unit's assessment found: checks, curves, damages, openings and the allowable KG."""

from functools import partial

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.offshore.results import AllowableKg, OffshoreResult, OpeningDuty, UnitCondition
from stability.model.outfit.critical_points import CriticalPoint
from stability.reports.document import Block, Gap, Paragraph, Picture, Row, Section, Table
from stability.reports.documents.columns import checks_table, columns
from stability.reports.documents.unit.listings import DAMAGES, damage_row, kind, names, status
from stability.reports.drawing.figures import render
from stability.reports.results.offshore.cards import Card, allowable_card, alone, kind_cards
from stability.reports.results.offshore.tables import axis, by_tightness, tightest
from stability.reports.translate import Words


def _picture(card: Card) -> Picture:
    return Picture(render(partial(alone, card), "svg")[0])


def _curves(dossier: UnitDossier, words: Words) -> Section:
    blocks: list[Block] = [words.note(key) for key in ("unit.curves.note", "unit.axes")]
    for each in dossier.result.conditions:
        blocks.append(Section(each.name, [*map(_picture, kind_cards(words, dossier.ship, each))]))
    return Section(words("unit.curves.title"), blocks)


def _allowable_row(words: Words, limit: AllowableKg) -> Row:
    return [
        *(
            limit.condition,
            limit.draught,
            Gap(words("unit.allowable.none")) if limit.kg is None else limit.kg,
        ),
        *(limit.actual, words.engine(limit.title), limit.clause, kind(words, limit.kind)),
        *(axis(limit.azimuth), names(limit.flooded)),
    ]


def _allowable(result: OffshoreResult, words: Words) -> Section:
    heads = columns(words, "condition draught allowable_kg kg criterion clause kind azimuth flooded")
    blocks: list[Block] = [
        Paragraph(words("unit.allowable.note")),
        Table(heads, [_allowable_row(words, each) for each in result.allowable_kg], name="allowable-kg"),
        _picture(partial(allowable_card, words, result.allowable_kg)),
    ]
    return Section(words("unit.allowable.title"), blocks)


def _damages(words: Words, condition: UnitCondition) -> Section:
    rows = [damage_row(words, each, tightest(each)) for each in by_tightness(condition)]
    table = Table(columns(words, DAMAGES), rows, condition.name)
    notes = [] if all(each.applies for each in condition.damages) else [words.note("unit.damages.storm")]
    return Section(condition.name, [*notes, table if rows else Gap(words("unit.damages.none"))])


def _opening_row(words: Words, opening: CriticalPoint, duty: OpeningDuty) -> Row:
    group = "common.opening" if opening.tightness else "unit.point"
    tightness = [words.term(group, each.replace(" ", "_")) for each in (duty.fitted, duty.required)]
    cause: Row = [words.engine(duty.reason) or None, duty.condition, names(duty.flooded), axis(duty.azimuth)]
    return [
        duty.name,
        *opening.at,
        *tightness,
        status(words, duty.passes),
        duty.clearance,
        duty.clause,
        *cause,
    ]


def _openings(dossier: UnitDossier, words: Words) -> list[Block]:
    pairs = zip(dossier.openings, dossier.result.openings, strict=True)
    if not (rows := [_opening_row(words, *pair) for pair in pairs]):
        return [Gap(words("unit.openings.none"))]
    heads = columns(words, "name x y z fitted must_be status above clause notes condition flooded azimuth")
    return [words.note("unit.openings.note"), Table(heads, rows, name="openings")]


def sections(dossier: UnitDossier, words: Words) -> list[Section]:
    result = dossier.result
    checks: list[Block] = [
        words.note("report.checks.note"),
        checks_table(words, result.checks, "checks"),
    ]
    damages = [_damages(words, each) for each in result.conditions]
    return [
        _curves(dossier, words),
        _allowable(result, words),
        Section(words("unit.checks.title"), checks, is_landscape=True),
        Section(words("unit.openings.title"), _openings(dossier, words), is_landscape=True),
        Section(words("unit.damages.title"), [words.note("unit.damages.note"), *damages], True),
    ]
