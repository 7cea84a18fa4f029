"""A shell that runs on above its deck is closed at that deck, and not at the rail."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from manifold3d import CrossSection, Manifold

from hullgeom.notes import Repair, heights, note
from hullgeom.repair.mesh import Tolerances, level_faces
from hullgeom.sections import cut_faces
from hullgeom.solid import Floats, Solid, X, Y, Z, area_vectors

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


def _sections(corners: Floats, stations: Floats) -> Iterator[Floats]:
    """The (n, 2, 3) lines in which each station cuts the faces."""
    aft = corners[..., X].min(axis=1)
    fore = corners[..., X].max(axis=1)
    return (cut_faces(corners[(aft < x) & (x <= fore)], X, x) for x in stations)


def _width(y: Floats) -> float:
    return float(np.abs(y[:, 1] - y[:, 0]).sum())


def _top_layer(lines: Floats, low: float, high: float) -> Floats:
    """The highest of the decks that reach well across from y = low to high. A hatch cover is too narrow."""
    lines = lines[np.argsort(-lines[:, :, Z].min(axis=1))]
    y = lines[:, :, Y].clip(low, high)
    z = lines[:, :, Z].min(axis=1)
    reach = np.maximum.accumulate(y.max(axis=1)) - np.minimum.accumulate(y.min(axis=1))
    if len(lines) == 0 or reach[-1] < (high - low) / 2:
        return lines[:0]
    is_layer = np.abs(z - z[np.argmax(reach >= 0.9 * reach[-1])]) <= _CAMBER * (high - low)
    return lines[is_layer] if _width(y[is_layer]) >= _NARROWEST * (high - low) else lines[:0]


def _station(lid: Floats, lines: Floats, own: Floats, keel: float, seam: float) -> tuple[float, ...]:
    """The values of `Sheer` after x, from sections of the lid, the plating, and the body's own decks."""
    low = lid[:, :, Y].min()
    high = lid[:, :, Y].max()
    top = lid[:, :, Z].min()
    own = own[own[:, :, Z].min(axis=1) > (keel + top) / 2]
    has_deck = _width(own[:, :, Y]) > _NARROWEST * (high - low)  # Then what lies lower is a tween deck.
    floor = own[:, :, Z].min() - seam if has_deck else keel + (top - keel) / 4
    y = lines[:, :, Y]
    z = lines[:, :, Z].min(axis=1)
    is_under = (y.max(axis=1) > low) & (y.min(axis=1) < high) & (z <= top + _CAMBER * (high - low))
    deck = _top_layer(lines[is_under & (z > floor)], low, high)
    if len(deck) == 0 or high == low:
        return high - low, top, np.nan, 0.0, high, low
    y = deck[:, :, Y]
    plated = min(_width(y) / np.ptp(y), 1.0)
    return high - low, top, deck[:, :, Z].min(), plated, max(high, y.max()), min(low, y.min())


