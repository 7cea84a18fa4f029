"""Hydrostatics, righting curves and single damages, as text."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from stability.reports.results.condition_text import condition_text
from stability.reports.writers.terminal import decimals_for, facts, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.intact.gz import GzCurve
    from stability.analyses.intact.hydrostatics import Hydrostatics
    from stability.analyses.intact.levers import SideCurve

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
_SMALL = 10.0  # m³; below it, two decimals give under four figures


def _hydrostatic_decimals(rows: Sequence["Hydrostatics"]) -> dict[str, int]:
    """More for a model or a boat. Lengths go by the hull's size, since any of them may be near zero."""
    volume = max(row.volume for row in rows)
    if volume >= _SMALL or max(row.waterplane_area for row in rows) >= 100:
        return {key: places for key, _, _, places in HYDROSTATIC_COLUMNS}
    return {
        key: decimals_for(
            abs(volume) ** (1 / 3) if unit == "m" else max(getattr(r, key) for r in rows), places
        )
        for key, _, unit, places in HYDROSTATIC_COLUMNS
    }


def hydrostatics_text(ship_name: str, rows: Sequence["Hydrostatics"]) -> str:
    heading = f"{ship_name}: hydrostatics at a trim of {rows[0].trim:g} m"
    decimals = _hydrostatic_decimals(rows)
    cells = [[number(getattr(row, key), places) for key, places in decimals.items()] for row in rows]
    if len(rows) > 1:
        return paragraphs(heading, table([f"{c[1]} ({c[2]})" for c in HYDROSTATIC_COLUMNS], cells, left=()))
    pairs = zip(HYDROSTATIC_COLUMNS, cells[0], strict=True)
    return paragraphs(heading, facts((label, f"{cell} {unit}") for (_, label, unit, _), cell in pairs))


def side_words(curve: "SideCurve") -> str:
    if curve.listed_to is None:
        return f"to {curve.side}"
    if curve.is_away_from_list:
        return f"to {curve.side}, away from the list to {curve.listed_to}"
    return f"to {curve.side}, the side of the list"


def curve_table(curve: "SideCurve", places: int = 3) -> str:
    rows = [
        (f"{p.heel:g}", number(p.gz, places + 1), number(p.draught, places), number(p.trim, places))
        for p in curve.points
    ]
    heading = f"Heeled {side_words(curve)}. A positive GZ rights the ship."
    return f"{heading}\n" + table(("heel (°)", "GZ (m)", "draught (m)", "trim (m)"), rows, left=())


def flooded_list(permeabilities: Mapping[str, float]) -> str:
    return ", ".join(f"{name} ({share:.3g})" for name, share in permeabilities.items()) or "nothing"


def gz_text(ship_name: str, result: "GzCurve", curves: Sequence["SideCurve"]) -> str:
    places = decimals_for(result.mass ** (1 / 3), 3)
    loading = [
        ("Mass", f"{result.mass:,.{decimals_for(result.mass, 2)}f} t"),
        ("Centre of gravity", ", ".join(number(each, places) for each in result.cog) + " m"),
        ("Flooded", flooded_list(result.permeabilities)),
    ]
    intact = condition_text(result.condition) if result.condition else ""
    tables = (curve_table(curve, places) for curve in curves)
    return paragraphs(f"{ship_name}: GZ at free trim", facts(loading), *tables, intact)
