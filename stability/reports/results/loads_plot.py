"""The flooded loads, drawn."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stability.analyses.loads.results import BoundaryHead, LoadsResult, PointLoad, SectionMoments
from stability.reports.drawing.figures import BLUE, GREY, ORANGE


def _finish(axes: Axes, **labels: str) -> None:
    axes.set(**labels)
    axes.grid()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, frameon=False)


def _waterlines(axes: Axes, result: LoadsResult) -> None:
    heels, draughts = np.transpose([(abs(each.heel), each.draught) for each in result.waterlines])
    axes.plot(heels, draughts, ".", color=BLUE, alpha=0.5, label="A damage with s > 0")
    corner = f"z_FD {result.z_fd:.2f} m, θ_FD {result.theta_fd:.1f}°"
    axes.plot([0, *[result.theta_fd] * 2], [*[result.z_fd] * 2, draughts.min()], color=ORANGE, label=corner)
    axes.axhline(result.z_fb, color=GREY, linestyle="--", label=f"z_FB {result.z_fb:.2f} m")
    axes.set_xlim(-0.02 * max(result.theta_fd, 1), 1.05 * max(result.theta_fd, 1))
    _finish(axes, title="Final waterlines", xlabel="Heel (°)", ylabel="Draught amidships (m)")


def _heads(axes: Axes, boundaries: Sequence[BoundaryHead]) -> None:
    design, worst = dict[float, float](), dict[float, float]()
    for each in (each for each in boundaries if each.kind == "transverse"):
        x = round(sum(each.limits[0]) / 2, 2)
        design[x] = max(design.get(x, 0.0), each.design_head)
        if each.head is not None:
            worst[x] = max(worst.get(x, 0.0), each.head)
    axes.vlines(list(design), 0, list(design.values()), color=BLUE, linewidth=3, label="Design head")
    axes.plot(list(worst), list(worst.values()), "o", color=ORANGE, label="Worst flooded head")
    axes.set_ylim(bottom=0)
    _finish(axes, title="Transverse bulkheads", xlabel="x (m)", ylabel="Head (m)")


def _pressures(figure: Figure, axes: Axes, points: Sequence[PointLoad]) -> None:
    """Points on a plane are seen square to it. Others are seen from astern: pressure hardly varies with x."""
    ordered = sorted(points, key=lambda each: each.pressure)  # The greatest is drawn on top.
    at, pressures = np.array([each.at for each in ordered]), [each.pressure for each in ordered]
    spread = np.ptp(at, axis=0)
    along = spread.argmin() if spread.min() < 1.0 else 0
    right, up = (axis for axis in range(3) if axis != along)
    dots = axes.scatter(at[:, right], at[:, up], c=pressures, s=30, marker="s", rasterized=len(at) > 5000)
    figure.colorbar(dots, ax=axes, label="kN/m²")
    axes.set(title="Pressure for local scantlings", xlabel=f"{'xyz'[right]} (m)", ylabel=f"{'xyz'[up]} (m)")
    axes.set_aspect("equal", adjustable="datalim")
    if right == 1:
        axes.invert_xaxis()  # as seen from astern


def _moments(axes: Axes, moments: Sequence[SectionMoments]) -> None:
    x, is_given = [each.x for each in moments], any(each.local is not None for each in moments)
    curves = [
        ("wave", "Wave", GREY, ":"),
        ("still_water", "Still water", BLUE, ".--"),
        ("flooded", "M_FD", ORANGE, ".-"),
    ]
    for key, label, colour, style in curves if is_given else curves[:1]:
        for end in ("max", "min"):
            values = np.array([getattr(each, f"{key}_{end}") for each in moments], dtype=float)
            axes.plot(x, values / 1000, style, color=colour, label=label if end == "max" else None)
    title = "Bending moments" + ("" if is_given else ": M_FD needs loads.still_water")
    _finish(axes, title=title, xlabel="x (m)", ylabel="Moment (MN·m), hogging positive")


def loads_plot(ship_name: str, result: LoadsResult) -> Figure:
    figure, has_field = Figure(figsize=(11, 8)), len(result.points) > 1
    figure.suptitle(f"{ship_name}: flooded loads", fontweight="bold")
    panels = figure.subplot_mosaic("WH;MP" if has_field else "WH;MM")
    _waterlines(panels["W"], result)
    _heads(panels["H"], result.boundaries)
    _moments(panels["M"], result.moments)
    if has_field:
        _pressures(figure, panels["P"], result.points)
    return figure
