"""Plots of curves and hydrostatics."""

import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stability.analyses.damage.damage import DamageResult
from stability.analyses.intact.gz import GzCurve
from stability.analyses.intact.hydrostatics import Hydrostatics
from stability.analyses.intact.levers import SideCurve
from stability.reports.drawing.figures import BLUE, GREY, ORANGE
from stability.reports.results.intact import HYDROSTATIC_COLUMNS, flooded_list, side_words
from stability.reports.results.stage_words import other_stage_words, shown_stage_words
from stability.reports.writers.terminal import heel_words


def _curve_axes(heading: str, detail: str, curves: Sequence[SideCurve], marker: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(8, 4.8))
    axes = figure.subplots()
    axes.axhline(0, color=GREY, linewidth=0.8)
    for place, curve in enumerate(curves):
        axes.plot(
            [point.heel for point in curve.points],
            [point.gz for point in curve.points],
            color=GREY if curve.is_away_from_list else BLUE,
            linestyle="--" if place or curve.is_away_from_list else "-",
            marker=marker,
            markersize=3,
            label=f"Heeled {side_words(curve)}",
        )
    xlabel = f"Heel to {curves[0].side} (°)" if len(curves) == 1 else "Heel (°)"
    axes.set(xlabel=xlabel, ylabel="GZ (m), positive where it rights the ship")
    axes.set_title("\n".join(textwrap.fill(line, 110) for line in detail.splitlines()), fontsize=9)
    axes.grid()
    figure.suptitle(heading, fontweight="bold")
    return figure, axes


def gz_plot(ship_name: str, result: GzCurve, curves: Sequence[SideCurve]) -> Figure:
    detail = f"{result.mass:,.0f} t, KG {result.cog[2]:.3f} m. Flooded: {flooded_list(result.permeabilities)}"
    figure, axes = _curve_axes(f"{ship_name}: GZ at free trim", detail, curves, "o")
    axes.legend()
    return figure


def _mark_range(axes: Axes, result: DamageResult) -> None:
    if result.heel is None or result.range is None or result.gz_max is None:
        return
    span = (abs(result.heel), abs(result.heel) + result.range)
    words = f"Range {result.range:.1f}°, until {result.range_end}"
    axes.axvspan(*span, color=BLUE, alpha=0.12, linewidth=0, label=words)
    axes.plot(span, [result.gz_max] * 2, "--", color=ORANGE, label=f"GZmax {result.gz_max:.3f} m")
    axes.plot(span[:1], [0], "o", color=ORANGE, label=f"At rest, {heel_words(result.heel)}")


def damage_plot(ship_name: str, result: DamageResult, curves: Sequence[SideCurve]) -> Figure:
    heading = f"{ship_name}, {result.condition}: s = {result.s:.3f}"
    stage = f"The curve is of {shown_stage_words(result)}. {other_stage_words(result)}"
    detail = f"Flooded: {flooded_list(result.permeabilities)}\n{result.reason}\n{stage}"
    figure, axes = _curve_axes(heading, detail, curves, "")
    if curves:
        _mark_range(axes, result)
        axes.legend()
    else:
        axes.text(
            0.5, 0.6, "The ship does not float, so it has no curve.", ha="center", transform=axes.transAxes
        )
    return figure


def hydrostatics_plot(ship_name: str, rows: Sequence[Hydrostatics]) -> Figure:
    figure = Figure(figsize=(11, 6.5))
    grid = figure.subplots(2, 4, sharey=True)
    columns = [column for column in HYDROSTATIC_COLUMNS if column[0] not in ("draught", "volume")]
    for axes, (key, label, unit, places) in zip(grid.flat, columns, strict=True):
        values = [round(getattr(row, key), places + 2) for row in rows]
        axes.plot(values, [row.draught for row in rows], color=BLUE, marker="o", markersize=3)
        axes.set_xlabel(f"{label} ({unit})")
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(axis="x", nbins=5)
        axes.grid()
    figure.supylabel("Draught (m)", fontsize=9)
    figure.suptitle(f"{ship_name}: hydrostatics at a trim of {rows[0].trim:g} m", fontweight="bold")
    return figure
