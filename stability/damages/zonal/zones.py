"""The ship as a breach meets it: zones along its length, cut into cells by its decks."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from hullgeom.boundaries import boundary_positions, distinct
from hullgeom.cache import remembered
from hullgeom.sections import Outline, waterline_outline
from hullgeom.solid import Interval, Solid, X, Z
from stability.model.geometry.zone_limits import MOST_ZONES
from stability.model.ship import Ship

MOST_DECKS = 200  # in one zone


class Cell(NamedTuple):
    """The part of one compartment in one zone, between two of that zone's decks."""

    space: int
    solid: Solid


@dataclass(frozen=True, eq=False)
class Zone:
    """A length of the ship between transverse boundaries."""

    aft: float
    forward: float
    decks: tuple[float, ...]
    cells: tuple[Cell, ...]
    parts: tuple[Cell, ...]  # each compartment's, before the decks cut them


def _slices(
    solid: Solid, axis: int, planes: Sequence[float], tolerance: float
) -> Iterator[tuple[int, Solid]]:
    """The solid's parts between the planes, each with the number of planes before it."""
    low, high = solid.bounds[axis]
    first = bisect_right(planes, low + tolerance)
    last = bisect_left(planes, high - tolerance)
    for number, ends in enumerate(pairwise([-math.inf, *planes[first:last], math.inf]), first):
        part = solid.between(axis, *ends)
        if not part.is_empty and part.volume > 1e-9 * solid.volume:
            yield number, part


def zone_limits(ship: Ship, terminals: Interval | None = None) -> list[float]:
    """x of the terminals, and of the file's limits or else every transverse watertight boundary between them."""
    aft, forward = terminals or ship.terminals
    tolerance = ship.hull.solid.tolerance
    found = ship.given.zone_limits
    if found is None:
        found = tuple(x for space in ship.compartments for x in boundary_positions(space.solid, X))
    return [
        aft,
        *distinct((x for x in found if aft + tolerance < x < forward - tolerance), tolerance),
        forward,
    ]


@remembered
def _zone(
    aft: float, forward: float, decks: tuple[float, ...], parts: tuple[Cell, ...], tolerance: float
) -> Zone:
    cells = [Cell(part.space, cell) for part in parts for _, cell in _slices(part.solid, Z, decks, tolerance)]
    return Zone(aft, forward, decks, tuple(cells), parts)


def find_zones(ship: Ship) -> list[Zone]:
    """From aft forward. Whatever lies beyond a terminal belongs to the end zone."""
    limits = zone_limits(ship)
    tolerance = ship.hull.solid.tolerance
    if len(limits) - 1 > MOST_ZONES:
        raise ship.error(
            f"the bulkheads make {len(limits) - 1:,} zones, over the limit of {MOST_ZONES}. "
            "List the main ones in particulars.zone_limits."
        )
    parts: list[list[Cell]] = [[] for _ in limits[1:]]
    for number, space in enumerate(ship.compartments):
        for zone, part in _slices(space.solid, X, limits[1:-1], tolerance):
            parts[zone].append(Cell(number, part))
    zones = []
    for (aft, forward), inside in zip(pairwise(limits), parts, strict=True):
        decks = distinct((z for part in inside for z in boundary_positions(part.solid, Z)), tolerance)
        if len(decks) > MOST_DECKS:
            raise ship.error(
                f"the zone from x = {aft:g} to {forward:g} has {len(decks):,} deck heights, over the limit of "
                f"{MOST_DECKS}. Draw steps as one slope, or list more particulars.zone_limits."
            )
        zones.append(_zone(aft, forward, tuple(decks), tuple(inside), tolerance))
    return zones


def shell_outline(ship: Ship, zones: Sequence[Zone], side: int) -> Outline:
    """The line that b is measured from: the deepest waterline, to port (`side` 1) or to starboard (−1).

    A transom is an end and not a side, so the line goes on straight past it to the end of its zone. In a
    zone that has none of the waterline, the centreline stands for it [C 2.3.2.1-9].
    """
    hull = ship.hull.solid
    outline = waterline_outline(hull, ship.deepest_draught, side)
    margin = 2 * hull.tolerance
    limits = [hull.bounds[X][0] - 1, *(zone.aft for zone in zones[1:]), hull.bounds[X][1] + 1]
    aft = limits[bisect_right(limits, outline.x[0] + margin) - 1]
    return outline.drawn_out(aft, limits[bisect_left(limits, outline.x[-1] - margin)], margin)
