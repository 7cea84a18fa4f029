"""The allowable KG against draught."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from stability.analyses.offshore.results import AllowableKg
from stability.reports.drawing.figures import BLUE, GREY, ORANGE
from stability.reports.results.offshore.moments_plot import RED
from stability.reports.translate import Words

_COLOURS = (BLUE, "#009e73", "#7a3e9d", "#8a6d00")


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
        colour = "black" if kg <= limit + 1e-3 else RED
        axes.annotate(
            each.condition, (draught, kg), (6, -3), textcoords="offset points", size=7, color=colour
        )


def draw_allowable(axes: Axes, words: Words, limits: Sequence[AllowableKg]) -> None:
    _draw_further(axes, words, [each for each in limits if each.actual is None])
    _draw_own(axes, words, [each for each in limits if each.actual is not None])
    for place, draught in enumerate({each.draught for each in limits if each.kg is None}):
        label = None if place else words("unit.allowable.none")
        axes.axvline(draught, color=RED, linestyle="--", linewidth=1, label=label)
    axes.set(xlabel=f"{words('report.column.draught')} (m)", ylabel="KG (m)")
    axes.margins(0.15)
    axes.grid()
