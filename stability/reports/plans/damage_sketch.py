"""A small SVG of one flooding: its spaces and final waterline, in profile, plan and section."""

import math
from collections.abc import Iterable
from functools import cache

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon

from hullgeom.solid import Floats, X, Y, Z
from stability.model.ship import Ship
from stability.reports.drawing.palette import FLOODED, INK, SEA
from stability.reports.plans.outlines import Outlines

# Lengths are whole twentieths of a millimetre, which keeps hundreds of sketches small.
_UNITS_TO_MM = 20
_LENGTH, _SECTION, _TALLEST, _MARGIN = 1300, 380, 280, 40
_HULL = f'fill="none" stroke="{INK}" stroke-width="4"'
_BOUNDARIES = 'fill="none" stroke="#8894a0" stroke-width="2"'
# A group's opacity, so that spaces behind one another are no darker than one alone.
_OPENED = f'fill="{FLOODED}" opacity=".8" stroke="{INK}" stroke-width="2"'
_REACHED = f'fill="{FLOODED}" opacity=".25" stroke="{INK}" stroke-width="3" stroke-dasharray="9 7"'


class _Frame:
    """The place of one view in the sketch."""

    def __init__(self, outline: MultiPolygon, scale: float, left: float, top: float) -> None:
        x0, y0, x1, y1 = outline.bounds
        self._scale, self._origin = np.array([scale, -scale]), np.array([left - scale * x0, top + scale * y1])
        self.right, self.bottom = left + scale * (x1 - x0), top + scale * (y1 - y0)
        self.window = shapely.box(x0, y0, x1, y1).buffer(0.7 * _MARGIN / scale, join_style="mitre")

    def steps(self, points: Floats) -> str:
        whole = np.rint(points * self._scale + self._origin).astype(int)
        return "M{} {}l".format(*whole[0]) + " ".join(map(str, np.diff(whole, axis=0).ravel().tolist()))

    def path(self, shape: Polygon | MultiPolygon) -> str:
        rings = shapely.get_rings(shapely.get_parts(shape.simplify(0.7 / self._scale[0])))
        return "".join(self.steps(shapely.get_coordinates(ring)[:-1]) + "z" for ring in rings)

    def sea(self, at_origin: float, slope: float) -> tuple[str, str]:
        """The water, which goes behind the ship, and its surface, which goes in front."""
        left, bottom, right, _ = self.window.bounds
        ends = [(x, at_origin + slope * x) for x in (left, right)]
        floor = min(bottom, ends[0][1], ends[1][1]) - 1
        water = self.window & Polygon([*ends, (right, floor), (left, floor)])
        surface = self.window & shapely.LineString(ends)
        line = self.steps(shapely.get_coordinates(surface)) if surface.length else ""
        return (
            _element(self.path(water) if water.area else "", 'fill="#dcecf8"'),
            _element(line, f'class="waterline" fill="none" stroke="{SEA}" stroke-width="7"'),
        )


def _element(path: str, style: str) -> str:
    return f'<path {style} d="{path}"/>' if path else ""


class Sketcher:
    """Make one for a ship, and ask it for every sketch. The section looks forward, with port to the left."""

    def __init__(self, ship: Ship) -> None:
        self._ship, self._outlines = ship, Outlines(ship)
        length, breadth, depth = (high - low for low, high in ship.hull.solid.bounds)
        along, across = min(_LENGTH / length, _TALLEST / max(breadth, depth)), _SECTION / max(breadth, depth)
        body, side, above = (self._outlines.silhouette(None, axis) for axis in (X, Y, Z))
        profile = _Frame(side, along, _MARGIN, _MARGIN)
        plan = _Frame(above, along, _MARGIN, profile.bottom + 1.5 * _MARGIN)
        top = max(_MARGIN, (_MARGIN + plan.bottom - across * depth) / 2)
        section = _Frame(body, across, profile.right + 2.5 * _MARGIN, top)
        self._frames = {X: section, Y: profile, Z: plan}
        self._size = round(section.right + _MARGIN), round(max(plan.bottom, section.bottom) + _MARGIN)
        self._shadow, self._cut = cache(self._new_shadow), cache(self._new_cut)
        height = ship.deepest_draught if "deepest" in ship.conditions else sum(ship.hull.solid.bounds[Z]) / 2
        inside = (path for axis, at in ((Y, 0.0), (Z, height)) for path in self._cut(axis, at).values())
        self._hull = self._shadow(None, Y) + self._shadow(None, Z)
        self._boundaries = "".join(inside)

    @property
    def size(self) -> tuple[float, float]:
        """The width and height of every sketch, in mm."""
        return self._size[0] / _UNITS_TO_MM, self._size[1] / _UNITS_TO_MM

    def _new_shadow(self, space: int | None, axis: int) -> str:
        return self._frames[axis].path(self._outlines.silhouette(space, axis))

    def _new_cut(self, axis: int, at: float) -> dict[int | None, str]:
        return {space: self._frames[axis].path(area) for space, area in self._outlines.cut(axis, at).items()}

    def _spaces(self, spaces: Iterable[int], section: dict[int | None, str], style: str) -> str:
        """Each has a path of its own, since the even-odd rule would leave a hole where two overlap."""
        paths = (self._shadow(n, Y) + self._shadow(n, Z) + section.get(n, "") for n in spaces)
        return f"<g {style}>" + "".join(f'<path d="{path}"/>' for path in paths) + "</g>"

    def _seas(self, station: float, draught: float, trim: float, heel: float) -> list[tuple[str, str]]:
        aft, forward = self._ship.perpendiculars
        slope = trim / (forward - aft)
        at_origin = draught - slope * (aft + forward) / 2
        return [
            self._frames[Y].sea(at_origin, slope),
            self._frames[X].sea(at_origin + slope * station, math.tan(math.radians(heel))),
        ]

    def _station_marks(self, x: float) -> str:
        """A tick above the plan and one below it show where the section is cut."""
        plan, (starboard, port) = self._frames[Z], self._ship.hull.solid.bounds[Y]
        _, low, _, high = plan.window.bounds
        ticks = (plan.steps(np.array([(x, a), (x, b)])) for a, b in ((low, starboard), (port, high)))
        return "".join(ticks)

    def svg(
        self,
        flooded: Iterable[str],
        draught: float | None = None,
        trim: float | None = None,
        heel: float | None = None,
        reached: Iterable[str] = (),
    ) -> str:
        """`reached` are flooded from the others, and are paler. A ship with no draught has no waterline."""
        opened, further = self._ship.spaces_named(flooded), self._ship.spaces_named(reached)
        station = self._outlines.station(opened)
        section = self._cut(X, station)
        floats = draught is not None and math.isfinite(draught)
        seas = self._seas(station, draught or 0.0, trim or 0.0, heel or 0.0) if floats else []
        parts = (
            *(water for water, _ in seas),
            _element(self._hull + section[None], 'fill="#fff"'),
            _element(self._boundaries + "".join(section.values()), _BOUNDARIES),
            self._spaces(further, section, f'class="reached" {_REACHED}'),
            self._spaces(opened, section, f'class="flooded" {_OPENED}'),
            _element(self._hull + section[None] + self._station_marks(station), _HULL),
            *(surface for _, surface in seas),
        )
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" width="{:g}mm" height="{:g}mm" '.format(*self.size)
            + 'viewBox="0 0 {} {}" fill-rule="evenodd" stroke-linejoin="round">'.format(*self._size)
            + "".join(parts)
            + "</svg>"
        )
