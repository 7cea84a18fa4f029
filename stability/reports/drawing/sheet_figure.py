"""A sheet as a matplotlib figure."""

from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from stability.reports.drawing.lettering import MM_PER_POINT
from stability.reports.drawing.sheet import Area, Letters, Lines, Sheet


def _artist(what: Area | Lines | Letters) -> Artist:
    if isinstance(what, Area):
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in what.rings))
        return PathPatch(path, fc=what.fill, ec=what.edge, lw=what.width, joinstyle="round")
    if isinstance(what, Lines):
        dashes = [length / MM_PER_POINT / what.width for length in what.dashes]
        style = (0, dashes) if dashes else "-"
        return LineCollection(what.paths, colors=what.colour, lw=what.width, linestyles=style)
    return Text(
        what.x,
        what.y,
        what.text,
        size=what.size,
        color=what.colour,
        ha=what.align,
        va="baseline",
        rotation=90 * what.is_turned,
        rotation_mode="anchor",
    )


def sheet_figure(sheet: Sheet) -> Figure:
    figure = Figure(figsize=(sheet.width / 25.4, sheet.height / 25.4), layout="none")  # type: ignore[arg-type]
    for panel, x, down in sheet.placed:
        transform = Affine2D().translate(x, sheet.height - down).scale(1 / 25.4) + figure.dpi_scale_trans
        for stroke in panel.strokes:
            artist = _artist(stroke.what)
            artist.set_zorder(stroke.order)
            artist.set_transform(transform)
            figure.add_artist(artist)
    return figure
