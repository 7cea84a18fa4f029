"""The cover of a unit's report, its verdict, and its method."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.offshore.results import OffshoreResult
from stability.reports.document import Block, Cell, Gap, Items, Paragraph, Section, value_of
from stability.reports.documents.columns import checks_table, status_cell, worded
from stability.reports.documents.front_matter import provenance
from stability.reports.results.offshore.tables import conditions_table
from stability.reports.translate import Words
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


def _verdict(result: OffshoreResult, words: Words) -> str:
    count = Counter(check.status for check in result.checks)
    key = "complies" if result.passes else "fails" if count["fail"] else "unproven"
    return words(f"unit.results.{key}", failed=count["fail"], open=count["needs_data"])


def headlines(dossier: UnitDossier, words: Words) -> list[tuple[str, Cell]]:
    result = dossier.result
    verdict = _verdict(dossier.result, words)
    return [
        (words("report.rule"), words("unit.rule_name")),
        (words("unit.unit_type"), words.term("unit.type", result.type)),
        (words("unit.verdict"), verdict if result.passes else Gap(verdict)),
        *provenance(dossier.fingerprint, words),
    ]


def results(dossier: UnitDossier, words: Words) -> Section:
    result = dossier.result
    say: dict[str, Callable[[Any], Cell]] = {
        "mode": partial(words.term, "unit.mode"),
        "wind": value_of,
        "status": partial(status_cell, words),
    }
    blocks: list[Block] = [
        Paragraph(_verdict(result, words), "plain" if result.passes else "warning"),
        worded(words, conditions_table(result), words("unit.results.conditions"), "conditions", **say),
        words.note("unit.results.note"),
        words.note("unit.axes"),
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
    pontoons = "long_pontoons" if spec.damage.long_pontoons else "pontoon_bulkheads"
    return [*keys, "vanishing", "further", "exposed", "pontoons", pontoons]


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
