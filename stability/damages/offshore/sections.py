"""A level section of a unit: its side shell, and the bulkheads that meet it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from hullgeom.solid import Floats
from stability.damages.offshore.arcs import Arc, Wall
from stability.damages.offshore.lines import left_of, lies_on, rings_of, runs_of, unit
from stability.rules.modu.damage_extent import PENETRATION

GRAZE = 1e-3  # m; a damage that enters a space by less does not open it


class Junction(NamedTuple):
    """Where a bulkhead meets the shell. `wall` is its plan within the depth of the damage, with any steps."""

    point: Floats
    along: Floats
    inward: Floats
    wall: shapely.Geometry


def _wall(point: Floats, end: Floats) -> Wall:
    length = float(np.linalg.norm(end - point))
    return Wall(point, (end - point) / length, length)


@dataclass(frozen=True, eq=False)
class Section:
    """The hull and its compartments at one height."""

    outline: shapely.Geometry
    plans: dict[int, shapely.Geometry]
    flat_shell: shapely.Geometry
    tolerance: float

    @cached_property
    def edge(self) -> shapely.Geometry:
        return self.outline.boundary

    @cached_property
    def cores(self) -> dict[int, shapely.Geometry]:
        return {space: plan.buffer(-GRAZE, join_style="mitre") for space, plan in self.plans.items()}

    def _is_shell(self, ring: Floats) -> NDArray[np.bool_]:
        """The last few millimetres of a wall lie on the shell too, but do not run along it."""
        is_shell = lies_on(ring, self.edge, self.tolerance)
        edges = np.diff(ring, axis=0)
        for short in np.flatnonzero(is_shell & (np.linalg.norm(edges, axis=1) < 3 * self.tolerance)):
            probe = ring[short] + np.outer([-1, 1], 10 * self.tolerance * unit(edges[short]))
            is_shell[short] = lies_on(probe, self.edge, 3 * self.tolerance)[0]
        return is_shell

    def _shell_of(self, plan: shapely.Geometry) -> Iterator[Arc]:
        for ring in rings_of(plan):
            is_shell = self._is_shell(ring)
            count = len(ring) - 1
            if is_shell.all():
                yield Arc(ring)
                continue
            for run in runs_of(is_shell):
                points = ring[np.append(run, run[-1] + 1)]
                before = ring[(run[0] - 1) % count]
                after = ring[(run[-1] + 2) % count]
                yield Arc(points, (_wall(points[0], before), _wall(points[-1], after)))

    @cached_property
    def arcs(self) -> list[tuple[int, Arc]]:
        """The side shell, by the compartment behind it."""
        found = [(space, arc) for space, plan in self.plans.items() for arc in self._shell_of(plan)]
        if self.flat_shell.is_empty:
            return found
        return [
            (space, piece)
            for space, arc in found
            for piece in arc.where(~lies_on(arc.points, self.flat_shell, self.tolerance))
        ]

    def _steps(self, space: int, along: Floats, wall: Wall) -> shapely.Geometry:
        """The plan of a bulkhead, as far in as the damage goes."""
        point = wall.point
        straight = (PENETRATION - GRAZE) / float(wall.inward @ left_of(along))
        first = shapely.LineString([point, point + min(straight, wall.length) * wall.inward])
        if wall.length >= straight:
            return first
        here = shapely.Point(point)
        depth = (PENETRATION - GRAZE) * left_of(along)
        others = np.array([plan for other, plan in self.plans.items() if other != space], dtype=object)
        across = shapely.union_all(others[shapely.dwithin(others, here, self.tolerance)])
        reach = shapely.Polygon(
            point + np.array([-50 * along, 50 * along, 50 * along + depth, depth - 50 * along])
        )
        shared = self.plans[space].boundary & across.buffer(GRAZE / 5, join_style="mitre") & reach
        lines = shapely.get_parts(shapely.line_merge(shared))
        return shapely.union_all([first, *lines[shapely.dwithin(lines, here, self.tolerance)]])

    def _is_shared(self, point: Floats) -> bool:
        """A knife edge that smoothing has blunted looks like a wall, but has one compartment only."""
        return bool(
            shapely.dwithin(list(self.plans.values()), shapely.Point(point), 3 * self.tolerance).sum() > 1
        )

    @cached_property
    def junctions(self) -> list[Junction]:
        return [
            Junction(
                wall.point, arc.directions[end], wall.inward, self._steps(space, arc.directions[end], wall)
            )
            for space, arc in self.arcs
            for end, wall in arc.bulkheads()
            if self._is_shared(wall.point)
        ]
