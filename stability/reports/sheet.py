"""A sheet of paper made of panels. Each is drawn about its own origin, in millimetres, and then laid out."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, RegularPolygon
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike
from shapely import MultiPolygon, Polygon
from shapely.geometry.polygon import orient

from hullgeom.solid import Floats
from stability.reports.lettering import LINE_HEIGHT, MM_PER_POINT, Label, Lettering, Rectangle, text_width
from stability.reports.palette import INK, Mark

_MARGIN, _GAP = 12.0, 7.0
# What covers what.
AREAS, LINES, GROUNDS, MARKS, LETTERS = range(5)


class Panel(Lettering):
    """Part of a sheet. Its bounds grow with what is drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.artists: list[Artist] = []
        self.bounds: Rectangle = (np.inf, np.inf, -np.inf, -np.inf)

    def _add(self, artist: Artist, points: ArrayLike) -> None:
        self.artists.append(artist)
        corners = np.reshape(points, (-1, 2))
        left, bottom = np.minimum(corners.min(axis=0), self.bounds[:2]).tolist()
        right, top = np.maximum(corners.max(axis=0), self.bounds[2:]).tolist()
        self.bounds = left, bottom, right, top

    def area(
        self, shape: Polygon | MultiPolygon, fill: str, edge: str, width: float, layer: int = AREAS
    ) -> None:
        if shape.is_empty:
            return
        rings = shapely.get_rings([orient(part) for part in shapely.get_parts(shape)])
        path = Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))
        self._add(PathPatch(path, fc=fill, ec=edge, lw=width, joinstyle="round", zorder=layer), shape.bounds)

    def lines(self, segments: Sequence[Any], colour: str = INK, width: float = 0.4, style: Any = "-") -> None:
        if segments:
            self._add(
                LineCollection(segments, colors=colour, lw=width, linestyles=style, zorder=LINES), segments
            )

    def mark(self, at: Iterable[float], mark: Mark) -> None:
        (x, y), radius = at, 0.7 if mark.corners > 4 else 1.0
        shape = RegularPolygon(
            (x, y), mark.corners, radius=radius, fc=mark.colour, ec=INK, lw=0.3, zorder=MARKS
        )
        self._add(shape, square := (x - radius, y - radius, x + radius, y + radius))
        self.take(square)

    def _letter(self, x: float, y: float, line: str, size: float, rectangle: ArrayLike, **style: Any) -> None:
        """(x, y) is halfway up the line. Setting it by its baseline keeps neighbours level."""
        drop = 0.34 * size * MM_PER_POINT
        x, y = (x + drop, y) if style.get("rotation") else (x, y - drop)
        self._add(
            Text(x, y, line, size=size, va="baseline", rotation_mode="anchor", zorder=LETTERS, **style),
            rectangle,
        )

    def label(self, label: Label, at: Floats, colour: str = INK, ground: str | None = None) -> None:
        """`ground` is painted behind it, so that no line runs through the letters."""
        (rectangle,) = label.rectangles(at[None])
        self.take(rectangle)
        if ground:
            self.area(shapely.box(*rectangle), ground, "none", 0, GROUNDS)
        for place, line in enumerate(label.lines):
            down = (place - (len(label.lines) - 1) / 2) * LINE_HEIGHT * label.size * MM_PER_POINT
            x, y = at + np.array((down, 0) if label.is_turned else (0, -down))
            self._letter(
                x, y, line, label.size, rectangle, color=colour, ha="center", rotation=90 * label.is_turned
            )

    def write(
        self, x: float, y: float, line: str, size: float, colour: str = INK, align: str = "left"
    ) -> None:
        """One line that starts, or with `align="right"` ends, at x."""
        width, half = text_width(line, size), LINE_HEIGHT * size * MM_PER_POINT / 2
        left = x - width if align == "right" else x
        self.take(rectangle := (left, y - half, left + width, y + half))
        self._letter(x, y, line, size, rectangle, color=colour, ha=align)


def common_bounds(panels: Sequence[Panel]) -> Rectangle:
    left, bottom, right, top = zip(*(panel.bounds for panel in panels), strict=True)
    return min(left), min(bottom), max(right), max(top)


def sheet(groups: Iterable[Sequence[Panel]], width: float) -> Figure:
    """Each group fills rows of equal columns, so that the origins of its panels line up."""
    placed, depth, widest = [], _MARGIN, width
    for group in filter(None, groups):
        left, _, right, _ = common_bounds(group)
        widest, columns = max(widest, right - left), max(1, int((width + _GAP) // (right - left + _GAP)))
        for row in (group[start : start + columns] for start in range(0, len(group), columns)):
            _, bottom, _, top = common_bounds(row)
            for column, panel in enumerate(row):
                placed.append((panel, _MARGIN - left + column * (right - left + _GAP), depth + top))
            depth += top - bottom + _GAP
    height = depth - _GAP + _MARGIN
    inches = (widest + 2 * _MARGIN) / 25.4, height / 25.4
    figure = Figure(figsize=inches, layout="none")  # type: ignore[arg-type]
    for panel, x, down in placed:
        transform = Affine2D().translate(x, height - down).scale(1 / 25.4) + figure.dpi_scale_trans
        for artist in panel.artists:
            artist.set_transform(transform)
            figure.add_artist(artist)
    return figure
