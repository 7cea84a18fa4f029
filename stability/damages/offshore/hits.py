"""What a damaged plan meets, and the smaller damages that lie within it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullgeom.boundaries import distinct
from hullgeom.solid import Floats, Interval, Z
from stability.damages.offshore.fittings import Run
from stability.damages.offshore.levels import Level
from stability.damages.offshore.sections import GRAZE

_ALIKE = 0.02  # m; depths, or places along the shell, that differ by less are the same
_ROUND_A_CORNER = 4.1  # m; no two points 1 m apart in a damage lie further apart along the shell
_RECTANGLE, _FEW_STEPS = 5, 17  # points round a plan; one with more is curved


class Pipe(NamedTuple):
    """A pipe or another fitting, by its number."""

    number: int


Target = int | Pipe  # a compartment's number, or a pipe
Breach = frozenset[Target]


class Hit(NamedTuple):
    """Where in a damage a target lies: along the shell, in height, and how far in."""

    target: Target
    along: Interval
    heights: Interval
    depth: float
    slope: float | None = None  # as its level's
    is_beyond: bool = False  # above or below the body that is struck, as a pontoon is below its column

    @property
    def is_on_shell(self) -> bool:
        return self.depth < _ALIKE and not isinstance(self.target, Pipe)


def _within(start: Floats, end: Floats, low: float, high: float) -> Floats | None:
    """The ends of the part of a straight pipe that lies between two heights."""
    if max(start[Z], end[Z]) <= low or min(start[Z], end[Z]) >= high:
        return None
    rise = end[Z] - start[Z]
    shares = np.clip((np.array([low, high]) - start[Z]) / rise, 0, 1) if rise else np.array([0.0, 1.0])
    return np.asarray(start + shares[:, None] * (end - start))


def _pipes(
    runs: Sequence[Run], low: float, high: float
) -> Iterator[tuple[Target, shapely.Geometry, Interval]]:
    for number, (route, radius) in enumerate(runs):
        for start, end in pairwise(np.array(route)):
            if (ends := _within(start, end, low - radius, high + radius)) is not None:
                heights = max(ends[:, Z].min() - radius, low), min(ends[:, Z].max() + radius, high)
                yield Pipe(number), shapely.MultiPoint(ends[:, :Z]).convex_hull.buffer(radius), heights


def _spans(plan: shapely.Geometry, shell: shapely.LineString) -> list[Interval]:
    """Where a plan lies along the shell. One that lies across the start of a ring does so twice."""
    points = shapely.get_coordinates(plan.segmentize(1.0) if shell.is_closed else plan)
    along = np.sort(shapely.line_locate_point(shell, shapely.points(points)))
    gaps = np.flatnonzero(np.diff(along) > _ROUND_A_CORNER) if shell.is_closed else np.array([], dtype=int)
    return [(float(each[0]), float(each[-1])) for each in np.split(along, gaps + 1)]


class Targets:
    """All that a damage could meet in one level. Pipes count up to `ceiling`, which may be above the hull."""

    def __init__(self, runs: Sequence[Run], level: Level, ceiling: float) -> None:
        self.section = level.section
        self.low = level.low
        self._slope = level.slope
        spaces = [(space, core, (level.low, level.high)) for space, core in self.section.cores.items()]
        self._found = [*spaces, *_pipes(runs, level.low, ceiling)]
        self._tree = shapely.STRtree([plan for _, plan, _ in self._found])

    def hits(self, damaged: shapely.Geometry, shell: shapely.LineString) -> Iterator[Hit]:
        """Places are measured along `shell`."""
        for number in self._tree.query(damaged, "intersects").tolist():
            target, plan, heights = self._found[number]
            for common in self._pieces(plan & damaged):
                depth = common.distance(self.section.edge)
                yield from (Hit(target, each, heights, depth, self._slope) for each in _spans(common, shell))

    def _pieces(self, common: shapely.Geometry) -> Iterator[shapely.Geometry]:
        """An inner space whose wall has steps is met at the depth of each."""
        for piece in shapely.get_parts(common):
            corners = shapely.get_coordinates(piece)
            if (
                _RECTANGLE < len(corners) <= _FEW_STEPS
                and piece.geom_type == "Polygon"
                and piece.distance(self.section.edge) >= _ALIKE
            ):
                ring = shapely.get_coordinates(piece.exterior)
                yield from shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1))
            elif len(corners):
                yield piece


def merged(hits: Iterable[Hit]) -> list[Hit]:
    """With those of one target joined, where they follow each other in height with no step between them."""
    stacks: dict[Hashable, list[Hit]] = defaultdict(list)
    for hit in sorted(hits, key=lambda each: each.heights):
        place = tuple(round(each, 3) for each in (*hit.along, hit.depth)) if hit.slope is None else hit.slope
        stack = stacks[hit.target, hit.is_on_shell, hit.is_beyond, place]
        if stack and hit.heights[0] <= stack[-1].heights[1] + GRAZE:
            below = stack.pop()
            along = min(below.along[0], hit.along[0]), max(below.along[1], hit.along[1])
            heights = below.heights[0], max(below.heights[1], hit.heights[1])
            hit = hit._replace(along=along, heights=heights, depth=min(below.depth, hit.depth))
        stack.append(hit)
    return [hit for stack in stacks.values() for hit in stack]


def _mask(flags: Iterable[bool]) -> int:
    return sum(1 << place for place, flag in enumerate(flags) if flag)


def _windows(spans: Sequence[Interval], alike: float, longest: float = np.inf) -> set[int]:
    """Each choice of the spans that one window can meet, as a bit for each."""
    spans = [(low, max(high, low + 3 * alike)) for low, high in spans]
    edges = distinct((edge for span in spans for edge in span), alike)
    begun = [_mask(low <= edge + alike for low, _ in spans) for edge in edges]
    lasting = [_mask(high > edge + alike for _, high in spans) for edge in edges]
    return {
        lasting[first] & begun[last]
        for first, last in combinations_with_replacement(range(len(edges) - 1), 2)
        if edges[last] - edges[first + 1] < longest - GRAZE / 2
    }


def breaches(hits: Sequence[Hit], tallest: float) -> set[Breach]:
    """What the damage opens, and what it opens with less length, height or depth. Each starts at the shell."""
    depths = {_mask(other.depth <= hit.depth + _ALIKE for other in hits) for hit in hits}
    heights = _windows([hit.heights for hit in hits], GRAZE / 4, tallest)
    lengths = _windows([hit.along for hit in hits], _ALIKE)
    masks = {both & length for both in {a & b for a in depths for b in heights} for length in lengths}
    shell = _mask(hit.is_on_shell for hit in hits)
    masks.update(1 << place for place in range(len(hits)))
    return {
        frozenset(hit.target for place, hit in enumerate(hits) if mask >> place & 1)
        for mask in masks
        if mask & shell
    }
