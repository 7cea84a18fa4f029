"""One damage, as text."""

from typing import TYPE_CHECKING

from stability.reports.stability_text import curve_table, flooded_list
from stability.reports.text import facts, number, paragraphs

if TYPE_CHECKING:
    from stability.analyses.damage import DamageResult


def heel_words(heel: float) -> str:
    if abs(heel) < 0.005:
        return "upright"
    return f"{abs(heel):.2f}° to {'starboard' if heel > 0 else 'port'}"


def damage_text(ship_name: str, result: "DamageResult", every_heel: bool) -> str:
    pairs = [
        ("Flooded", flooded_list(result.permeabilities)),
        ("s [2.3.2.3]", f"{result.s:.4f}"),
        ("Reason", result.reason),
    ]
    if result.heel is not None:
        pairs += [
            ("Heel", heel_words(result.heel)),
            ("Draught", f"{number(result.draught)} m"),
            ("Trim", f"{number(result.trim)} m"),
            ("GM", f"{number(result.gm)} m"),
            ("GZmax", f"{number(result.gz_max, 4)} m"),
            ("Range", f"{number(result.range, 2)}°"),
        ]
    shown = [point for point in result.curve if every_heel or point.heel % 5 == 0]
    heading = f'{ship_name}: damage in condition "{result.condition}"'
    return paragraphs(heading, facts(pairs), curve_table(shown) if shown else "")
