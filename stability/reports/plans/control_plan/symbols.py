"""The symbols of a damage control plan. Shape and letter tell them apart, and colour only helps."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon

from hullgeom.solid import Floats
from stability.reports.drawing.lettering import Label
from stability.reports.drawing.palette import INK, OPENINGS
from stability.reports.drawing.sheet import MARKS, Panel, moved, regular_polygon

RADIUS = 1.9  # mm; every symbol lies within a square of twice this


class Symbol(NamedTuple):
    shape: Polygon | MultiPolygon
    fill: str
    letter: str = ""
    ink: str = INK


_SQUARE = shapely.box(-1.5, -1.5, 1.5, 1.5)
_CIRCLE = regular_polygon(24, 1.65)
_TRIANGLE = Polygon([(-1.8, -1.4), (1.8, -1.4), (0, 1.8)])
_DIAMOND = regular_polygon(4, RADIUS)
_HEXAGON = regular_polygon(6, RADIUS)
_SHIELD = Polygon([(-1.5, 1.6), (-1.5, -0.8), (0, -1.9), (1.5, -0.8), (1.5, 1.6)])
_HOUSE = Polygon([(-1.5, -1.5), (1.5, -1.5), (1.5, 0.8), (0, 1.9), (-1.5, 0.8)])
_BOW_TIE = MultiPolygon([Polygon([(0, 0), (x, 1.3), (x, -1.3)]) for x in (-1.8, 1.8)])
_ARROWS = Polygon(
    [(x * s, y * s) for s in (1, -1) for x, y in ((0.5, -0.5), (0.5, -1.5), (1.9, 0), (0.5, 1.5), (0.5, 0.5))]
)
_GREEN = OPENINGS["watertight"].colour
_RED = OPENINGS["unprotected"].colour
_AMBER = "#ffc94d"
_BLUE = "#0b5394"
_PURPLE = "#6b2d90"

# Watertight is a dark square and weathertight a pale circle, whatever the closure.
SYMBOLS = {
    "watertight_door": Symbol(_SQUARE, _GREEN, "D", "white"),
    "watertight_hatch": Symbol(_SQUARE, _GREEN, "H", "white"),
    "watertight": Symbol(_SQUARE, _GREEN),
    "weathertight_door": Symbol(_CIRCLE, _AMBER, "D"),
    "weathertight_hatch": Symbol(_CIRCLE, _AMBER, "H"),
    "weathertight": Symbol(_CIRCLE, _AMBER),
    "unknown_closure": Symbol(_DIAMOND, "white", "?", _RED),
    "unprotected": Symbol(_TRIANGLE, _RED),
    "opening": Symbol(_TRIANGLE, "white"),
    "manual_closure": Symbol(_HOUSE, _RED, "M", "white"),
    "cross_flooding": Symbol(_ARROWS, "#3fc1f0"),
    "duct": Symbol(_ARROWS, "white"),
    "pipe": Symbol(_HEXAGON, "white", "L"),
    "pump": Symbol(_HEXAGON, _BLUE, "P", "white"),
    "valve": Symbol(_BOW_TIE, _BLUE),
    "control_position": Symbol(_DIAMOND, _PURPLE, "C", "white"),
    "indicator": Symbol(_SHIELD, "white", "I"),
    "alarm": Symbol(_SHIELD, "white", "A"),
    "leak_detector": Symbol(_SHIELD, "white", "L"),
    "camera": Symbol(_SHIELD, "white", "C"),
    "flood_detector": Symbol(_SHIELD, "white", "F"),
    "sounding_point": Symbol(_HOUSE, "white", "S"),
    "vent": Symbol(_HOUSE, "white", "V"),
    "overflow": Symbol(_HOUSE, "white", "O"),
    "escape": Symbol(_HOUSE, "#bfe8c8", "E"),
}
# The colour, width and dashes of a connection's route.
ROUTES: dict[str, tuple[str, float, tuple[float, ...]]] = {
    "cross_flooding": (_BLUE, 2.0, ()),
    "duct": (_BLUE, 1.2, (2.4, 1.0)),
    "pipe": (_PURPLE, 1.0, (1.2, 0.7)),
}


def draw_symbol(panel: Panel, kind: str, at: Floats) -> None:
    symbol = SYMBOLS[kind]
    panel.area(moved(symbol.shape, at), symbol.fill, INK, 0.5, MARKS)
    if symbol.letter:
        panel.label(Label((symbol.letter,), 6), at, symbol.ink)
    panel.take(square := np.concatenate([at - RADIUS, at + RADIUS]))
    panel.include(square)
