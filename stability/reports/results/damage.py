"""One damage, as text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from stability.reports.results.intact import curve_table, flooded_list
from stability.reports.results.stage_words import other_stage_words, shown_stage_words
from stability.reports.writers.terminal import facts, hanging, heel_words, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.damage.damage import DamageResult
    from stability.analyses.intact.levers import SideCurve


def _sided(heel: float | None) -> str:
    if heel is None or round(heel, 2) == 0:
        return number(heel, 2)
    return f"{abs(heel):.2f} {'S' if heel > 0 else 'P'}"


def _summary(result: "DamageResult") -> str:
    shares = result.permeabilities
    pairs = [("Flooded", flooded_list({name: shares[name] for name in shares if name in result.flooded}))]
    if result.cut:
        pairs.append(("Cut", ", ".join(result.cut)))
    if result.reached:
        pairs.append(("Spreads to", flooded_list({name: shares[name] for name in result.reached})))
    if lost := result.lost_contents:
        pairs.append(("Contents lost", ", ".join(f"{name} ({mass:,.1f} t)" for name, mass in lost.items())))
    if result.timber_lost:
        pairs.append(("Timber", "lost over the damaged zones [C 2.3.2.3-12]"))
    pairs += [("s [C 2.3.2.3-1]", f"{result.s:.4f}"), ("Reason", result.reason), ("Working", result.working)]
    if len(result.stages) > 1:
        pairs.append(("Shown", f"{shown_stage_words(result)}. {other_stage_words(result)}"))
    if result.heel is not None:
        pairs += [
            ("Final heel", heel_words(result.heel)),
            ("Draught", f"{number(result.draught)} m"),
            ("Trim", f"{number(result.trim)} m"),
            ("GM", f"{number(result.gm)} m"),
            ("GZmax", f"{number(result.gz_max, 4)} m"),
            ("Range", f"{number(result.range, 2)}°, until {result.range_end}"),
        ]
    return facts(pairs)


def _cross_flooding(result: "DamageResult") -> str:
    rows = [
        (
            ", ".join(each.devices),
            ", ".join(each.into),
            number(each.water, 1),
            number(each.effective_section, 4),
            number(each.first_head),
            number(each.last_head),
            number(each.time, 1),
            "instant" if each.is_instant else "",
        )
        for each in result.cross_flooding
    ]
    header = ("through", "into", "W (m³)", "S*F (m²)", "H0 (m)", "hf (m)", "done at (s)", "")
    return f"Cross-flooding\n{table(header, rows, left=(0, 1, 7))}" if rows else ""


def _stages(result: "DamageResult") -> str:
    if len(result.stages) < 2:
        return ""
    rows = [
        (
            str(count),
            number(each.time, 0),
            number(sum(each.water.values()) if each.water else None, 1),
            *(_sided(each.heel), number(each.draught), number(each.trim)),
            *(number(each.gz_max, 4), number(each.range, 2), number(each.s, 4)),
        )
        for count, each in enumerate(result.stages, 1)
    ]
    header = (
        "stage",
        "time (s)",
        "filling (m³)",
        "heel (°)",
        "draught (m)",
        "trim (m)",
        "GZmax (m)",
        "range (°)",
        "s",
    )
    words = [
        hanging(f"{count:>5}  ", f"{each.name}: {each.working}" + (f"; {each.reason}" if each.s < 1 else ""))
        for count, each in enumerate(result.stages, 1)
    ]
    return "\n".join(["Stages: the least s counts", table(header, rows, left=()), "", *words])


def _openings(result: "DamageResult") -> str:
    rows = [
        (
            each.name,
            each.kind,
            number(each.clearance),
            _sided(each.immersion_angle),
            "yes" if each.counts else "no",
        )
        for each in result.openings
    ]
    header = ("opening", "kind", "above water (m)", "goes under at (°)", "counts")
    return table(header, rows, left=(0, 1, 4)) if rows else ""


def damage_text(
    ship_name: str, result: "DamageResult", curves: Sequence["SideCurve"], every_heel: bool
) -> str:
    shown = [
        curve._replace(points=tuple(point for point in curve.points if every_heel or point.heel % 5 == 0))
        for curve in curves
    ]
    return paragraphs(
        f'{ship_name}: damage in condition "{result.condition}"',
        _summary(result),
        _cross_flooding(result),
        _stages(result),
        _openings(result),
        *map(curve_table, shown),
    )
