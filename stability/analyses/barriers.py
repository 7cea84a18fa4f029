"""How deep a breach from one side must go to open each cell, and the barriers of a group of zones."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullgeom.boundaries import side_walls
from hullgeom.sections import Outline, upper_chain
from hullgeom.solid import Floats, X, Y
from stability.analyses.bulkheads import bulkhead_numbers
from stability.analyses.zones import Cell, Zone, shell_outline
from stability.model.ship import Ship
from stability.rules.penetration import mean_distance

Chain = list[tuple[float, float]]


@dataclass(frozen=True, eq=False)
class _Reached:
    """A cell as seen from one side. Points are (x, distance outboard of the centreline)."""

    cell: Cell
    depth: float  # its least distance from the shell on the deepest waterline
    outline: Chain  # its outer side in plan; empty where no bulkhead protects it
    widest: float  # the greatest distance from the shell to that outline
    wall: Chain  # the length of that outline that is bulkhead


class Barrier(NamedTuple):
    """A breach that stops at `b`, and the cells that it opens beyond those of the barrier before."""

    b: float
    cells: list[Cell]


def _plan(points: Floats, side: int) -> Chain:
    return upper_chain(list(zip(points[:, X].tolist(), (side * points[:, Y]).tolist(), strict=True)))


class Side:
    """One side of the ship: 1 is port, −1 is starboard."""

    def __init__(self, ship: Ship, zones: Sequence[Zone], side: int) -> None:
        self._zones, self._side, self._half_breadth = zones, side, ship.breadth / 2
        self._tolerance = ship.hull.solid.tolerance
        self._shell: Outline = shell_outline(ship, zones, side)
        self._shell_points = [self._shell.between(zone.aft, zone.forward, self._tolerance) for zone in zones]
        self._shell_chains = [upper_chain([(x, -y) for x, y in each.tolist()]) for each in self._shell_points]
        self._reached = [
            [self._reach(cell, number) for cell in zone.cells] for number, zone in enumerate(zones)
        ]
        protected = [each for zone in self._reached for each in zone if each.outline]
        self._bulkheads = dict(
            zip(protected, bulkhead_numbers([each.wall for each in protected]), strict=True)
        )

    def _reach(self, cell: Cell, zone: int) -> _Reached:
        shell, vertices = self._shell_points[zone], cell.solid.vertices
        shell_beside = np.interp(vertices[:, X], shell[:, 0], shell[:, 1])
        depth = float((shell_beside - self._side * vertices[:, Y]).min())
        walls = side_walls(cell.solid)[self._side] if depth > self._tolerance else vertices[:0]
        outline = _plan(vertices, self._side) if len(walls) else []
        if not (wall := self._outer_wall(walls, outline)):
            return _Reached(cell, depth, [], 0.0, [])
        wall_x, wall_y = np.array(wall).T
        stations = np.concatenate([wall_x, shell[(shell[:, 0] > wall_x[0]) & (shell[:, 0] < wall_x[-1]), 0]])
        widths = np.interp(stations, shell[:, 0], shell[:, 1]) - np.interp(stations, wall_x, wall_y)
        return _Reached(cell, depth, outline, float(widths.max()), wall)

    def _outer_wall(self, walls: Floats, outline: Chain) -> Chain:
        """The walls on a cell's outline. One further in, such as a trunk's, protects nothing."""
        if not outline:
            return []
        inset = np.interp(walls[:, X], *np.transpose(outline)) - self._side * walls[:, Y]
        return _plan(walls[inset <= self._tolerance], self._side)

    def _distances(self, first: int, last: int, bulkheads: list[list[_Reached]]) -> list[float]:
        """b of each bulkhead over the group of zones."""
        shell = [
            (x, -y) for x, y in upper_chain([p for c in self._shell_chains[first : last + 1] for p in c])
        ]
        middle = (self._zones[first].aft + self._zones[last].forward) / 2
        at_middle = float(
            self._shell.at(np.array([middle - self._tolerance, middle + self._tolerance])).mean()
        )
        outlines = [upper_chain([point for each in cells for point in each.outline]) for cells in bulkheads]
        # The assumed plane earns no more room than the bulkhead has anywhere along its own length.
        distances = [
            min(mean_distance(outline, shell, middle, at_middle), max(each.widest for each in cells))
            for outline, cells in zip(outlines, bulkheads, strict=True)
        ]
        # The plane that spares one bulkhead must also spare every one further in.
        spared: Chain = []
        for number in sorted(range(len(bulkheads)), key=lambda each: -distances[each]):
            spared = upper_chain(spared + outlines[number])
            distances[number] = min(distances[number], mean_distance(spared, shell, middle, at_middle))
        return distances

    def barriers(self, first: int, last: int) -> list[Barrier]:
        """The group's barriers from the shell inward. The last is at B'/2."""
        reached = [each for zone in self._reached[first : last + 1] for each in zone]
        behind: dict[int, list[_Reached]] = defaultdict(list)
        for each in reached:
            if each.outline:
                behind[self._bulkheads[each]].append(each)
        distances = dict(zip(behind, self._distances(first, last, list(behind.values())), strict=True))
        depths = [distances[self._bulkheads[each]] if each.outline else each.depth for each in reached]
        inner = [b for b in distances.values() if self._tolerance < b < self._half_breadth - self._tolerance]
        barriers, before = [], -math.inf
        for b in [*sorted(inner), self._half_breadth]:
            if (limit := b - self._tolerance) > before + self._tolerance:
                cells = [
                    each.cell for each, depth in zip(reached, depths, strict=True) if before <= depth < limit
                ]
                barriers.append(Barrier(b, cells))
                before = limit
        return barriers