def _find_sheer(lid: Floats, plating: Floats, own: Floats, keel: float, tolerances: Tolerances) -> Sheer:
    """`plating` is level faces that are no part of the lid's body, and `own` is those that are."""
    aft = lid[:, :, X].min()
    fore = lid[:, :, X].max()
    breaks = np.unique(plating[:, :, X].clip(aft, fore))
    breaks = np.union1d(breaks[:: 1 + len(breaks) // _MOST_STATIONS], np.linspace(aft, fore, 21))
    breaks = breaks[np.diff(breaks, prepend=-np.inf) > 4 * tolerances.rounding]
    x = np.repeat(breaks, 2)[1:-1]
    within = x + np.resize([1, -1], len(x)) * tolerances.rounding / 100
    cuts = zip(_sections(lid, within), _sections(plating, within), _sections(own, within), strict=True)
    stations = [_station(rim, decks, own_decks, keel, tolerances.seam) for rim, decks, own_decks in cuts]
    return Sheer(x, *np.transpose(stations))


@dataclass(eq=False)
class Decked:
    """A body, the lids that it still has, and the lowest point of each deck that is only partly plated."""

    solid: Solid
    lids: list[Floats] = field(default_factory=list)
    open_tops: list[float] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)


def _carried_on(deck: Floats) -> Floats:
    """Where there is no plating, the deck goes on at the lower of the heights on either hand."""
    known = np.flatnonzero(~np.isnan(deck))
    stations = np.arange(len(deck))
    before = known[np.maximum(np.searchsorted(known, stations, "right") - 1, 0)]
    after = known[np.minimum(np.searchsorted(known, stations), len(known) - 1)]
    return np.minimum(deck[before], deck[after])


def _space_above(sheer: Sheer, solid: Solid, margin: float) -> Solid:
    """From the deck up past the body's top. Walls that lean in have their feet beyond the lid's ends."""
    deck = _carried_on(sheer.deck)
    aft = sheer.x[0] - margin
    fore = sheer.x[-1] + margin
    sky = max(solid.bounds[Z][1], deck.max()) + 1
    outline = [(aft, sky), (aft, deck[0]), *zip(sheer.x, deck, strict=True), (fore, deck[-1]), (fore, sky)]
    port = sheer.port.max() + margin
    starboard = sheer.starboard.min() - margin
    prism = Manifold.extrude(CrossSection([np.array(outline)]), port - starboard)
    return Solid(prism.rotate((90, 0, 0)).translate((0, port, 0)))


def _cut(body: Decked, sheer: Sheer, seam: float) -> None:
    lean = float(np.nanmax(sheer.lid - sheer.deck))
    cut = body.solid - _space_above(sheer, body.solid, seam + lean * _leans_in(body.solid, sheer, seam))
    description = note("repair.cut_at_deck", z=heights(sheer.deck), top=heights(sheer.lid.max(keepdims=True)))
    body.repairs.append(Repair(description, body.solid.volume - cut.volume))
    body.solid = cut
    if sheer.areas @ sheer.plated < 0.95 * sheer.areas.sum():
        body.open_tops.append(float(np.nanmin(sheer.deck)))


def _leans_in(solid: Solid, sheer: Sheer, seam: float) -> bool:
    """Whether the body goes on beyond an end of the lid, between the deck and the rail but not at the rail."""
    deck = _carried_on(sheer.deck)
    for end, way in ((0, -1), (-1, 1)):
        beyond = sorted((sheer.x[end] + way * seam, sheer.x[end] + way * 2 * seam))
        across = (sheer.starboard.min(), sheer.port.max())
        rest = solid.within(((beyond[0], beyond[1]), across, (deck[end] + seam, np.inf)))
        if not rest.is_empty and rest.bounds[Z][1] < sheer.lid[end]:
            return True
    return False


def _doubt(sheer: Sheer) -> Repair:
    description = note(
        "repair.inner_deck", z=heights(sheer.deck), top=heights(np.nanmin(sheer.deck, keepdims=True))
    )
    return Repair(description, float(np.nansum(sheer.areas * np.maximum(sheer.lid - sheer.deck, 0))))


def _is_weather_deck(sheer: Sheer, keel: float) -> bool:
    """It spans most of the lid, in the upper half of the hull."""
    return bool(sheer.areas @ (sheer.deck > (keel + sheer.lid) / 2) > sheer.areas.sum() / 2)


def close_at_deck(
    solid: Solid, own: Floats, lids: list[Floats], others: Floats, limits: Tolerances
) -> Decked:
    """`solid` was closed by `lids` from the faces `own`. `others` are faces that may be its deck."""
    body = Decked(solid)
    plating = level_faces(others)
    keel = solid.bounds[Z][0]
    if len(plating) == 0:
        return Decked(solid, lids)
    decks = level_faces(own[area_vectors(own)[:, Z] > 0])
    for lid in lids:
        sheer = _find_sheer(lid, plating, decks, keel, limits)
        is_sunk = (sheer.lid - sheer.deck > limits.weld).any()
        if is_sunk and _is_weather_deck(sheer, keel):
            _cut(body, sheer, limits.seam)
        else:
            body.lids.append(lid)
            body.repairs += [_doubt(sheer)] if is_sunk else []
    return body
