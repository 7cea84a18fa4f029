"""The limiting GM and KG against draught."""

from collections.abc import Iterator
from itertools import cycle
from typing import TYPE_CHECKING

from stability.reports.document import Block, Column, Facts, Paragraph, Row, Table
from stability.reports.drawing.figures import BLUE, GREY, ORANGE, new_figure
from stability.reports.results.cells import DRAUGHT, TRIM
from stability.reports.results.checks import requirements
from stability.reports.results.display import Display
from stability.reports.results.index import applies
from stability.rules.solas.required import WEIGHTS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stability.analyses.limits.curve import LimitsResult
    from stability.reports.translate import Words

_VERDICTS = {
    "pass": "PASS",
    "fail": "FAIL",
    "needs_data": "NOT SHOWN to comply",
    "not_applicable": "NO VERDICT",
}


def _sets(result: "LimitsResult") -> Table:
    levers = (
        Column(heading, "m", 3, terminal="bare") for heading in ("file's KG", "greatest KG", "least GM")
    )
    columns = [Column("trims"), Column("condition"), DRAUGHT, TRIM, *levers, Column("governed by")]
    rows: list[Row] = [
        [
            *(
                each.name,
                level + (" (held)" if level in result.held else ""),
                given.draught,
                given.trim,
                given.kg,
            ),
            *(limit[level] if limit else None for limit in (each.kg, each.gm)),
            each.governed_by.get(level, ""),
        ]
        for each in result.trim_sets
        for level, given in zip(WEIGHTS, each.conditions, strict=True)
    ]
    return Table(columns, rows)


def curve_table(result: "LimitsResult") -> Table:
    columns = [
        DRAUGHT,
        Column("least GM", "m", 3, key="least_gm"),
        Column("greatest KG", "m", 3, key="most_kg"),
    ]
    caption = "Limiting curve" + (", the envelope over the trims" if len(result.trim_sets) > 1 else "")
    return Table(columns, [(point.draught, point.gm, point.kg) for point in result.curve], caption)


def _room(result: "LimitsResult") -> str:
    if result.gm is None:
        return "none: no KG meets the rule. Change the layout" + (", or hold less" if result.held else "")
    rise = min(each.rise for each in result.trim_sets if each.rise is not None)
    return f"every KG may rise by {rise:.3f} m" if rise >= 0 else f"a KG must fall by {-rise:.3f} m"


def draw_limits(figure: "Figure", result: "LimitsResult", words: "Words", each_set: bool = False) -> "Figure":
    """GM and KG side by side. With `each_set`, the limits of every set of trims stand beside their envelope."""
    given = result.trim_sets[0].conditions
    at = [each.draught for each in given]
    draughts = [point.draught for point in result.curve]
    for axes, key, title in zip(figure.subplots(1, 2), ("gm", "kg"), ("least_gm", "most_kg"), strict=True):
        values = [getattr(point, key) for point in result.curve]
        axes.plot(draughts, values, color=BLUE, linewidth=2, label=words("report.limits.limit"))
        for each, marker in zip(result.trim_sets if each_set else (), cycle("^vs<>")):
            style = ":" if key == "gm" else ""  # Only GM is straight between the draughts.
            limits = [getattr(each, key)[level] for level in WEIGHTS]
            axes.plot(at, limits, style + marker, color=GREY, fillstyle="none", label=each.name)
        axes.plot(
            at, [getattr(each, key) for each in given], "o", color=ORANGE, label=words("report.limits.used")
        )
        axes.margins(y=0.15)
        bottom, top = axes.get_ylim()
        edge = top if key == "gm" else bottom
        axes.fill_between(
            draughts, values, edge, color=BLUE, alpha=0.12, lw=0, label=words("report.limits.allowed")
        )
        axes.set_xlabel(f"{words('report.column.draught')} (m)")
        axes.set(ylabel=f"{words(f'report.column.{title}')} (m)", ylim=(bottom, top))
        axes.grid()
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6, frameon=False
    )
    return figure


class LimitsDisplay(Display["LimitsResult"]):
    def content(self) -> Iterator[Block]:
        result = self.result
        yield Paragraph(f"{self.ship.name}: limiting GM and KG for damage")
        yield _sets(result)
        yield curve_table(result)
        yield requirements(result.checks)
        verdict = [
            ("Limit", _room(result)),
            ("Governed by", result.governs),
            ("The file's KGs", f"{_VERDICTS[result.verdict]} [C 2.3.2]"),
            ("Rule applies", applies(result.applicability)),
        ]
        yield Facts(verdict)

    def plot(self) -> "Figure":
        from stability.reports.translate import Words

        figure = new_figure(
            10, 4.8, f"{self.ship.name}: limits for damage, governed by {self.result.governs}"
        )
        if not self.result.curve:
            figure.text(0.5, 0.5, "No KG meets the rule.", ha="center")
            return figure
        return draw_limits(figure, self.result, Words(), each_set=len(self.result.trim_sets) > 1)
