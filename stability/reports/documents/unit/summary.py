"""The cover of a unit's report, its verdict, and its method."""

from collections import Counter

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.offshore.results import OffshoreResult, UnitCondition
from stability.reports.document import Block, Cell, Facts, Gap, Items, Paragraph, Section, Table
from stability.reports.documents.calculation.summary import signatures
from stability.reports.documents.columns import checks_table
from stability.reports.documents.unit.columns import axis, columns
from stability.reports.results.offshore.choosing import standing
from stability.reports.translate import Words
from stability.rules.modu.stability import SEMI_SUBMERSIBLE
from stability.version import VERSION


def _verdict(result: OffshoreResult, words: Words) -> str:
    count = Counter(check.status for check in result.checks)
    key = "complies" if result.passes else "fails" if count["fail"] else "unproven"
    return words(f"unit.results.{key}", failed=count["fail"], open=count["needs_data"])


def _headlines(dossier: UnitDossier, words: Words) -> list[tuple[str, Cell]]:
    result, verdict = dossier.result, _verdict(dossier.result, words)
    return [
        (words("report.rule"), words("unit.rule_name")),
        (words("unit.unit_type"), words.term("unit.type", result.type)),
        (words("unit.verdict"), verdict if result.passes else Gap(verdict)),
        (words("report.program"), f"Floodline {VERSION}"),
        (words("report.hash"), dossier.fingerprint.whole),
    ]


def figures(dossier: UnitDossier, words: Words) -> Table:
    """The workbook's first sheet."""
    rows = [(words("unit.unit"), dossier.ship.name), *_headlines(dossier, words)]
    rows += [(words("report.warning"), words.engine(warning)) for warning in dossier.result.warnings]
    return Table(columns(words, "item value"), rows, name="summary")


def cover(dossier: UnitDossier, words: Words) -> list[Block]:
    return [
        Facts(_headlines(dossier, words)),
        Paragraph(words("unit.no_approval"), "note"),
        signatures(words),
    ]


def _condition(words: Words, result: OffshoreResult, each: UnitCondition) -> list[Cell]:
    outcome = words(f"common.status.{(key := standing(result, each))}")
    return [
        *(each.name, words.term("unit.mode", each.mode), float(each.wind), each.displacement),
        *(each.draught, each.trim, each.kg, each.gm, each.wind_moment, each.area_ratio),
        axis(each.critical_azimuth),
        outcome if key == "pass" else Gap(outcome),
    ]


def results(dossier: UnitDossier, words: Words) -> Section:
    result = dossier.result
    keys = "condition mode wind displacement draught trim kg gm wind_moment area_ratio azimuth status"
    rows = [_condition(words, result, each) for each in result.conditions]
    blocks: list[Block] = [
        Paragraph(_verdict(result, words), "plain" if result.passes else "warning"),
        Table(columns(words, keys), rows, words("unit.results.conditions"), "conditions"),
        Paragraph(words("unit.results.note"), "note"),
        Paragraph(words("unit.axes"), "note"),
    ]
    if unmet := [each for key in ("fail", "needs_data") for each in result.checks if each.status == key]:
        is_wide = len(words.languages) > 1
        blocks.append(Section(words("unit.results.unmet"), [checks_table(words, unmet)], is_wide))
    if result.warnings:
        listed = Items([words.engine(each) for each in result.warnings])
        blocks.append(Section(words("report.results.warnings"), [listed]))
    return Section(words("report.results.title"), blocks)


def _readings(dossier: UnitDossier) -> list[str]:
    spec = dossier.unit.spec
    keys = ["trim", "fork", "list", "tolerance", "dry", "controls", "stores", "spreading"]
    keys.append("storm_required" if spec.damage.in_storm else "storm")
    if spec.type != SEMI_SUBMERSIBLE:
        return [*keys, "side", *(["barge"] if spec.type == "barge" else [])]
    return [
        *keys,
        "vanishing",
        "further",
        "exposed",
        "pontoons",
        "long_pontoons" if spec.damage.long_pontoons else "pontoon_bulkheads",
    ]


def method(dossier: UnitDossier, words: Words) -> Section:
    tolerance = dossier.unit.spec.list_tolerance
    readings = Items([words(f"unit.reading.{key}", angle=tolerance) for key in _readings(dossier)], True)
    blocks: list[Block] = [
        Paragraph(words(f"unit.method.{key}", count=dossier.result.curves))
        for key in ("curves", "search", "wind")
    ]
    blocks.append(
        Section(words("report.method.readings"), [Paragraph(words("unit.method.readings")), readings])
    )
    blocks.append(Section(words("unit.method.unchecked_title"), [Paragraph(words("unit.method.unchecked"))]))
    return Section(words("report.method.title"), blocks)
