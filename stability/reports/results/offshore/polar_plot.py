"""Margins against direction, round the unit's plan. Each stands on the side of the unit that goes down."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from hullgeom.solid import Floats
from stability.analyses.offshore.results import DirectionMargins
from stability.reports.drawing.figures import BLUE, GREY, ORANGE, patch_of
from stability.reports.drawing.palette import ALARM, HULL, INK
from stability.reports.plans.unit_shapes import Plan
from stability.reports.translate import Words, versions

# Radii, where the rim's is 1.
_PLAN = 0.25
_LOST = 0.29
_ZERO = 0.46
_STYLES = ((BLUE, "-"), (ORANGE, "--"), ("#009e73", "-."), ("#7a3e9d", ":"), ("#8a6d00", "-"))
_RINGS = (0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 1000)
_SIDES = {0: ("starboard", "center", "top"), 90: ("bow", "left", "center")}
_SIDES |= {180: ("port", "center", "bottom"), 270: ("stern", "right", "center")}


def towards_low_side(azimuths: Sequence[float] | Floats, radii: float | Floats) -> Floats:
    """x and y in the plan. About the axis at 0°, it is the starboard side that goes down."""
    turns = np.radians(azimuths)
    return np.array([radii * np.sin(turns), -radii * np.cos(turns)])


def _shares(margins: DirectionMargins) -> Floats:
    """NaN is no equilibrium."""
    return np.array(margins.margins, dtype=float) / max(margins.required, 1.0)


def _radii(shares: Floats, most: float) -> Floats:
    """Large margins are drawn closer together, so that the small ones can be read."""
    scaled = np.arcsinh(4 * shares)
    inside = np.maximum(scaled / np.arcsinh(4.0), -1.0) * (_ZERO - _LOST - 0.03)
    return _ZERO + np.where(shares < 0, inside, scaled / np.arcsinh(4 * most) * (0.97 - _ZERO))


def _draw_plan(axes: Axes, plan: Plan) -> None:
    points = shapely.get_coordinates(plan.outline)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    scale = _PLAN / np.hypot(*(points - middle).T).max()
    for shape, colour in ((plan.outline, "white"), (plan.waterplane, HULL)):
        if not shape.is_empty:
            small = shapely.transform(shape, lambda each: (each - middle) * scale)
            axes.add_patch(patch_of(small, facecolor=colour, edgecolor=INK, linewidth=0.5, zorder=3))
    axes.arrow(-0.06, 0, 0.14, 0, head_width=0.04, length_includes_head=True, color=INK, lw=0.6, zorder=4)


def _draw_frame(axes: Axes, words: Words, most: float) -> None:
    axes.set(xlim=(-1.02, 1.02), ylim=(-1.02, 1.02), aspect="equal")
    axes.set_axis_off()
    axes.add_patch(Circle((0, 0), _ZERO, facecolor="#fdecea", edgecolor=ALARM, label=words("unit.plot.zero")))
    axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=GREY, linewidth=0.6))
    last = _ZERO
    for share, radius in zip(_RINGS, _radii(np.array(_RINGS), most), strict=True):
        if last + 0.11 < radius <= 1:
            axes.add_patch(Circle((0, 0), last := radius, fill=False, edgecolor="#dddddd", linewidth=0.6))
            x, y = towards_low_side([165], radius)[:, 0]
            axes.text(x, y, f"{share:g}", size=6, ha="center", va="center")
    for azimuth in range(0, 360, 30):
        axes.plot(*towards_low_side([azimuth] * 2, np.array([_ZERO, 1])), color="#dddddd", lw=0.6, zorder=0)
        side, across, up = _SIDES.get(azimuth, ("", "center", "center"))
        names = versions(words(f"unit.plot.{side}")) if side else ()
        lines = [f"{azimuth}°", *(each.replace(" ", "\n") if azimuth % 180 else each for each in names)]
        x, y = towards_low_side([azimuth], 1.04 if side else 1.14)[:, 0]
        axes.text(x, y, ("\n" if azimuth % 180 else " ").join(lines), size=7, ha=across, va=up)


def draw_margins(axes: Axes, words: Words, plan: Plan, criteria: Sequence[DirectionMargins]) -> None:
    shares = [_shares(each) for each in criteria]
    most = max(0.25, *(np.nan_to_num(each).max() for each in shares), 0.0)
    _draw_frame(axes, words, most)
    _draw_plan(axes, plan)
    lost = set[float]()
    for criterion, own, (colour, dashes) in zip(criteria, shares, cycle(_STYLES)):
        lost.update(np.array(criterion.azimuths)[np.isnan(own)].tolist())
        if not np.isnan(own).all():
            x, y = towards_low_side(criterion.azimuths, _radii(own, most))
            axes.plot([*x, x[0]], [*y, y[0]], color=colour, ls=dashes, label=words.engine(criterion.title))
    if lost:
        label = words("unit.plot.lost_axes")
        axes.plot(*towards_low_side(sorted(lost), _LOST), "x", color=ALARM, markersize=3, label=label)
