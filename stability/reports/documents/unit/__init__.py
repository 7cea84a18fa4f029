"""The stability report of an offshore unit."""

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.reports.document import Document, Table, walk
from stability.reports.documents.unit import findings, inputs, listings, summary
from stability.reports.translate import Words


def unit_report(dossier: UnitDossier, words: Words) -> tuple[Document, list[Table]]:
    """The report, and the tables for the workbook."""
    sections = [
        summary.results(dossier, words),
        *inputs.sections(dossier, words),
        summary.method(dossier, words),
        *findings.sections(dossier, words),
    ]
    named = [block for block in walk(sections) if isinstance(block, Table) and block.name]
    report = Document("unit-report", words("unit.title"), sections, summary.cover(dossier, words))
    return report, [summary.figures(dossier, words), *named, *listings.tables(dossier, words)]
