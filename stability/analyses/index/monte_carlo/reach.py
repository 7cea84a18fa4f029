"""What each breach destroys, found from sections through the solids.

A breach follows the deepest waterline at its own depth. The ship is sampled in thin slabs along x and z, whose
edges include every bulkhead and deck, so that the result is exact for box-shaped spaces in a box.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.boundaries import distinct
from hullgeom.sections import section
from hullgeom.solid import Floats, Solid, X, Y, Z
from stability.analyses.index.monte_carlo.draws import Draws
from stability.damages.zonal.damage_sets import DamageSets, Piece
from stability.damages.zonal.zones import Zone, shell_outline
from stability.model.ship import Ship

_SLABS_ALONG = 200
_SLABS_UP = 40
_SIDES = (-1, 1)  # by whether it is port


class _Table(NamedTuple):
    """The least depth that reaches a target: by the power of two in a run of slabs, side, first slab and height."""

    bit: int
    level: str | None  # the only draught at which it is on board
    first: int
    depths: Floats


def _runs(depths: Floats) -> Floats:
    """From the depth in each slab, the least over 1, 2, 4 … slabs and over all that lies lower."""
    runs = [np.minimum.accumulate(depths, axis=2)]
    while (span := 2 ** (len(runs) - 1)) * 2 <= depths.shape[1]:
        runs.append(np.minimum(runs[-1], np.roll(runs[-1], -span, axis=1)))
    return np.array(runs)


def _edges(solids: Sequence[Solid], axis: int, planes: Sequence[float], slabs: int, hull: Solid) -> Floats:
    ends = [end for solid in solids for end in solid.bounds[axis]]
    return np.array(
        distinct([*ends, *planes, *np.linspace(*hull.bounds[axis], slabs + 1)], 4 * hull.tolerance)
    )


class Reach:
    """Finds, for many breaches at once, the set of targets that each destroys."""

    def __init__(self, ship: Ship, zones: Sequence[Zone], targets: DamageSets) -> None:
        hull = ship.hull.solid
        solids = [space.solid for space in ship.compartments]
        self._tolerance = hull.tolerance
        self._x = _edges(solids, X, [zone.aft for zone in zones], _SLABS_ALONG, hull)
        decks = [*(z for zone in zones for z in zone.decks), *(stow.deck for stow in targets.stows)]
        self._z = np.append(_edges(solids, Z, decks, _SLABS_UP, hull), 1e9)
        self._shells = [shell_outline(ship, zones, side) for side in _SIDES]
        self._middles = (self._x[:-1] + self._x[1:]) / 2
        self._slabs = [self._of_solid(solid) for solid in solids]
        self._tables = [
            _Table(bit, None, first, _runs(depths)) for bit, (first, depths) in enumerate(self._slabs)
        ]
        self._tables += [self._of_piece(piece, targets, zones) for piece in targets.pieces]
        self._tables += self._of_timber(targets)
        self.tops = {number: solid.bounds[Z][1] for number, solid in enumerate(solids)}
        for piece in targets.pieces:
            ceiling = max((self.tops[space] for space in piece.spaces), default=math.inf)
            self.tops[piece.bit] = max(self.tops.get(piece.bit, -math.inf), min(piece.heights[1], ceiling))
        self._bytes = max(table.bit for table in self._tables) // 8 + 1

    def _slab(self, edges: Floats, at: Floats) -> NDArray[np.int64]:
        return np.clip(np.searchsorted(edges, at, side="right") - 1, 0, len(edges) - 2)

    def _of_solid(self, solid: Solid) -> tuple[int, Floats]:
        """Its first slab along x, and the depth that reaches it: by side, slab and height."""
        aft, forward = solid.bounds[X]
        first, stop = np.searchsorted(self._middles, (aft, forward))
        stations = self._middles[first:stop] if stop > first else np.array([(aft + forward) / 2])
        depths = np.full((2, len(stations), len(self._z) - 1), np.inf)
        floors = self._z[:-1] + self._tolerance
        ceilings = self._z[1:] - self._tolerance
        for number, x in enumerate(stations):
            segments = section(solid, X, x)
            y0, y1 = segments[..., Y].T[..., None]
            z0, z1 = segments[..., Z].T[..., None]
            is_in = (np.maximum(z0, z1) >= floors) & (np.minimum(z0, z1) <= ceilings)
            rise = np.where(z1 == z0, 1e-300, z1 - z0)
            with np.errstate(over="ignore"):
                ys = np.array([y0 + (y1 - y0) * np.clip((z - z0) / rise, 0, 1) for z in (floors, ceilings)])
            for place, side in enumerate(_SIDES):
                outermost = np.where(is_in, side * ys, -np.inf).max(axis=(0, 1), initial=-np.inf)
                depths[place, number] = self._shells[place].at(x) - outermost
        return min(int(first), len(self._middles) - 1), depths

    def _of_piece(self, piece: Piece, targets: DamageSets, zones: Sequence[Zone]) -> _Table:
        """As in the index, it is damaged with its compartment, anywhere in its zone and between its decks."""
        first, stop = np.searchsorted(self._middles, targets.span_of(piece.zones)).tolist()
        low, high = piece.heights
        hair = 4 * self._tolerance
        decks = [z for zone in piece.zones for z in zones[zone].decks]
        floor = max((z for z in decks if z < low - hair), default=-math.inf)
        is_level = (self._z[1:] > floor + hair) & (self._z[:-1] < high + hair)
        depths = np.full((2, max(stop - first, 1), len(self._z) - 1), np.inf)
        for start, around in (self._slabs[space] for space in piece.spaces):
            slabs = np.arange(max(first, start), min(stop, start + around.shape[1]))
            depths[:, slabs - first] = np.minimum(depths[:, slabs - first], around[:, slabs - start])
        for place, side in enumerate(() if piece.spaces else _SIDES):
            x, y, _ = np.transpose(piece.ends)
            depths[place] = (self._shells[place].at(x) - side * y).min() - piece.radius
        return _Table(piece.bit, None, first, _runs(np.where(is_level, depths, np.inf)))

    def _of_timber(self, targets: DamageSets) -> Iterator[_Table]:
        for stow in targets.stows:
            first, stop = np.searchsorted(self._middles, targets.span_of([stow.zone]))
            column = np.where(self._z[1:] > stow.deck + 4 * self._tolerance, -np.inf, np.inf)
            yield _Table(stow.bit, stow.level, int(first), _runs(np.tile(column, (2, stop - first, 1))))

    def destroyed(self, draws: Draws, level: str, draught: float) -> tuple[list[int], NDArray[np.int64]]:
        """The distinct sets of targets, as bits, and which of them is each breach's."""
        aft = self._slab(self._x, draws.aft)
        forward = self._slab(self._x, draws.forward)
        top = self._slab(self._z, draught + draws.height)
        sides = draws.is_port.astype(np.int64)
        bits = np.zeros((len(top), self._bytes), np.uint8)
        for bit, only_at, first, depths in self._tables:
            if only_at not in (None, level):
                continue
            hit = np.flatnonzero((aft < first + depths.shape[2]) & (forward >= first))
            start = np.maximum(aft[hit] - first, 0)
            stop = np.minimum(forward[hit] - first + 1, depths.shape[2])
            power = np.frexp(stop - start)[1] - 1
            least = np.minimum(*(depths[power, sides[hit], at, top[hit]] for at in (start, stop - 2**power)))
            bits[hit[least < draws.depth[hit]], bit // 8] |= 1 << bit % 8
        sets, which = np.unique(bits.view(f"V{self._bytes}").ravel(), return_inverse=True)
        return [int.from_bytes(each.tobytes(), "little") for each in sets], which
