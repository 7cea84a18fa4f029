"""Plots of curves and hydrostatics."""

import math
import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stability.analyses.damage import DamageResult
from stability.analyses.gz import GzCurve
from stability.analyses.intact import Hydrostatics
from stability.flooding.curve import CurvePoint
from stability.reports.figures import BLUE, GREY, ORANGE
from stability.reports.stability_text import HYDROSTATIC_COLUMNS, flooded_list


def _curve_axes(heading: str, detail: str, curve: Sequence[CurvePoint], marker: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(8, 4.8))
    axes = figure.subplots()
    points = sorted(curve, key=lambda point: point.heel)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(
        [p.heel for p in points], [p.gz for p in points], color=BLUE, marker=marker, markersize=3, label="GZ"
    )
    axes.set(xlabel="Heel (°), positive to starboard", ylabel="GZ (m), positive turning the ship to port")
    axes.set_title("\n".join(textwrap.fill(line, 110) for line in detail.splitlines()), fontsize=9)
    axes.grid()
    if points and points[0].heel < 0 and points[-1].heel <= 0:  # A curve to port reads the usual way up.
        axes.invert_xaxis()
        axes.invert_yaxis()
    figure.suptitle(heading, fontweight="bold")
    return figure, axes


def gz_plot(ship_name: str, result: GzCurve) -> Figure:
    detail = f"{result.mass:,.0f} t, KG {result.cog[2]:.3f} m. Flooded: {flooded_list(result.permeabilities)}"
    return _curve_axes(f"{ship_name}: GZ at free trim", detail, result.curve, "o")[0]


def damage_plot(ship_name: str, result: DamageResult) -> Figure:
    heading = f"{ship_name}, {result.condition}: s = {result.s:.3f}"
    figure, axes = _curve_axes(
        heading, f"Flooded: {flooded_list(result.permeabilities)}\n{result.reason}", result.curve, ""
    )
    if not result.curve:
        axes.text(
            0.5, 0.6, "The ship does not float, so it has no curve.", ha="center", transform=axes.transAxes
        )
    elif result.heel is not None and result.range is not None and result.gz_max is not None:
        side = math.copysign(1, result.heel if abs(result.heel) > 0.005 else result.curve[-1].heel)
        span = (result.heel, result.heel + side * result.range)
        axes.axvspan(
            *span,
            color=BLUE,
            alpha=0.12,
            linewidth=0,
            label=f"Range {result.range:.1f}°, until {result.range_end}",
        )
        axes.plot(span, [side * result.gz_max] * 2, "--", color=ORANGE, label=f"GZmax {result.gz_max:.3f} m")
        axes.plot([result.heel], [0], "o", color=ORANGE, label=f"At rest, {round(result.heel, 1) + 0.0}°")
        axes.legend()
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
