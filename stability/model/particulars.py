"""The rule's lengths and breadth, measured from the hull [C 2.3.1.2(6), (11); C 1.4.3.1]."""

import math
from collections.abc import Iterable

import numpy as np

from hullgeom.boundaries import square_positions
from hullgeom.sections import section
from hullgeom.solid import Interval, Solid, X, Y, Z
from stability.rules.solas.probability import GREATEST_HEIGHT


def _heights_amidships(hull: Solid) -> Interval:
    heights = section(hull, X, sum(hull.bounds[X]) / 2)[..., Z]
    return (float(heights.min()), float(heights.max())) if heights.size else hull.bounds[Z]


def keel_height(hull: Solid) -> float:
    """z of the keel amidships, where no dome or skeg hangs below it.

    A hull that stands on columns may have only its deck or a brace there. Its keel is then its lowest point.
    """
    keel = _heights_amidships(hull)[0]
    lowest = hull.bounds[Z][0]
    (stern, bow), (starboard, port), _ = hull.bounds
    least = hull.volume / 10
    has_room = (keel - lowest) * (bow - stern) * (port - starboard) > least
    return lowest if has_room and hull.between(Z, lowest - 1, keel).volume > least else keel


def _extent(hull: Solid, axis: int, height: float) -> Interval:
    """Along an axis, of the hull at or below a height."""
    below = hull.vertices[hull.vertices[:, Z] < height, axis]
    reach = np.concatenate([below, section(hull, Z, height)[..., axis].ravel()])
    return float(reach.min()), float(reach.max())


def waterline_ends(hull: Solid, draught: float) -> Interval:
    """x of the ends of a level waterline."""
    x = section(hull, Z, draught)[..., X]
    return float(x.min()), float(x.max())


def breadth(hull: Solid, deepest: float) -> float:
    """B': the greatest breadth at or below the deepest draught."""
    starboard, port = _extent(hull, Y, deepest)
    return port - starboard


def terminals(hull: Solid, spaces: Iterable[Solid], deepest: float) -> Interval:
    """The ends of Ls: of the whole hull, or of the part below the first level deck that no breach can pass."""
    reach = deepest + GREATEST_HEIGHT
    decks = [
        height
        for space in spaces
        if space.bounds[Z][1] >= reach
        for height in square_positions(space, Z)
        if height >= reach
    ]
    return _extent(hull, X, min(decks)) if decks else hull.bounds[X]


def _stem_hollow(hull: Solid, waterline: float, deck: float) -> float:
    """x of the aftmost point of the stem between two heights."""
    bow = hull.vertices[hull.vertices[:, X] > sum(hull.bounds[X]) / 2]
    foremost = bow[np.argsort(-bow[:, X])][:, Z]
    heights = {*np.linspace(waterline, deck, 9), *foremost[(foremost > waterline) & (foremost < deck)][:24]}
    cuts = [section(hull, Z, height)[..., X] for height in heights]
    return min((float(cut.max()) for cut in cuts if cut.size), default=math.inf)


def _length_waterline(hull: Solid, freeboard_deck: float | None) -> Interval:
    """z of the waterline at 85 % of the depth, and of the deck."""
    keel, top = _heights_amidships(hull)
    deck = top if freeboard_deck is None else min(freeboard_deck, top)
    return keel + 0.85 * (deck - keel), deck


def foremost_underwater(hull: Solid, freeboard_deck: float | None) -> float:
    """x of the foremost point below the waterline of Lf: the tip of a bulb, if there is one."""
    return _extent(hull, X, _length_waterline(hull, freeboard_deck)[0])[1]


def freeboard_waterline(hull: Solid, freeboard_deck: float | None) -> Interval:
    """x of the aft end of the waterline at 85 % of the depth, and of the stem from which Lf runs."""
    height, deck = _length_waterline(hull, freeboard_deck)
    waterline = section(hull, Z, height)[..., X]
    if not waterline.size:
        return hull.bounds[X]
    aft = float(waterline.min())
    stem = min(float(waterline.max()), _stem_hollow(hull, height, deck))
    # A hull that ends well short of the bow higher up has a step there, not a hollow stem.
    if stem - aft < 0.9 * np.ptp(waterline):
        stem = float(waterline.max())
    return aft, stem
