"""Where along the ship A is lost."""

from collections import defaultdict
from itertools import pairwise

from matplotlib.figure import Figure

from stability.analyses.index.results import IndexResult

_COLOURS = {"deepest": "#08306b", "partial": "#4292c6", "light": "#c6dbef"}

_VERDICTS = {
    "pass": "passes",
    "fail": "fails",
    "needs_data": "is not shown to comply",
    "not_applicable": "is outside the rule",
}


def index_plot(ship_name: str, result: IndexResult) -> Figure:
    """Each case's loss is shared equally among its zones."""
    losses: dict[tuple[str, int], float] = defaultdict(float)
    for case in result.cases:
        for zone in case.zones:
            losses[case.condition, zone] += case.loss / len(case.zones)
    zones = list(pairwise(result.zone_limits))
    middles, widths = (
        [(aft + forward) / 2 for aft, forward in zones],
        [forward - aft for aft, forward in zones],
    )
    figure = Figure(figsize=(10, 4.8))
    axes = figure.subplots()
    below = [0.0] * len(zones)
    for condition, colour in _COLOURS.items():
        heights = [losses[condition, zone] for zone in range(1, len(zones) + 1)]
        label = f"{condition}: partial index {result.partial[condition]:.4f}"
        axes.bar(middles, heights, widths, below, color=colour, edgecolor="white", label=label)
        below = [low + height for low, height in zip(below, heights, strict=True)]
    axes.set(
        xlabel="x (m)",
        ylabel="Loss in A",
        xlim=(zones[0][0], zones[-1][1]),
        ylim=(0, 1.25 * max(*below, 1e-4)),
    )
    labelled = [n for n, width in enumerate(widths) if width > 0.015 * result.subdivision_length]
    numbers = axes.secondary_xaxis("top")
    numbers.set_xticks([middles[n] for n in labelled], [str(n + 1) for n in labelled])
    numbers.set_xlabel("Zone")
    axes.grid(axis="y")
    axes.legend(ncols=3, loc="upper center")
    verdict = _VERDICTS[result.verdict]
    figure.suptitle(
        f"{ship_name}: A = {result.attained:.4f}, R = {result.required:.4f}, {verdict}", fontweight="bold"
    )
    return figure
