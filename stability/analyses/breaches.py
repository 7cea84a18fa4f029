"""Every damage that the rule counts, with its probability and the spaces that it may open."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from hullgeom.boundaries import distinct
from hullgeom.sections import Outline
from hullgeom.solid import Z
from stability.analyses.barriers import Barrier, Side
from stability.analyses.targets import Piece, Spaces, Targets
from stability.analyses.zones import Zone, shell_outline
from stability.model.ship import Ship
from stability.rules import probability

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
    extents: tuple[Spaces, ...]  # what it opens down to the baseline, then down to each deck under water


class _Box(NamedTuple):
    """A target between two heights."""

    bit: int
    low: float
    high: float


def _pipe_depths(
    pieces: Sequence[Piece], shell: Outline, side: int, middle: float
) -> list[tuple[float, _Box]]:
    """How deep a breach must go to cut each piece: from the shell beside it, or where b is measured if less."""
    depths = []
    for piece in pieces:
        (x0, y0, _), (x1, y1, _) = sorted(piece.ends)
        x = np.array([x0, *shell.x[(shell.x > x0) & (shell.x < x1)], x1])
        outboard = side * np.array([y0, *np.interp(x[1:-1], (x0, x1), (y0, y1)), y1])
        inside = np.minimum(shell.at(x), shell.at(np.array([middle]))) - outboard
        depths.append((float(inside.min()) - piece.radius, _Box(piece.bit, *piece.heights)))
    return depths


def _layers(
    barriers: Sequence[Barrier],
    others: Sequence[tuple[float, _Box]],
    decks: Sequence[float],
    tolerance: float,
) -> list[tuple[float, list[Spaces]]]:
    """For each barrier that spares something, its b and what is destroyed between each deck and the next.

    `others` are the targets that are not compartments, each with the depth that reaches it.
    """
    layers, result = [0] * (len(decks) + 1), list[tuple[float, list[Spaces]]]()
    for b, cells in barriers:
        boxes = [(cell.space, *cell.solid.bounds[Z]) for cell in cells]
        for bit, low, high in (*boxes, *(box for depth, box in others if depth < b - tolerance)):
            first = bisect_right(decks, low + tolerance)
            for layer in range(first, max(first, bisect_left(decks, high - tolerance)) + 1):
                layers[layer] |= 1 << bit
        if result and result[-1][1] == layers:
            result.pop()
        result.append((b, layers.copy()))
    return result


def _heights(
    layers: Sequence[Spaces], decks: Sequence[float], draught: float, tolerance: float
) -> list[tuple[float | None, float, tuple[Spaces, ...]]]:
    """Each height that a breach may stop at, with its share v and its extents [2.3.2.3-4, -5]."""
    submerged = bisect_left(decks, draught - tolerance)
    # From each lower limit up to the layer that holds the waterline.
    reaches = list(accumulate(reversed(layers[: submerged + 1]), or_))[::-1]
    heights, below, above = list[tuple[float | None, float, tuple[Spaces, ...]]](), 0.0, 0
    for layer in range(submerged, len(layers)):
        above |= layers[layer]
        v = probability.v_below(decks[layer], draught) if layer < len(decks) else 1.0
        if layer < len(decks) and decks[layer] <= draught + tolerance:
            continue
        extents = tuple(dict.fromkeys([reach | above for reach in reaches]))
        share = v - below + (heights.pop()[1] if heights and heights[-1][2] == extents else 0.0)
        heights.append((decks[layer] if layer < len(decks) else None, share, extents))
        if (below := v) >= 1.0:
            break
    return heights


def find_breaches(ship: Ship, zones: Sequence[Zone], draughts: dict[str, float]) -> Iterator[Breach]:
    """The breaches of both sides at each of the named draughts."""
    (aft, forward), tolerance = ship.terminals, ship.hull.solid.tolerance
    density = probability.length_density(forward - aft)
    limits = [*((zone.aft - aft) / (forward - aft) for zone in zones), 1.0]
    groups = [
        (first, first + extra)
        for extra in range(len(zones))
        for first in range(len(zones) - extra)
        if probability.can_be_opened(density, limits, first, first + extra)
    ]
    targets = Targets(ship, zones)
    on_board = {
        name: ~sum({1 << stow.bit for stow in targets.stows if stow.level != name}) for name in draughts
    }
    for name, sign in SIDES.items():
        side, shell = Side(ship, zones, sign), shell_outline(ship, zones, sign)
        for first, last in groups:
            stows = [stow for stow in targets.stows if first <= stow.zone <= last]
            pieces = [
                piece for piece in targets.pieces if piece.zones[0] <= last and piece.zones[-1] >= first
            ]
            others = _pipe_depths(pieces, shell, sign, (zones[first].aft + zones[last].forward) / 2)
            others += [(-math.inf, _Box(stow.bit, stow.deck, math.inf)) for stow in stows]
            heights = [*(z for zone in zones[first : last + 1] for z in zone.decks), *(s.deck for s in stows)]
            decks, shallower = distinct(heights, tolerance), 0.0
            for b, layers in _layers(side.barriers(first, last), others, decks, tolerance):
                within = probability.p_of_group(density, limits, first, last, b / ship.breadth)
                if math.isclose(within, shallower, rel_tol=0, abs_tol=_ZERO):
                    continue
                p, shallower = within - shallower, within
                for condition, draught in draughts.items():
                    present = [layer & on_board[condition] for layer in layers] if stows else layers
                    for height, v, extents in _heights(present, decks, draught, tolerance):
                        yield Breach(condition, name, first, last, b, height, p, v, extents)
