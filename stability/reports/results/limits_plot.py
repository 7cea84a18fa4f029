"""The limiting curve against draught."""

from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stability.analyses.limits.curve import LimitsResult
from stability.reports.drawing.figures import BLUE, GREY, ORANGE
from stability.rules.solas.required import WEIGHTS


def _panel(axes: Axes, result: LimitsResult, key: str) -> None:
    draughts, values = ([getattr(point, name) for point in result.curve] for name in ("draught", key))
    several, given = len(result.trim_sets) > 1, result.trim_sets[0].conditions
    axes.plot(draughts, values, color=BLUE, linewidth=2, label="Envelope" if several else "Limit")
    for each, marker in zip(result.trim_sets if several else (), cycle("^vs<>")):
        limits = [getattr(each, key)[level] for level in WEIGHTS]
        style = ":" if key == "gm" else ""  # Only GM is straight between the draughts.
        axes.plot(
            [c.draught for c in given], limits, style + marker, color=GREY, fillstyle="none", label=each.name
        )
    axes.plot(
        [c.draught for c in given],
        [getattr(c, key) for c in given],
        "o",
        color=ORANGE,
        label="As in the file",
    )
    axes.margins(y=0.15)
    bottom, top = axes.get_ylim()
    axes.fill_between(
        draughts, values, top if key == "gm" else bottom, color=BLUE, alpha=0.1, lw=0, label="Allowed"
    )
    label = "Least GM (m)" if key == "gm" else "Greatest KG (m)"
    axes.set(xlabel="Draught (m)", ylabel=label, ylim=(bottom, top))
    axes.grid()


def limits_plot(ship_name: str, result: LimitsResult) -> Figure:
    figure = Figure(figsize=(10, 4.8))
    figure.suptitle(f"{ship_name}: limits for damage, governed by {result.governs}", fontweight="bold")
    if not result.curve:
        figure.text(0.5, 0.5, "No KG meets the rule.", ha="center")
        return figure
    for axes, key in zip(figure.subplots(1, 2), ("gm", "kg"), strict=True):
        _panel(axes, result, key)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure
