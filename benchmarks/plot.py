"""The costs that the benchmarks found, in one picture."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from benchmarks.findings import Cost
from stability.reports.drawing.figures import BLUE, GREY, ORANGE, figure_format, render
from stability.reports.files import write_whole


def _draw(costs: Sequence[Cost]) -> Figure:
    figure = Figure(figsize=(3.8 * len(costs), 3.4))
    for axes, cost in zip(figure.subplots(1, len(costs), squeeze=False)[0], costs, strict=True):
        for (name, seconds), colour, marker in zip(
            cost.lines.items(), cycle((BLUE, ORANGE, GREY)), cycle("os^")
        ):
            axes.loglog(cost.counts, seconds, color=colour, marker=marker, label=name)
        axes.set(title=cost.title, xlabel=cost.counted, ylabel=cost.timed)
        axes.set_xticks(cost.counts, [f"{count:,}" for count in cost.counts])
        axes.set_xticks([], minor=True)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
        times = [each for seconds in cost.lines.values() for each in seconds]
        axes.set_ylim(min(times) / 2, max(times) * 2)
        axes.grid()
        axes.legend(loc="lower right")
    return figure


def write_plot(costs: Sequence[Cost], path: Path) -> None:
    write_whole({path: render(lambda: _draw(costs), figure_format(path))[0]})
