"""Hydrostatics, righting curves and single damages, as text."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from stability.reports.text import facts, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.gz import GzCurve
    from stability.analyses.intact import Hydrostatics
    from stability.flooding.curve import CurvePoint

# Field, label, unit and decimals.
HYDROSTATIC_COLUMNS = (
    ("draught", "Draught", "m", 3),
    ("volume", "Volume", "m³", 2),
    ("displacement", "Displacement", "t", 2),
    ("lcb", "LCB", "m", 3),
    ("kb", "KB", "m", 3),
    ("kmt", "KMt", "m", 3),
    ("kml", "KMl", "m", 2),
    ("waterplane_area", "Waterplane", "m²", 2),
    ("lcf", "LCF", "m", 3),
    ("tpc", "TPC", "t/cm", 3),
)


def hydrostatics_text(ship_name: str, rows: Sequence["Hydrostatics"]) -> str:
    heading = f"{ship_name}: hydrostatics at a trim of {rows[0].trim:g} m"
    cells = [[number(getattr(row, key), places) for key, _, _, places in HYDROSTATIC_COLUMNS] for row in rows]
    if len(rows) > 1:
        return paragraphs(heading, table([f"{c[1]} ({c[2]})" for c in HYDROSTATIC_COLUMNS], cells, left=()))
    pairs = zip(HYDROSTATIC_COLUMNS, cells[0], strict=True)
    return paragraphs(heading, facts((label, f"{cell} {unit}") for (_, label, unit, _), cell in pairs))


def curve_table(curve: Sequence["CurvePoint"]) -> str:
    rows = [(f"{p.heel + 0.0:g}", number(p.gz, 4), number(p.draught), number(p.trim)) for p in curve]
    return table(("heel (°)", "GZ (m)", "draught (m)", "trim (m)"), rows, left=())


def flooded_list(permeabilities: Mapping[str, float]) -> str:
    return ", ".join(f"{name} ({share:.3g})" for name, share in permeabilities.items()) or "nothing"


def gz_text(ship_name: str, result: "GzCurve") -> str:
    loading = [
        ("Mass", f"{result.mass:,.2f} t"),
        ("Centre of gravity", ", ".join(number(each) for each in result.cog) + " m"),
        ("Flooded", flooded_list(result.permeabilities)),
    ]
    return paragraphs(f"{ship_name}: GZ at free trim", facts(loading), curve_table(result.curve))
