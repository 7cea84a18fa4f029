"""Righting and wind moments against heel."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from stability.analyses.offshore.results import MomentCurve
from stability.reports.drawing.figures import BLUE, GREY, ORANGE
from stability.reports.translate import Words

RED = "#b3261e"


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
            moment, label = (
                np.interp(angle, curve.heels, curve.righting),
                words(f"unit.plot.{key}", angle=angle),
            )
            axes.plot([angle], [moment], marker, color="black", markersize=6, fillstyle="none", label=label)
    if (angle := curve.downflooding_angle) is not None:
        label = words("unit.plot.downflooding_angle", angle=angle)
        axes.axvline(angle, color=RED, linestyle="--", linewidth=1, label=label)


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
    from matplotlib import colormaps

    _frame(axes, words)
    for curve, colour in zip(curves, colormaps["viridis"](np.linspace(0, 0.9, len(curves))), strict=True):
        axes.plot(curve.heels, curve.righting, color=colour, label=f"{curve.azimuth:g}°")
        axes.plot(curve.heels, curve.wind, "--", color=colour, linewidth=0.8)
    axes.plot([], [], "--", color=GREY, linewidth=0.8, label=words("unit.plot.wind"))
