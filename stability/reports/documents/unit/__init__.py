"""The stability report of an offshore unit."""

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.reports.document import Document, Table, named_tables
from stability.reports.documents.front_matter import cover, first_sheet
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
    headlines = summary.headlines(dossier, words)
    figures = first_sheet(
        [(words("unit.unit"), dossier.ship.name), *headlines], dossier.result.warnings, words
    )
    report = Document(
        "unit-report", words("unit.title"), sections, cover(headlines, "unit.no_approval", words)
    )
    return report, [figures, *named_tables(sections), *listings.tables(dossier, words)]
