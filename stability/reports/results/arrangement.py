"""The profile, with the collision bulkhead's allowed band and each failure."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely import MultiPolygon, get_rings

from stability.analyses.arrangement.check import CheckResult
from stability.reports.drawing.palette import HULL, INK, SEA, SOFT, use_colour
from stability.reports.plans.profile import Profile
from stability.reports.results.checks import verdict
from stability.rules.check import Check

_RED, _GREEN = "#c81e1e", "#1a7f45"
_WIDTH, _LINE = 12.0, 0.19  # inches
_MOST_LISTED = 30


def _fill(axes: Axes, shape: MultiPolygon, colour: str, edge: str) -> None:
    for polygon in shape.geoms:
        path = Path.make_compound_path(
            *(Path(np.array(ring.coords), closed=True) for ring in get_rings(polygon))
        )
        axes.add_patch(PathPatch(path, facecolor=colour, edgecolor=edge, linewidth=0.5))


def _draw_ship(axes: Axes, result: CheckResult, profile: Profile) -> None:
    _fill(axes, profile.hull, HULL, INK)
    for use, shape in profile.spaces:
        _fill(axes, shape, use_colour(use), SOFT)
    axes.axvspan(
        *result.collision_band, color=_GREEN, alpha=0.3, lw=0, label="Allowed for the collision bulkhead"
    )
    axes.axhline(profile.draught, color=SEA, linewidth=0.8, label="Deepest draught")
    if profile.deck is not None:
        axes.axhline(profile.deck, color=INK, linewidth=0.8, linestyle="--", label="Freeboard deck")


def _mark(axes: Axes, failures: Sequence[Check], height: float, length: float) -> None:
    """Numbers stand in a row above the ship, in order of x, each with a line to its place."""
    placed = sorted((check.at[0], check.at[2], count) for count, check in enumerate(failures, 1) if check.at)
    step, (aft, fore) = min(0.028 * length, length / max(len(placed), 1)), axes.get_xlim()
    row = [x for x, _, _ in placed]
    for n in range(len(row)):
        row[n] = max(row[n], (row[n - 1] if n else aft) + step)
    for n in reversed(range(len(row))):
        row[n] = min(row[n], (row[n + 1] if n + 1 < len(row) else fore) - step)
    for (x, z, count), place in zip(placed, row, strict=True):
        axes.plot([x, place], [z, height], color=_RED, linewidth=0.7, marker="o", markersize=4, markevery=[0])
        badge = {"boxstyle": "circle,pad=0.25", "color": _RED}
        axes.text(place, height, str(count), color="white", ha="center", va="center", size=8, bbox=badge)


def _key(failures: Sequence[Check]) -> list[str]:
    lines = [
        textwrap.shorten(f"{count}. [{check.clause}] {check.subject}. {check.remedy}", 165, placeholder=" …")
        for count, check in enumerate(failures[:_MOST_LISTED], 1)
    ]
    further = len(failures) - len(lines)
    return [*lines, f"and {further} more"] if further else lines


def check_plot(ship_name: str, result: CheckResult, profile: Profile) -> Figure:
    failures = [check for check in result.checks if check.status == "fail"]
    aft, bottom, fore, top = profile.hull.bounds
    length, lines = fore - aft, _key(failures)
    top = max([top, *(check.at[2] for check in failures if check.at)])
    limits = (bottom - 0.01 * length, top + 0.05 * length)
    heights = [min(_WIDTH * (limits[1] - limits[0]) / length, 7) + 0.3, _LINE * len(lines) + 0.05]
    figure = Figure(figsize=(_WIDTH, sum(heights) + 0.9))
    figure.suptitle(f"{ship_name}. {verdict(result)}", fontweight="bold")
    axes, key = figure.subplots(2, 1, height_ratios=heights)
    _draw_ship(axes, result, profile)
    axes.set(xlim=(aft - 0.02 * length, fore + 0.02 * length), ylim=limits, xlabel="x (m)", ylabel="z (m)")
    axes.set_aspect("equal")
    _mark(axes, failures, top + 0.028 * length, length)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    key.axis("off")
    key.text(0, 1, "\n".join(lines), va="top", linespacing=1.5, size=8.5, in_layout=False)
    return figure
