"""What a unit's assessment starts from: its particulars, spaces, loadings and wind."""

from collections.abc import Iterator

from stability.analyses.damage_control.unit_report_data import UnitDossier
from stability.analyses.intact.condition_summary import ConditionSummary
from stability.analyses.offshore.results import UnitCondition
from stability.reports.document import Block, Cell, Facts, Gap, Number, Paragraph, Picture, Section, Table
from stability.reports.documents.calculation.inputs import connections_table, geometry_notes, space_cells
from stability.reports.documents.columns import columns, worded
from stability.reports.drawing.figures import render
from stability.reports.results.intact import tanks_table, weights_table
from stability.reports.results.offshore.plots import windage_plot
from stability.reports.results.offshore.tables import wind_table
from stability.reports.translate import Words
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


def _dimensions(dossier: UnitDossier, words: Words) -> Iterator[list[Cell]]:
    ship = dossier.ship
    unit = dossier.unit
    spec = dossier.unit.spec
    (aft, fore), (starboard, port), (_, top) = ship.hull.solid.bounds
    yield [words("unit.inputs.service"), spec.service and words(f"unit.inputs.{spec.service}"), ""]
    is_semi = spec.type == SEMI_SUBMERSIBLE
    for key, value in (
        ("unit.inputs.length", fore - aft),
        ("unit.inputs.breadth", port - starboard),
        ("report.ship.top", top),
        ("report.ship.aft_perpendicular", ship.perpendiculars[0]),
        ("report.ship.forward_perpendicular", ship.perpendiculars[1]),
        ("unit.inputs.resistance_z", unit.resistance_z),
        ("unit.inputs.mooring_z", unit.mooring_z),
        ("unit.inputs.band_above", spec.damage.band_above if is_semi else None),
        ("unit.inputs.band_below", spec.damage.band_below if is_semi else None),
    ):
        if value is not None:
            yield [words(key), float(value), "m"]
    yield [words("report.ship.volume"), Number(ship.hull.solid.volume, 1), "m³"]
    yield [words("report.ship.density"), ship.water_density, "t/m³"]


def _particulars(dossier: UnitDossier, words: Words) -> Section:
    ship = dossier.ship
    draughts = [each.draught for each in dossier.result.conditions]
    blocks: list[Block] = [
        Table(columns(words, "item value unit"), list(_dimensions(dossier, words)), name="particulars"),
        words.note("report.ship.axes"),
        *geometry_notes(ship, dossier.fingerprint.files, words),
        Picture(render(lambda: windage_plot(ship, draughts), "svg")[0], words("unit.inputs.drawing")),
    ]
    return Section(words("report.ship.title"), blocks)


def _spaces(dossier: UnitDossier, words: Words) -> Section:
    rows: list[list[Cell]] = [
        [*space_cells(words, space), *(end(dossier.permeabilities[space.name]) for end in (min, max))]
        for space in dossier.ship.compartments
    ]
    heads = columns(words, "name use x_from x_to y_from y_to z_from z_to volume x y z least_mu most_mu")
    blocks: list[Block] = [
        words.note("unit.inputs.spaces_note"),
        Table(heads, rows, name="compartments"),
    ]
    blocks += [table] if (table := connections_table(dossier.ship, words)).rows else []
    return Section(
        words("report.spaces.title"), blocks if rows else [Gap(words("unit.inputs.no_spaces"))], bool(rows)
    )


def _loading(words: Words, summary: ConditionSummary) -> Section:
    facts = [
        (words("report.column.displacement"), f"{summary.displacement:,.1f} t"),
        ("G (x, y, z)", ", ".join(f"{each:z.3f}" for each in summary.cog) + " m"),
        *((words(f"report.column.{key}"), f"{getattr(summary, key):z.3f} m") for key in ("draught", "trim")),
        (words("unit.loading.solid_gm"), f"{summary.solid_gm:z.3f} m"),
        (words("unit.loading.correction"), f"{-summary.free_surface_correction:z.3f} m"),
        *(
            (words(f"unit.loading.{key}"), f"{getattr(summary, key):z.3f} m")
            for key in ("gm", "longitudinal_gm")
        ),
    ]
    listed = {"weights": weights_table(summary), "tanks": tanks_table(summary)}
    tables = [
        worded(words, table, words(f"unit.loading.{name}")) for name, table in listed.items() if table.rows
    ]
    return Section(summary.name, [Facts(facts), *tables])


def _wind(words: Words, each: UnitCondition) -> Block:
    figures = {"name": each.name, "speed": each.wind, "force": each.wind_force, "moment": each.wind_moment}
    if each.wind_force is None:
        return Paragraph(words("unit.wind.tunnel", **figures))
    return worded(words, wind_table(each), words("unit.wind.total", **figures))


def sections(dossier: UnitDossier, words: Words) -> list[Section]:
    loadings = [_loading(words, each) for each in dossier.summaries]
    notes = ["unit.wind.note", *(["unit.inputs.cosine"] if dossier.unit.spec.cosine else [])]
    winds = [_wind(words, each) for each in dossier.result.conditions]
    return [
        _particulars(dossier, words),
        _spaces(dossier, words),
        Section(words("unit.loading.title"), [words.note("unit.loading.note"), *loadings]),
        Section(words("unit.wind.title"), [*(Paragraph(words(key)) for key in notes), *winds]),
    ]
