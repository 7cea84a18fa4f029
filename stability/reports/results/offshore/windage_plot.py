"""The unit from the side and from above, with what the wind meets."""

from collections.abc import Iterable

from matplotlib.figure import Figure

from hullgeom.solid import Y, Z
from stability.model.ship import Ship
from stability.reports.drawing.figures import ORANGE
from stability.reports.drawing.palette import HULL, INK, SEA
from stability.reports.plans.outlines import Outlines
from stability.reports.plans.unit_shapes import windage_seen
from stability.reports.results.offshore.polar_plot import patch_of


def windage_plot(ship: Ship, draughts: Iterable[float]) -> Figure:
    figure, outlines = Figure(figsize=(8, 4.2)), Outlines(ship)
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
