"""What the 3D page says and marks of one damage. All of it is of the one stage that the page shows."""

from typing import TYPE_CHECKING

from stability.reports.results.cells import flooded_words, heel_words, number, point_words
from stability.reports.results.damage import shown_stage, shown_stage_words

if TYPE_CHECKING:
    from stability.analyses.damage.damage import DamageResult
    from stability.analyses.damage.explanation import OpeningClearance

_MOST_NAMED = 4


def wet_spaces(damage: "DamageResult") -> list[str]:
    """Those open to the sea, and those that are filling. Spaces that fill as one are named "A + B"."""
    stage = damage.stages[shown_stage(damage)]
    filling = " + ".join(["", *stage.water, ""])
    return [name for name in damage.permeabilities if name in stage.flooded or f" + {name} + " in filling]


def height_words(point: "OpeningClearance") -> str:
    return f"{abs(point.clearance):.2f} m {'under' if point.clearance < 0 else 'above'} water"


def under_water_words(damage: "DamageResult") -> str:
    """Of the points that should be dry."""
    under = [
        f"{each.name} ({-each.clearance:.2f} m)"
        for each in damage.openings
        if each.counts and each.clearance < 0
    ]
    rest = f", and {len(under) - _MOST_NAMED} more" if len(under) > _MOST_NAMED else ""
    return f"Under water: {', '.join(under[:_MOST_NAMED])}{rest}." if under else ""


def damage_rows(damage: "DamageResult") -> list[tuple[str, str]]:
    wet = wet_spaces(damage)
    pairs = [
        ("Shown", shown_stage_words(damage)),
        ("Flooded", flooded_words({name: damage.permeabilities[name] for name in wet})),
    ]
    if dry := [name for name in damage.permeabilities if name not in wet]:
        pairs.append(("At other stages", ", ".join(dry)))
    pairs += [("s", f"{damage.s:.4f}"), ("Reason", damage.reason)]
    if damage.heel is not None:
        pairs += [
            ("Heel", heel_words(damage.heel)),
            ("Draught", f"{number(damage.draught)} m"),
            ("Trim", f"{number(damage.trim)} m"),
            ("GZmax", f"{number(damage.gz_max, 4)} m"),
            ("Range", f"{number(damage.range, 2)}°"),
        ]
    if nearest := next((each for each in damage.openings if each.counts), None):
        pairs.append(("Lowest point", f"{nearest.name}, {height_words(nearest)}"))
    points = (("B", damage.buoyancy), ("G", damage.gravity))
    return pairs + [(label, point_words(at)) for label, at in points if at]


def stage_rows(damage: "DamageResult") -> list[tuple[str, ...]]:
    shown = shown_stage(damage)
    return [
        (
            str(place + 1),
            stage.name + " (shown)" * (place == shown),
            "-" if stage.heel is None else heel_words(stage.heel),
            number(stage.s, 4),
            stage.reason if stage.s < 1 else "",
        )
        for place, stage in enumerate(damage.stages)
    ]


def clearance_rows(damage: "DamageResult") -> list[tuple[str, ...]]:
    return [
        (each.name, each.kind, height_words(each), "yes" if each.counts else "no") for each in damage.openings
    ]
