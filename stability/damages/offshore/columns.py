"""Collision damage to the columns, braces and pontoons of a semi-submersible [P 4.3]."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import dropwhile, takewhile

import numpy as np
import shapely

from hullgeom.solid import Floats, Interval
from stability.damages.offshore.fittings import Run
from stability.damages.offshore.hits import Breach, Hit, Targets, breaches
from stability.damages.offshore.levels import Stack
from stability.damages.offshore.lines import NOWHERE, lies_on, rings_of
from stability.damages.offshore.outline import Outline
from stability.damages.offshore.partings import Partings
from stability.damages.offshore.sections import GRAZE, Section
from stability.damages.offshore.sides import Side, damages_round
from stability.damages.offshore.surface import are_effective
from stability.rules.modu import damage_extent as rule

# Outlines at two heights that are nowhere further apart than this, in m, are of one column.
_ONE_BODY = 2.9
# A round column is a polygon here, so eight equal sectors may differ by this share.
_FACETS = 1e-3


def _columns(stack: Stack, draught: float) -> list[shapely.Geometry]:
    """Their plans at the waterline, or at the lowest level above it where no pontoon or brace joins them."""
    sections = [stack.waterline(draught), *(level.section for level in stack.levels((draught, np.inf)))]
    plans = [shapely.get_parts(section.outline) for section in sections]
    up_to_the_deck = list(takewhile(lambda each: len(each) > 1, dropwhile(lambda each: len(each) < 3, plans)))
    if not up_to_the_deck:
        return list(plans[0])
    centres = shapely.centroid(max(up_to_the_deck, key=len))
    return list(
        min(up_to_the_deck, key=lambda each: max(1, *shapely.contains(each[:, None], centres).sum(axis=1)))
    )


def _are_an_eighth_apart(outline: Outline, first: int, last: int) -> bool:
    return outline.distance_round(first, last) >= rule.column_spacing(outline.length) * (1 - _FACETS)


def _are_apart_between_columns(spacing: float, outline: Outline, first: int, last: int) -> bool:
    is_spaced = outline.distance_round(first, last) >= spacing * (1 - _FACETS)
    return is_spaced and are_effective(outline, first, last)


def _spacing(columns: Iterable[shapely.Geometry]) -> float:
    return max(rule.column_spacing(each.exterior.length) for each in columns)


def _bulkhead_rule(
    side: Side, columns: list[shapely.Geometry], long_pontoons: bool
) -> Callable[[Outline, int, int], bool]:
    """An outline that joins columns is no column, so the eighth is not of its own perimeter."""
    carried = [each for each in columns if shapely.Polygon(side.ring).contains(each.centroid)]
    if len(carried) < 2:
        return _are_an_eighth_apart
    return are_effective if long_pontoons else partial(_are_apart_between_columns, _spacing(carried))


def _side_for(ring: Floats, sides: list[Side]) -> Side:
    line = shapely.LinearRing(ring)
    for side in sides:
        other = shapely.LinearRing(side.ring)
        is_near = np.abs(np.subtract(line.bounds, other.bounds)).max() <= _ONE_BODY
        if is_near and line.is_ccw == other.is_ccw and line.hausdorff_distance(other) <= _ONE_BODY:
            return side
    sides.append(Side(ring))
    return sides[-1]


def _join(sides: list[Side], section: Section, targets: Targets | None) -> Iterator[tuple[Side, bool]]:
    """Add a section's shell to the sides. Yields each, and whether its shell here is on its own outline."""
    for ring in rings_of(section.outline):
        side = _side_for(ring, sides)
        line = shapely.LineString(ring)
        shapely.prepare(line)
        side.junctions += [
            each for each in section.junctions if line.dwithin(shapely.Point(each.point), section.tolerance)
        ]
        is_plumb = bool(lies_on(ring, shapely.LineString(side.ring), section.tolerance).all())
        if targets and not is_plumb:
            side.shell += [
                (targets, arc) for _, arc in section.arcs if line.dwithin(arc.line, section.tolerance)
            ]
        yield side, is_plumb


def column_breaches(
    stack: Stack, runs: list[Run], draught: float, heights: list[Interval], long_pontoons: bool
) -> set[Breach]:
    """`heights` are those between which it may be struck."""
    sides: list[Side] = []
    list(_join(sides, stack.waterline(draught), None))
    levels = [level for limits in heights for level in stack.levels(limits)]
    levels.sort(key=lambda level: round(abs(level.low + level.high - 2 * draught), 3))
    targets = [Targets(runs, level, level.high) for level in levels]
    joined = [dict(_join(sides, each.section, each)) for each in targets]
    columns = _columns(stack, draught)
    damages = list[list[Hit]]()
    inside = shapely.MultiPoint([each.centroid for each in columns]).convex_hull
    shelter = inside.buffer(GRAZE, join_style="mitre") if inside.area > 1 else NOWHERE
    for side in sides:
        side.plumb = [each for each, own in zip(targets, joined, strict=True) if own.get(side, True)]
        side.beyond = {each for each, own in zip(targets, joined, strict=True) if side not in own}
        damages += damages_round(side, shelter, _bulkhead_rule(side, columns, long_pontoons))
    partings = Partings(levels, damages, max(_spacing(columns), rule.BULKHEAD_SPACING))
    return set().union(*(partings.split(breaches(hits, rule.BAND_DAMAGE_HEIGHT), hits) for hits in damages))
