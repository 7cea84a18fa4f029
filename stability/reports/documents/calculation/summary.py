"""The report's cover, and its first section: R, A and the verdict."""

import math
from collections import Counter
from collections.abc import Iterator

from stability.analyses.damage_control.report_data import Dossier, Missing
from stability.analyses.index.results import IndexResult, TrimSetResult
from stability.reports.document import Block, Cell, Gap, Items, Number, Paragraph, Section, Table
from stability.reports.documents.columns import checks_table, columns
from stability.reports.documents.front_matter import provenance
from stability.reports.translate import Words
from stability.rules.check import is_met
from stability.rules.solas.required import WEIGHTS

_OUTCOMES = {"pass": "passes", "fail": "fails", "needs_data": "unproven", "not_applicable": "no_verdict"}


def _verdict(words: Words, index: IndexResult) -> Cell:
    """A failure names its requirements, since the figures beside it may all pass."""
    status = words(f"common.status.{index.verdict}")
    if index.verdict == "not_applicable":
        return Gap(words.join([status, words.engine(index.applicability.reason)], ": "))
    unmet = [words.engine(check.subject) for check in index.checks if not is_met(check)]
    return Gap(words.join([status, *unmet], "; ")) if unmet else status


def _arrangement(dossier: Dossier, words: Words) -> Cell:
    if isinstance(dossier.checks, Missing):
        return Gap(words("common.not_computed", why=words.engine(dossier.checks.why)))
    count = Counter(check.status for check in dossier.checks)
    tally = words("report.tally", passed=count["pass"], failed=count["fail"], open=count["needs_data"])
    return Gap(tally) if count["fail"] or count["needs_data"] else tally


def headlines(dossier: Dossier, words: Words) -> list[tuple[str, Cell]]:
    index = dossier.index
    return [
        (words("report.rule"), words("report.rule_name")),
        (words("report.required"), Number(index.required, 5)),
        (words("report.attained"), Number(index.attained, 5)),
        *((words(f"report.partial.{level}"), Number(index.partial[level], 5)) for level in WEIGHTS),
        (words("report.verdict"), _verdict(words, index)),
        (words("report.checks.title"), _arrangement(dossier, words)),
        *provenance(dossier.fingerprint, words),
    ]


def _partials(words: Words, sets: tuple[TrimSetResult, ...]) -> Table:
    rows: list[list[Cell]] = []
    for each in sets:
        for (level, weight), condition in zip(WEIGHTS.items(), each.conditions, strict=True):
            partial = each.partial[level]
            names = (words.trims(each.name), words.condition(level))
            rows.append(
                [*names, condition.draught, condition.trim, condition.gm, partial, weight, weight * partial]
            )
    heads = columns(words, "trims condition draught trim gm partial weight share")
    return Table(heads, rows, words("report.results.partials"), "partial-indices")


def _by_length(dossier: Dossier, words: Words) -> Table:
    """What the damages of each number of zones could add to A, and what they do add."""
    cases = dossier.index.cases
    rows = list[list[Cell]]()
    weights = {
        c.name: weight / 2 for c, weight in zip(dossier.index.conditions, WEIGHTS.values(), strict=True)
    }
    for count in sorted({len(case.zones) for case in cases}):
        own = [case for case in cases if len(case.zones) == count]
        most = math.fsum(weights[case.condition] * case.p * case.v for case in own)
        lost = math.fsum(case.loss for case in own)
        rows.append([count, len(own), Number(most, 5), most - lost, lost])
    heads = columns(words, "zone_count case_count probability share index_loss")
    return Table(heads, rows, words("report.results.by_length"))


def _notes(dossier: Dossier, words: Words) -> Iterator[Block]:
    scope = dossier.index.applicability
    key = {True: "applies", False: "does_not_apply", None: "may_apply"}[scope.applies]
    text = words(f"report.results.{key}", why=words.engine(scope.reason), clause=scope.clause)
    yield Gap(text) if scope.applies is None else Paragraph(text)
    if both := dossier.index.stepped_decks:
        yield Paragraph(
            words("report.results.stepped", levels=both.levels, lowest=both.lowest, chosen=both.chosen)
        )
    if dossier.warnings:
        yield Section(words("report.results.warnings"), [Items([words.engine(w) for w in dossier.warnings])])


def results(dossier: Dossier, words: Words) -> Section:
    index = dossier.index
    verdict = words(f"report.results.{_OUTCOMES[index.verdict]}", a=index.attained, r=index.required)
    blocks: list[Block] = [
        Paragraph(verdict, "plain" if index.passes else "warning"),
        checks_table(words, index.checks, "requirements", words("report.results.requirements")),
        _partials(words, dossier.trim_sets),
        _by_length(dossier, words),
        *_notes(dossier, words),
    ]
    return Section(words("report.results.title"), blocks)
