"""A loading condition, as text."""

from typing import TYPE_CHECKING

from stability.reports.writers.terminal import decimals_for, facts, heel_words, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.intact.condition_summary import ConditionSummary

_CENTRE = ("x (m)", "y (m)", "z (m)")


def _weights(summary: "ConditionSummary", places: int) -> str:
    rows = [(each.name, number(each.mass, places), *map(number, each.centre)) for each in summary.weights]
    return table(("weight", "mass (t)", *_CENTRE), rows) if rows else ""


def _tanks(summary: "ConditionSummary", places: int) -> str:
    rows = [
        (
            each.name,
            number(each.density),
            number(100 * each.filling, 1),
            *(number(each.volume, places), number(each.mass, places)),
            *map(number, each.centre),
            number(each.free_surface_moment, places),
        )
        for each in summary.tanks
    ]
    header = ("tank", "t/m³", "full (%)", "volume (m³)", "mass (t)", *_CENTRE, "free surface (t m)")
    return table(header, rows) if rows else ""


def _list(summary: "ConditionSummary") -> str:
    if summary.heel is None:
        return "it capsizes or stands on end"
    words = heel_words(summary.heel)
    return f"{words.replace('upright', 'none')}, but it lolls in trim" if summary.lolls_in_trim else words


def condition_text(summary: "ConditionSummary") -> str:
    places = decimals_for(summary.displacement, 2)
    pairs = [
        ("Displacement", f"{summary.displacement:,.{places}f} t"),
        ("Centre of gravity", ", ".join(map(number, summary.cog)) + " m"),
        ("Draught", f"{number(summary.draught)} m"),
        ("Trim", f"{number(summary.trim)} m"),
        ("List", _list(summary)),
        ("Solid GM", f"{number(summary.solid_gm)} m"),
        ("Free surfaces", f"{number(-summary.free_surface_correction)} m"),
        ("Corrected GM", f"{number(summary.gm)} m"),
        ("Longitudinal GM", f"{number(summary.longitudinal_gm)} m"),
    ]
    heading = f'Condition "{summary.name}", intact'
    return paragraphs(f"{heading}\n{facts(pairs)}", _weights(summary, places), _tanks(summary, places))
