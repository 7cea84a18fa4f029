"""Every damage that the rule counts, with its probability and the spaces that it may open."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from hullgeom.boundaries import distinct
from hullgeom.cache import remembered
from hullgeom.sections import Outline
from hullgeom.solid import Interval, Z
from stability.damages.zonal.barriers import Barrier, Side
from stability.damages.zonal.damage_sets import DamageSet, DamageSets, Piece, Stow, reflector
from stability.damages.zonal.stepped_decks import plans_of, steps
from stability.damages.zonal.zones import Cell, Zone
from stability.flooding.mirror import mirror_of
from stability.model.ship import Ship
from stability.rules.solas import probability

SIDES = {"port": 1, "starboard": -1}
# A p_i this small is the rounding left from four terms that cancel.
_ZERO = 1e-14


class Breach(NamedTuple):
    """One side, run of zones, barrier and height, at one draught."""

    condition: str
    side: str
    first: int
    last: int
    b: float
    height: float | None  # None is without limit
    p: float
    v: float
    extents: tuple[DamageSet, ...]  # what it opens down to the baseline, then down to each deck under water


_Height = tuple[float | None, float, tuple[DamageSet, ...]]


class _Box(NamedTuple):
    """A target between two heights."""

    bit: int
    low: float
    high: float


def _pipe_depths(
    pieces: Sequence[Piece], shell: Outline, side: int, middle: float
) -> list[tuple[float, _Box]]:
    """How deep a breach must go for each piece outside the hull: from the shell beside it, or where b is measured."""
    depths = []
    for piece in pieces:
        (x0, y0, _), (x1, y1, _) = sorted(piece.ends)
        x = np.array([x0, *shell.x[(shell.x > x0) & (shell.x < x1)], x1])
        outboard = side * np.array([y0, *np.interp(x[1:-1], (x0, x1), (y0, y1)), y1])
        inside = np.minimum(shell.at(x), shell.at(np.array([middle]))) - outboard
        depths.append((float(inside.min()) - piece.radius, _Box(piece.bit, *piece.heights)))
    return depths


def _pipes_in_cells(zones: Sequence[Zone], pieces: Sequence[Piece]) -> list[list[tuple[Cell, _Box]]]:
    """For each zone, the pieces that lie in its cells. Such a piece is cut whenever its cell is opened."""
    found: list[list[tuple[Cell, _Box]]] = [[] for _ in zones]
    for piece in pieces:
        for zone in piece.zones:
            for cell in zones[zone].cells:
                if cell.space in piece.spaces and (heights := piece.heights_in(cell.solid)):
                    found[zone].append((cell, _Box(piece.bit, *heights)))
    return found


def _layers(
    barriers: Sequence[Barrier],
    pipes: Sequence[tuple[Cell, _Box]],
    others: Sequence[tuple[float, _Box]],
    decks: Sequence[float],
    tolerance: float,
) -> Iterator[tuple[float, list[DamageSet]]]:
    """For each barrier, its b and what is destroyed between each deck and the next.

    `others` are the targets outside the hull, each with the depth that reaches it. Only bulkheads give a b.
    """
    layers = [0] * (len(decks) + 1)
    for b, cells in barriers:
        boxes = [box for cell, box in pipes if cell in cells]
        boxes += [box for depth, box in others if depth < b - tolerance]
        spans: dict[Interval, DamageSet] = defaultdict(int)  # A long group has many cells, and few heights.
        for space, solid in cells:
            spans[solid.bounds[Z]] |= 1 << space
        for bit, low, high in boxes:
            spans[low, high] |= 1 << bit
        for (low, high), targets in spans.items():
            first = bisect_right(decks, low + tolerance)
            for layer in range(first, max(first, bisect_left(decks, high - tolerance)) + 1):
                layers[layer] |= targets
        yield b, layers.copy()


def _heights(
    layers: Sequence[DamageSet],
    decks: Sequence[float],
    draught: float,
    passed: Container[int],
    tolerance: float,
) -> list[_Height]:
    """Each height that a breach may stop at, with its share v and its extents [C 2.3.2.3-4, -5].

    The decks whose places are in `passed` have no share. What stops at one is a lesser extent of the next height.
    """
    submerged = bisect_left(decks, draught - tolerance)
    # From each lower limit up to the layer that holds the waterline.
    reaches = list(accumulate(reversed(layers[: submerged + 1]), or_))[::-1]
    heights = list[_Height]()
    below = 0.0
    above = 0
    lesser: tuple[DamageSet, ...] = ()
    for layer in range(submerged, len(layers)):
        above |= layers[layer]
        v = probability.v_below(decks[layer], draught) if layer < len(decks) else 1.0
        if layer < len(decks) and decks[layer] <= draught + tolerance:
            continue
        extents = tuple(dict.fromkeys([*(reach | above for reach in reaches), *lesser]))
        lesser = extents if layer in passed else ()
        if lesser:
            continue
        share = v - below + (heights.pop()[1] if heights and heights[-1][2] == extents else 0.0)
        heights.append((decks[layer] if layer < len(decks) else None, share, extents))
        if (below := v) >= 1.0:
            break
    return heights


_Outcomes = list[tuple[float, list[list[_Height]]]]


@remembered
def _outcomes(
    barriers: tuple[Barrier, ...],
    pipes: tuple[tuple[Cell, _Box], ...],
    others: tuple[tuple[float, _Box], ...],
    decks: tuple[float, ...],
    waterlines: tuple[tuple[float, DamageSet, frozenset[int]], ...],
    tolerance: float,
) -> _Outcomes:
    """Each b that spares something, with its heights at each waterline: a draught, what is on board, and the steps."""
    found: _Outcomes = []
    for b, layers in _layers(barriers, pipes, others, decks, tolerance):
        heights = [
            _heights([layer & on_board for layer in layers], decks, draught, passed, tolerance)
            for draught, on_board, passed in waterlines
        ]
        if found and found[-1][1] == heights:
            found.pop()
        found.append((b, heights))
    return found


class _Group(NamedTuple):
    """A run of zones, with what is the same from either side."""

    first: int
    last: int
    decks: tuple[float, ...]
    stows: tuple[Stow, ...]
    pieces: tuple[Piece, ...]


_Reach = tuple[float, float, list[list[_Height]]]  # b, p, and the heights at each draught


class Survey:
    """The breaches of one ship at each of the named draughts. Both readings of a stepped deck share the work."""

    def __init__(
        self, ship: Ship, zones: Sequence[Zone], targets: DamageSets, draughts: Mapping[str, float]
    ) -> None:
        self._ship = ship
        self._zones = zones
        self._targets = targets
        self._draughts = draughts
        self._tolerance = ship.hull.solid.tolerance
        self._pipes = _pipes_in_cells(zones, targets.pieces)
        aft, forward = ship.terminals
        self._density = probability.length_density(forward - aft)
        self._limits = [*((zone.aft - aft) / (forward - aft) for zone in zones), 1.0]
        self._groups = [
            self._group(first, first + extra)
            for extra in range(len(zones))
            for first in range(len(zones) - extra)
            if probability.can_be_opened(self._density, self._limits, first, first + extra)
        ]
        mirror = mirror_of(ship, len(self._groups) * len(draughts) * len(SIDES))
        self._sides = {sign: Side(ship, zones, sign) for sign in SIDES.values()}
        self._image = reflector(mirror.spaces if mirror else ())
        port, starboard = self._sides.values()
        self._is_alike = port.zones_alike(starboard, mirror.spaces) if mirror else [False] * len(zones)
        self._barriers: dict[tuple[int, int, int], tuple[Barrier, ...]] = {}
        self._found: dict[tuple[int, int, int, frozenset[int]], list[_Reach]] = {}

    def _group(self, first: int, last: int) -> _Group:
        stows = tuple(stow for stow in self._targets.stows if first <= stow.zone <= last)
        pieces = (each for each in self._targets.pieces if each.zones[0] <= last and each.zones[-1] >= first)
        heights = {z for zone in self._zones[first : last + 1] for z in zone.decks}
        decks = distinct(heights.union(stow.deck for stow in stows), self._tolerance)
        return _Group(first, last, tuple(decks), stows, tuple(pieces))

    def _outcomes(self, group: _Group, sign: int, passed: frozenset[int]) -> _Outcomes:
        first, last, decks, stows, pieces = group
        if (sign, first, last) not in self._barriers:
            self._barriers[sign, first, last] = self._sides[sign].barriers(first, last)
        outside = [each for each in pieces if not each.spaces]
        middle = (self._zones[first].aft + self._zones[last].forward) / 2
        others = _pipe_depths(outside, self._sides[sign].shell, sign, middle)
        others += [(-math.inf, _Box(stow.bit, stow.deck, math.inf)) for stow in stows]
        waterlines = tuple(
            (draught, ~sum({1 << stow.bit for stow in stows if stow.level != name}), passed)
            for name, draught in self._draughts.items()
        )
        pipes = tuple(each for zone in self._pipes[first : last + 1] for each in zone)
        barriers = self._barriers[sign, first, last]
        return _outcomes(barriers, pipes, tuple(others), decks, waterlines, self._tolerance)

    def _from_side(self, group: _Group, sign: int, passed: frozenset[int]) -> Iterator[_Reach]:
        shallower = 0.0
        for b, by_draught in self._outcomes(group, sign, passed):
            penetration = b / self._ship.breadth
            within = probability.p_of_group(self._density, self._limits, group.first, group.last, penetration)
            if not math.isclose(within, shallower, rel_tol=0, abs_tol=_ZERO):
                yield b, within - shallower, by_draught
                shallower = within

    def _reaches(self, group: _Group, sign: int, passed: frozenset[int]) -> list[_Reach]:
        """Each barrier that has a share. To starboard, they may be the images of those to port."""
        if (key := (sign, group.first, group.last, passed)) not in self._found:
            if sign < 0 and not group.pieces and all(self._is_alike[group.first : group.last + 1]):
                image = self._image
                self._found[key] = [
                    (
                        b,
                        p,
                        [[(z, v, tuple(map(image, extents))) for z, v, extents in own] for own in by_draught],
                    )
                    for b, p, by_draught in self._reaches(group, -sign, passed)
                ]
            else:
                self._found[key] = list(self._from_side(group, sign, passed))
        return self._found[key]

    def _steps(self) -> list[frozenset[int]]:
        """Of each group."""
        plans = [plans_of(zone, min(self._draughts.values()), self._tolerance) for zone in self._zones]
        return [
            steps(plans[each.first : each.last + 1], each.decks, self._tolerance) for each in self._groups
        ]

    def breaches(self, joins_steps: bool) -> list[Breach]:
        """Draught by draught, and each from both sides. `joins_steps` takes a deck at its lowest level."""
        passed = self._steps() if joins_steps else [frozenset[int]()] * len(self._groups)
        reaches = [
            (side, group.first, group.last, *reach)
            for side, sign in SIDES.items()
            for group, own in zip(self._groups, passed, strict=True)
            for reach in self._reaches(group, sign, own)
        ]
        return [
            Breach(condition, side, first, last, b, height, p, v, extents)
            for place, condition in enumerate(self._draughts)
            for side, first, last, b, p, by_draught in reaches
            for height, v, extents in by_draught[place]
        ]
