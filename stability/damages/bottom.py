"""Every set of spaces and pipes that a bottom damage of a given size, or a smaller one, can open.

The bottom is divided, in plan, wherever a space or a pipe begins or ends. A damage opens a block of those
cells, and needs only to span the inner ones and just enter those at its edges [C 2.4.1.1-4(1)].
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from hullgeom.boundaries import distinct
from hullgeom.slices import Slicer
from hullgeom.solid import Floats, Point, X, Y, Z, area_vectors
from stability.damages.zonal.damage_sets import members
from stability.flooding.progression.pipe_runs import Exposure, exposures
from stability.flooding.types import DamageCase
from stability.model.particulars import keel_height
from stability.model.ship import Ship

SLACK = 1e-3  # m; positions this close are the same
_STEP = 0.5  # m; the cells' size along a wall that runs askew
_LEVELS = 4  # heights of damage that are tried under a sloping boundary

Target = tuple[int | Exposure, shapely.Geometry]  # a space's number or a length of pipe, and its plan


class BottomExtent(NamedTuple):
    """The greatest damage, in m."""

    length: float
    breadth: float
    forward_breadth: float  # where it reaches ahead of x = `forward_from`
    forward_from: float
    top: float  # z


def _pipes(ship: Ship, top: float) -> list[Exposure]:
    """Each straight length that reaches below a height. Only the index lets one count as part of a deck."""
    return [
        each._replace(behind=())
        for each in exposures(ship, lambda radius: {Z: [top + radius]})
        if np.mean(each.run.ends, axis=0)[Z] < top + each.radius - SLACK / 10
    ]


def _targets(ship: Ship, top: float) -> Iterator[Target]:
    for number, space in enumerate(ship.compartments):
        if round(space.solid.bounds[Z][0] - top, 4) < 0:
            yield number, Slicer(space.solid.between(Z, -math.inf, top), Z).silhouette()
    starboard, port = ship.hull.solid.bounds[Y]
    for each in _pipes(ship, top):
        # It stands for the whole breadth: whether its compartment is opened decides [C 2.3.2.1-4].
        aft, forward = sorted(end[X] for end in each.run.ends)
        reach = max(each.radius, 5 * SLACK)
        yield each, shapely.box(aft - reach, starboard, forward + reach, port)


def _low_faces(ship: Ship, top: float) -> Floats:
    corners = np.concatenate([np.empty((0, 3, 3)), *(each.corners for each in ship.boundaries)])
    return corners[corners[..., Z].min(axis=1) < top - SLACK]


def _heights(ship: Ship, top: float) -> list[float]:
    """A damage that stops at a deck leaves the space above it dry."""
    keel = keel_height(ship.hull.solid)
    faces = _low_faces(ship, top)
    vectors = area_vectors(faces)
    decks = faces[np.abs(vectors[:, Z]) > 1e-3 * np.linalg.norm(vectors, axis=1)][..., Z]
    heights = decks.min(axis=1).tolist()
    heights += [min(end[Z] for end in each.run.ends) - each.radius for each in _pipes(ship, top)]
    if (np.ptp(decks, axis=1) > SLACK).any():
        heights += np.linspace(keel, top, _LEVELS, endpoint=False).tolist()
    return [*distinct((z for z in heights if keel + SLACK < z < top - SLACK), SLACK), top]


def _breaks(ship: Ship, top: float, targets: list[Target], axis: int, further: Iterable[float]) -> Floats:
    positions = [*further, *(plan.bounds[axis + end] for _, plan in targets for end in (0, 2))]
    faces = _low_faces(ship, top)
    vectors = area_vectors(faces)
    facing = np.abs(vectors) > 1e-3 * np.linalg.norm(vectors, axis=1, keepdims=True)
    positions += faces[facing[:, axis] & ~facing[:, 1 - axis]][..., axis].ravel().tolist()
    askew = faces[facing[:, X] & facing[:, Y]]
    for points in (each for each in askew if (np.ptp(each[:, :Z], axis=0) > SLACK).all()):
        low = points[:, axis].min()
        high = points[:, axis].max()
        positions += (_STEP * np.arange(math.ceil(low / _STEP), high / _STEP)).tolist()
    return np.array(distinct(positions, 5 * SLACK))


def _cells(targets: list[Target], x: Floats, y: Floats) -> list[list[int]]:
    """For each cell, a bit for each target that it enters."""
    boxes = shapely.box(x[:-1, None] + SLACK, y[:-1] + SLACK, x[1:, None] - SLACK, y[1:] - SLACK).ravel()
    cells = [0] * len(boxes)
    hits = shapely.STRtree(boxes).query([plan for _, plan in targets], predicate="intersects")
    for target, cell in hits.T.tolist():
        cells[cell] |= 1 << target
    return [cells[start:stop] for start, stop in pairwise(range(0, len(cells) + 1, len(y) - 1))]


def _runs(breaks: list[float], first: int, size: float) -> Iterator[int]:
    """Each cell that a damage can reach while it still enters the first."""
    for last in range(first, len(breaks) - 1):
        if breaks[last] - breaks[first + 1] >= size - SLACK / 10:
            return
        yield last


def _blocks(
    extent: BottomExtent, cells: list[list[int]], x: list[float], y: list[float]
) -> Iterator[tuple[int, float, float]]:
    """The targets of each block of cells, and its middle."""
    seen = set()
    for first in range(len(cells)):
        strip = (0,) * (len(y) - 1)
        for last in _runs(x, first, extent.length):
            strip = tuple(one | other for one, other in zip(strip, cells[last], strict=True))
            is_forward = x[last + 1] > extent.forward_from + 5 * SLACK
            breadth = extent.forward_breadth if is_forward else extent.breadth
            for starboard in range(len(strip)) if (strip, breadth) not in seen else ():
                opened = 0
                for port in _runs(y, starboard, breadth):
                    opened |= strip[port]
                    yield opened, (x[first + 1] + x[last]) / 2, (y[starboard + 1] + y[port]) / 2
            seen.add((strip, breadth))


def bottom_damages(ship: Ship, exposed: frozenset[int], extent: BottomExtent) -> dict[DamageCase, Point]:
    """Each distinct damage in way of an exposed space, and a place where it can happen."""
    top = extent.top
    whole = [target for target in _targets(ship, top) if not target[1].is_empty]
    part = shapely.union_all([plan for what, plan in whole if what in exposed])
    found: dict[DamageCase, Point] = {}
    for height in _heights(ship, top):
        targets = (
            whole if height == top else [each for each in _targets(ship, height) if not each[1].is_empty]
        )
        # The last target marks the unprotected part, which a low damage can lie under without opening it.
        marked: list[Target] = [*targets, (-1, part)]
        x = _breaks(ship, height, marked, X, [extent.forward_from])
        y = _breaks(ship, height, marked, Y, [])
        blocks = _blocks(extent, _cells(marked, x, y), x.tolist(), y.tolist())
        for opened, at in {
            bits: (*middle, height) for bits, *middle in blocks if bits >> len(targets)
        }.items():
            hit = [targets[bit][0] for bit in members(opened)[:-1]]
            if spaces := tuple(each for each in hit if isinstance(each, int)):
                pipes = (each for each in hit if isinstance(each, Exposure))
                cuts = tuple(dict.fromkeys(each.cut for each in pipes if each.is_reached(frozenset(spaces))))
                found.setdefault(DamageCase(spaces, cuts), (at[X], at[Y], height))
    return found
