"""The limiting curve, as text."""

from typing import TYPE_CHECKING

from stability.reports.results.index import applies, checks_table
from stability.reports.writers.terminal import facts, number, paragraphs, table
from stability.rules.solas.required import WEIGHTS

if TYPE_CHECKING:
    from stability.analyses.limits.curve import LimitsResult


VERDICTS = {
    "pass": "PASS",
    "fail": "FAIL",
    "needs_data": "NOT SHOWN to comply",
    "not_applicable": "NO VERDICT",
}


def _sets(result: "LimitsResult") -> str:
    rows = [
        (
            each.name,
            level + (" (held)" if level in result.held else ""),
            *(number(value) for value in (given.draught, given.trim, given.kg)),
            *(number(limit[level] if limit else None) for limit in (each.kg, each.gm)),
            each.governed_by.get(level, ""),
        )
        for each in result.trim_sets
        for level, given in zip(WEIGHTS, each.conditions, strict=True)
    ]
    header = (
        "trims",
        "condition",
        "draught (m)",
        "trim (m)",
        "file's KG",
        "greatest KG",
        "least GM",
        "governed by",
    )
    return table(header, rows, left=(0, 1, 7))


def _curve(result: "LimitsResult") -> str:
    rows = [(number(point.draught), number(point.gm), number(point.kg)) for point in result.curve]
    heading = "Limiting curve" + (", the envelope over the trims" if len(result.trim_sets) > 1 else "")
    return (
        f"{heading}\n{table(('draught (m)', 'least GM (m)', 'greatest KG (m)'), rows, left=())}"
        if rows
        else ""
    )


def limits_text(ship_name: str, result: "LimitsResult") -> str:
    rises = [each.rise for each in result.trim_sets if each.rise is not None]
    if result.gm is None:
        room = "none: no KG meets the rule. Change the layout" + (", or hold less" if result.held else "")
    else:
        room = (
            f"every KG may rise by {min(rises):.3f} m"
            if min(rises) >= 0
            else f"a KG must fall by {-min(rises):.3f} m"
        )
    verdict = [
        ("Limit", room),
        ("Governed by", result.governs),
        ("The file's KGs", f"{VERDICTS[result.verdict]} [C 2.3.2]"),
        ("Rule applies", applies(result.applicability)),
    ]
    return paragraphs(
        f"{ship_name}: limiting GM and KG for damage",
        _sets(result),
        _curve(result),
        checks_table(result.checks) if result.checks else "",
        facts(verdict),
    )
