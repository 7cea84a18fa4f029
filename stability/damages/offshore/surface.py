"""Side damage to a jack-up, a ship or a barge [P 4.3]."""

import math

import numpy as np
import shapely

from hullgeom.solid import Interval
from stability.damages.offshore.fittings import Run
from stability.damages.offshore.hits import Breach, Targets, breaches
from stability.damages.offshore.levels import Level, Stack
from stability.damages.offshore.lines import NOWHERE, lies_on, rings_of
from stability.damages.offshore.outline import Outline
from stability.damages.offshore.sections import GRAZE, Section
from stability.damages.offshore.sides import Side, damages_round
from stability.rules.modu.damage_extent import BULKHEAD_SPACING, PENETRATION

_OUTER_SKIN = 0.03  # m


def are_effective(outline: Outline, first: int, last: int) -> bool:
    return outline.distance_between(first, last) >= BULKHEAD_SPACING - GRAZE


def _join(sides: list[Side], section: Section, targets: Targets | None, inboard: shapely.Geometry) -> None:
    """Give each length of a section's shell to the outline that it is nearest to."""
    lines = np.array([shapely.LineString(side.ring) for side in sides])
    for junction in section.junctions:
        if not inboard.contains(point := shapely.Point(junction.point)):
            sides[shapely.distance(lines, point).argmin()].junctions.append(junction)
    for arc in (piece for _, whole in section.arcs for piece in whole.outside(inboard)):
        nearest = shapely.distance(lines, arc.line.interpolate(0.5, normalized=True)).argmin()
        is_apart = ~lies_on(arc.points, lines[nearest], section.tolerance)
        sides[nearest].shell += [(targets, piece) for piece in arc.where(is_apart) if targets]


def side_breaches(
    stack: Stack, runs: list[Run], draught: float, heights: list[Interval], wells: shapely.Geometry
) -> set[Breach]:
    """`heights` are those of the bodies that are struck: the hull, and perhaps a mat below it."""
    waterline = stack.waterline(draught)
    sides = [Side(ring) for ring in rings_of(waterline.outline)]
    _join(sides, waterline, None, NOWHERE)
    # What stands on the deck, further in than the damage reaches, is no part of the side.
    inboard = waterline.outline.buffer(-PENETRATION, join_style="mitre")
    levels: list[Level] = [level for limits in heights for level in stack.levels(limits)]
    top = max(level.high for level in levels)
    for level in levels:
        targets = Targets(runs, level, math.inf if level.high == top else level.high)
        for side in sides:
            side.plumb.append(targets)
        _join(sides, level.section, targets, inboard if level.low >= draught - GRAZE else NOWHERE)
    # A well's plan may be drawn roughly. It never shelters the outer side.
    shelter = wells & waterline.outline.convex_hull.buffer(-_OUTER_SKIN, join_style="mitre")
    damages = (hits for side in sides for hits in damages_round(side, shelter, are_effective))
    return set().union(*(breaches(hits, math.inf) for hits in damages))
