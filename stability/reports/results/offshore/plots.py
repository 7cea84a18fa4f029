"""A unit's moments against heel, its allowable KG against draught, and what the wind meets."""

from collections.abc import Iterable, Sequence
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hullgeom.solid import Y, Z
from stability.analyses.offshore.results import AllowableKg, MomentCurve
from stability.model.ship import Ship
from stability.reports.drawing.figures import BLUE, GREY, ORANGE, patch_of
from stability.reports.drawing.palette import ALARM, HULL, INK, SEA
from stability.reports.plans.outlines import Outlines
from stability.reports.plans.unit_shapes import windage_seen
from stability.reports.translate import Words

_COLOURS = (BLUE, "#009e73", "#7a3e9d", "#8a6d00")


def _frame(axes: Axes, words: Words) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel=f"{words('unit.plot.heel')} (°)", ylabel=f"{words('unit.plot.moment')} (kN·m)")
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:z,.10g}")
    axes.grid()


def _shade(axes: Axes, words: Words, curve: MomentCurve, start: float, end: float) -> None:
    """The areas of an intact curve, or the range of a damaged one."""
    if curve.area_ratio is None:
        label = words("unit.plot.range", start=start, end=end)
        axes.axvspan(start, end, color=BLUE, alpha=0.12, linewidth=0, label=label)
        return
    heels = np.unique(np.clip(curve.heels, start, end))
    label = words("unit.plot.areas", end=end, ratio=curve.area_ratio)
    righting, wind = (np.interp(heels, curve.heels, each) for each in (curve.righting, curve.wind))
    axes.fill_between(heels, righting, color=BLUE, alpha=0.18, linewidth=0, label=label)
    axes.fill_between(heels, wind, facecolor="none", edgecolor=ORANGE, hatch="////", linewidth=0)


def _mark(axes: Axes, words: Words, curve: MomentCurve) -> None:
    for key, marker in (("first_intercept", "o"), ("second_intercept", "s"), ("trim_held", "x")):
        if (angle := getattr(curve, key)) is not None:
            moment = np.interp(angle, curve.heels, curve.righting)
            label = words(f"unit.plot.{key}", angle=angle)
            axes.plot([angle], [moment], marker, color="black", markersize=6, fillstyle="none", label=label)
    if (angle := curve.downflooding_angle) is not None:
        label = words("unit.plot.downflooding_angle", angle=angle)
        axes.axvline(angle, color=ALARM, linestyle="--", linewidth=1, label=label)


def draw_moments(axes: Axes, words: Words, curve: MomentCurve) -> None:
    _frame(axes, words)
    axes.plot(curve.heels, curve.righting, color=BLUE, label=words("unit.plot.righting"))
    if any(curve.wind):
        axes.plot(curve.heels, curve.wind, color=ORANGE, label=words("unit.plot.wind"))
    start = curve.heels[0] if curve.start is None else curve.start
    if curve.end is not None and curve.end > start:
        _shade(axes, words, curve, start, curve.end)
    _mark(axes, words, curve)
    axes.set_xlim(left=min(0.0, *curve.heels))


def draw_several(axes: Axes, words: Words, curves: Sequence[MomentCurve]) -> None:
    """Each axis has a colour. Its wind moment is dashed."""
    _frame(axes, words)
    for curve, colour in zip(curves, colormaps["viridis"](np.linspace(0, 0.9, len(curves))), strict=True):
        axes.plot(curve.heels, curve.righting, color=colour, label=f"{curve.azimuth:g}°")
        axes.plot(curve.heels, curve.wind, "--", color=colour, linewidth=0.8)
    axes.plot([], [], "--", color=GREY, linewidth=0.8, label=words("unit.plot.wind"))


def _draw_further(axes: Axes, words: Words, further: Sequence[AllowableKg]) -> None:
    """A line breaks where no KG passes."""
    for name, colour in zip(dict.fromkeys(each.condition for each in further), cycle(_COLOURS)):
        own = sorted((each for each in further if each.condition == name), key=lambda each: each.draught)
        draughts, kgs = np.array([(each.draught, each.kg) for each in own], dtype=float).T
        axes.plot(draughts, kgs, ".-", color=colour, label=words("unit.plot.further", name=name))


def _draw_own(axes: Axes, words: Words, own: Sequence[AllowableKg]) -> None:
    """The conditions differ in their wind and their tanks, so no line joins their limits."""
    draughts, actual, limits = np.array([(c.draught, c.actual, c.kg) for c in own], dtype=float).T
    axes.plot([draughts, draughts], [actual, limits], ":", color=GREY, linewidth=0.8)
    axes.plot(draughts, limits, "_", color="black", markersize=14, mew=2, label=words("unit.plot.limit"))
    axes.plot(draughts, actual, "o", color=ORANGE, label=words("unit.plot.own"))
    for draught, kg, limit, each in zip(draughts, actual, limits, own, strict=True):
        colour = "black" if kg <= limit + 1e-3 else ALARM
        axes.annotate(
            each.condition, (draught, kg), (6, -3), textcoords="offset points", size=7, color=colour
        )


def draw_allowable(axes: Axes, words: Words, limits: Sequence[AllowableKg]) -> None:
    _draw_further(axes, words, [each for each in limits if each.actual is None])
    _draw_own(axes, words, [each for each in limits if each.actual is not None])
    for place, draught in enumerate({each.draught for each in limits if each.kg is None}):
        label = None if place else words("unit.allowable.none")
        axes.axvline(draught, color=ALARM, linestyle="--", linewidth=1, label=label)
    axes.set(xlabel=f"{words('report.column.draught')} (m)", ylabel="KG (m)")
    axes.margins(0.15)
    axes.grid()


def windage_plot(ship: Ship, draughts: Iterable[float]) -> Figure:
    figure = Figure(figsize=(8, 4.2))
    outlines = Outlines(ship)
    for axes, axis, upright in zip(figure.subplots(1, 2), (Y, Z), "zy", strict=True):
        axes.add_patch(
            patch_of(outlines.silhouette(None, axis), facecolor=HULL, edgecolor=INK, linewidth=0.8)
        )
        for part in windage_seen(ship, axis):
            if part.outline.is_empty:
                axes.plot(*part.at, "+", color=ORANGE, markersize=8)
            else:
                axes.add_patch(
                    patch_of(part.outline, facecolor=(ORANGE, 0.15), edgecolor=ORANGE, linewidth=0.6)
                )
        axes.set(xlabel="x (m)", ylabel=f"{upright} (m)", aspect="equal")
        axes.autoscale_view()
    for draught in draughts:
        figure.axes[0].axhline(draught, color=SEA, linewidth=0.7, linestyle="-.")
    return figure
