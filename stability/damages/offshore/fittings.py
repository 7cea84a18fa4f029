"""What a damage can break besides compartments: pipes, the ends of vents, and essential services [P 4.3.1-3]."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely.ops import nearest_points

from hullgeom.solid import Point, Z
from stability.damages.offshore.levels import Level, Stack
from stability.damages.offshore.sections import GRAZE
from stability.model.outfit.connections import Connection
from stability.model.outfit.openings import Opening
from stability.model.outfit.vital_points import VitalPoint
from stability.model.ship import Ship

Fitting = Connection | Opening | VitalPoint


class Run(NamedTuple):
    """Where a fitting lies."""

    route: Sequence[Point]
    radius: float


def fittings_of(ship: Ship) -> list[Fitting]:
    """The connections come first, so that each keeps its number."""
    # A closing head does not help an air pipe that is torn off.
    vents = (each for each in ship.openings if each.kind != "watertight" or each.air_pipe)
    return [*ship.outfit.connections, *vents, *(ship.unit.services if ship.unit else ())]


def spaces_behind(fitting: Fitting) -> tuple[str, ...]:
    """Those that flood when it is broken."""
    if isinstance(fitting, Connection):
        return fitting.spaces
    return (fitting.into,) if isinstance(fitting, Opening) and fitting.into else ()


def _foot(at: Point, levels: Sequence[Level]) -> Point:
    """The nearest point of the hull. What stands on it, or overhangs it, is struck with that."""
    spot = shapely.Point(at[:Z])
    heights = [min(max(at[Z], level.low + GRAZE), level.high - GRAZE) for level in levels]
    foot = at
    least = math.inf
    for z, level in sorted(zip(heights, levels, strict=True), key=lambda each: abs(each[0] - at[Z])):
        if abs(z - at[Z]) < least and not level.section.outline.is_empty:
            nearest = nearest_points(level.section.outline, spot)[0]
            least, foot = min((least, foot), (math.dist(at, found := (nearest.x, nearest.y, z)), found))
    return foot


def runs_in(stack: Stack) -> list[Run]:
    """One for each fitting."""
    levels = stack.levels((-math.inf, math.inf))
    return [
        Run(each.route, max(math.sqrt((each.section or 0.0) / math.pi), GRAZE))
        if isinstance(each, Connection)
        else Run((each.at, _foot(each.at, levels)), 3 * GRAZE)
        for each in fittings_of(stack.ship)
    ]
