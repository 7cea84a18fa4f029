"""Every damage that the rule counts, with its probability and the spaces that it may open."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from hullgeom.boundaries import distinct
from hullgeom.cache import remembered
from hullgeom.sections import Outline
from hullgeom.solid import Z
from stability.damages.zonal.barriers import Barrier, Side
from stability.damages.zonal.damage_sets import DamageSet, DamageSets, Piece
from stability.damages.zonal.stepped_decks import steps
from stability.damages.zonal.zones import Cell, Zone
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
        boxes = [_Box(cell.space, *cell.solid.bounds[Z]) for cell in cells]
        boxes += [box for cell, box in pipes if cell in cells]
        boxes += [box for depth, box in others if depth < b - tolerance]
        for bit, low, high in boxes:
            first = bisect_right(decks, low + tolerance)
            for layer in range(first, max(first, bisect_left(decks, high - tolerance)) + 1):
                layers[layer] |= 1 << bit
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


class _Flank:
    """The breaches from one side."""

    def __init__(self, ship: Ship, zones: Sequence[Zone], targets: DamageSets, sign: int) -> None:
        self._zones = zones
        self._targets = targets
        self._sign = sign
        self._pipes = _pipes_in_cells(zones, targets.pieces)
        self._side = Side(ship, zones, sign)
        self._tolerance = ship.hull.solid.tolerance

    def outcomes(self, first: int, last: int, draughts: Mapping[str, float], joins_steps: bool) -> _Outcomes:
        """Of a group of zones."""
        zones = self._zones[first : last + 1]
        tolerance = self._tolerance
        stows = [stow for stow in self._targets.stows if first <= stow.zone <= last]
        pieces = [each for each in self._targets.pieces if each.zones[0] <= last and each.zones[-1] >= first]
        outside = [each for each in pieces if not each.spaces]
        others = _pipe_depths(outside, self._side.shell, self._sign, (zones[0].aft + zones[-1].forward) / 2)
        others += [(-math.inf, _Box(stow.bit, stow.deck, math.inf)) for stow in stows]
        decks = distinct(
            [*(z for zone in zones for z in zone.decks), *(stow.deck for stow in stows)], tolerance
        )
        passed = steps(zones, decks, min(draughts.values()), tolerance) if joins_steps else frozenset()
        waterlines = tuple(
            (draught, ~sum({1 << stow.bit for stow in stows if stow.level != name}), passed)
            for name, draught in draughts.items()
        )
        pipes = tuple(each for zone in self._pipes[first : last + 1] for each in zone)
        return _outcomes(
            self._side.barriers(first, last), pipes, tuple(others), tuple(decks), waterlines, tolerance
        )


def find_breaches(
    ship: Ship, zones: Sequence[Zone], targets: DamageSets, draughts: Mapping[str, float], joins_steps: bool
) -> Iterator[Breach]:
    """The breaches of both sides at each of the named draughts. `joins_steps` takes a deck at its lowest level."""
    aft, forward = ship.terminals
    density = probability.length_density(forward - aft)
    limits = [*((zone.aft - aft) / (forward - aft) for zone in zones), 1.0]
    groups = [
        (first, first + extra)
        for extra in range(len(zones))
        for first in range(len(zones) - extra)
        if probability.can_be_opened(density, limits, first, first + extra)
    ]
    for side, sign in SIDES.items():
        flank = _Flank(ship, zones, targets, sign)
        for first, last in groups:
            shallower = 0.0
            for b, by_draught in flank.outcomes(first, last, draughts, joins_steps):
                within = probability.p_of_group(density, limits, first, last, b / ship.breadth)
                if math.isclose(within, shallower, rel_tol=0, abs_tol=_ZERO):
                    continue
                p = within - shallower
                shallower = within
                for condition, heights in zip(draughts, by_draught, strict=True):
                    for height, v, extents in heights:
                        yield Breach(condition, side, first, last, b, height, p, v, extents)
