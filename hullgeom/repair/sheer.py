"""The height, along the ship, of level plating that lies under a lid."""

from dataclasses import dataclass

import numpy as np

from hullgeom.repair.mesh import Tolerances, norm
from hullgeom.solid import Floats, X, Y, Z, area_vectors

_MOST_STATIONS = 200
_CAMBER = 1 / 25  # of the breadth; twice the usual
_NARROWEST = 0.08  # Side decks have this share of the opening's breadth. A bulwark's rail has less.


@dataclass(frozen=True, eq=False)
class Sheer:
    """A value for each station. Stations come in pairs, the two ends of a strip, so that a deck may step."""

    x: Floats
    breadth: Floats  # of the lid
    lid: Floats  # its height
    deck: Floats  # the plating's height at its edge, or nan where none spans the lid
    plated: Floats  # the share of its own breadth that is not hatchway
    port: Floats  # the farthest that the lid or the plating reaches
    starboard: Floats

    @property
    def areas(self) -> Floats:
        """The part of the lid's area that each station stands for."""
        return np.repeat(self.x[1::2] - self.x[::2], 2) * self.breadth / 2


def level_faces(corners: Floats) -> Floats:
    vectors = area_vectors(corners)
    return corners[np.abs(vectors[:, Z]) > 0.9 * norm(vectors)]


class _Plating:
    def __init__(self, corners: Floats) -> None:
        self._corners = np.take_along_axis(corners, corners[:, :, X].argsort(axis=1)[:, :, None], axis=1)
        self._aft, self._fore = self._corners[:, 0, X].copy(), self._corners[:, 2, X].copy()

    def section(self, x: float) -> Floats:
        """The (n, 2, 3) lines in which a station cuts the faces."""
        aft, middle, fore = self._corners[(self._aft <= x) & (x < self._fore)].transpose(1, 0, 2)
        is_aft = (x < middle[:, X])[:, None]
        starts = np.stack([aft, np.where(is_aft, aft, middle)], axis=1)
        runs = np.stack([fore, np.where(is_aft, middle, fore)], axis=1) - starts
        return starts + runs * ((x - starts[:, :, X]) / runs[:, :, X])[:, :, None]


def _width(y: Floats) -> float:
    return float(np.abs(y[:, 1] - y[:, 0]).sum())


def _top_layer(lines: Floats, low: float, high: float) -> Floats:
    """The highest of the decks that reach well across from y = low to high. A hatch cover is too narrow."""
    lines = lines[np.argsort(-lines[:, :, Z].min(axis=1))]
    y, z = lines[:, :, Y].clip(low, high), lines[:, :, Z].min(axis=1)
    reach = np.maximum.accumulate(y.max(axis=1)) - np.minimum.accumulate(y.min(axis=1))
    if len(lines) == 0 or reach[-1] < (high - low) / 2:
        return lines[:0]
    is_layer = np.abs(z - z[np.argmax(reach >= 0.9 * reach[-1])]) <= _CAMBER * (high - low)
    return lines[is_layer] if _width(y[is_layer]) >= _NARROWEST * (high - low) else lines[:0]


def _station(lid: Floats, lines: Floats, own: Floats, keel: float, seam: float) -> tuple[float, ...]:
    """The values of `Sheer` after x, from sections of the lid, the plating, and the body's own decks."""
    low, high, top = lid[:, :, Y].min(), lid[:, :, Y].max(), lid[:, :, Z].min()
    own = own[own[:, :, Z].min(axis=1) > (keel + top) / 2]
    has_deck = _width(own[:, :, Y]) > _NARROWEST * (high - low)  # Then what lies lower is a tween deck.
    floor = own[:, :, Z].min() - seam if has_deck else keel + (top - keel) / 4
    y, z = lines[:, :, Y], lines[:, :, Z].min(axis=1)
    is_under = (y.max(axis=1) > low) & (y.min(axis=1) < high) & (z <= top + _CAMBER * (high - low))
    deck = _top_layer(lines[is_under & (z > floor)], low, high)
    if len(deck) == 0 or high == low:
        return high - low, top, np.nan, 0.0, high, low
    y = deck[:, :, Y]
    plated = min(_width(y) / np.ptp(y), 1.0)
    return high - low, top, deck[:, :, Z].min(), plated, max(high, y.max()), min(low, y.min())


def find_sheer(lid: Floats, plating: Floats, own: Floats, keel: float, tolerances: Tolerances) -> Sheer:
    """`plating` is level faces that are no part of the lid's body, and `own` is those that are."""
    aft, fore = lid[:, :, X].min(), lid[:, :, X].max()
    breaks = np.unique(plating[:, :, X].clip(aft, fore))
    breaks = np.union1d(breaks[:: 1 + len(breaks) // _MOST_STATIONS], np.linspace(aft, fore, 21))
    breaks = breaks[np.diff(breaks, prepend=-np.inf) > 4 * tolerances.rounding]
    x = np.repeat(breaks, 2)[1:-1]
    lids, others, owns = _Plating(lid), _Plating(plating), _Plating(own)
    stations = [
        _station(lids.section(at), others.section(at), owns.section(at), keel, tolerances.seam)
        for at in x + np.resize([1, -1], len(x)) * tolerances.rounding / 100
    ]
    return Sheer(x, *np.transpose(stations))
