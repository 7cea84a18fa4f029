"""A shell that runs on above its deck is closed at that deck, and not at the rail."""

from dataclasses import dataclass, field

import numpy as np
from manifold3d import CrossSection, Manifold

from hullgeom.repair.log import Repair, heights
from hullgeom.repair.mesh import Tolerances
from hullgeom.repair.sheer import Sheer, find_sheer, level_faces
from hullgeom.solid import Floats, Solid, Z, area_vectors


@dataclass(eq=False)
class Decked:
    """A body, the lids that it still has, and the lowest point of each deck that is only partly plated."""

    solid: Solid
    lids: list[Floats] = field(default_factory=list)
    open_tops: list[float] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)


def _carried_on(deck: Floats) -> Floats:
    """Where there is no plating, the deck goes on at the lower of the heights on either hand."""
    known, stations = np.flatnonzero(~np.isnan(deck)), np.arange(len(deck))
    before = known[np.maximum(np.searchsorted(known, stations, "right") - 1, 0)]
    after = known[np.minimum(np.searchsorted(known, stations), len(known) - 1)]
    return np.minimum(deck[before], deck[after])


def _space_above(sheer: Sheer, solid: Solid, margin: float) -> Solid:
    """From the deck up past the body's top. Walls that lean in have their feet beyond the lid's ends."""
    deck = _carried_on(sheer.deck)
    aft, fore = sheer.x[0] - margin, sheer.x[-1] + margin
    sky = max(solid.bounds[Z][1], deck.max()) + 1
    outline = [(aft, sky), (aft, deck[0]), *zip(sheer.x, deck, strict=True), (fore, deck[-1]), (fore, sky)]
    port, starboard = sheer.port.max() + margin, sheer.starboard.min() - margin
    prism = Manifold.extrude(CrossSection([np.array(outline)]), port - starboard)
    return Solid(prism.rotate((90, 0, 0)).translate((0, port, 0)))


def _cut(body: Decked, sheer: Sheer, seam: float) -> None:
    lean = float(np.nanmax(sheer.lid - sheer.deck))
    cut = body.solid - _space_above(sheer, body.solid, seam + lean * _leans_in(body.solid, sheer, seam))
    description = (
        f"closed the hull at the deck at z {heights(sheer.deck)}, without camber, and left out the walls "
        f"above it, up to z {heights(sheer.lid.max(keepdims=True))}. If that is a tween deck, add the weather "
        "deck to the file"
    )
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
    description = (
        f"took the plating at z {heights(sheer.deck)} for an inner deck. If it is the weather deck, "
        f"set hull.top = {heights(np.nanmin(sheer.deck, keepdims=True))}"
    )
    return Repair(description, float(np.nansum(sheer.areas * np.maximum(sheer.lid - sheer.deck, 0))))


def _is_weather_deck(sheer: Sheer, keel: float) -> bool:
    """It spans most of the lid, in the upper half of the hull."""
    return bool(sheer.areas @ (sheer.deck > (keel + sheer.lid) / 2) > sheer.areas.sum() / 2)


def close_at_deck(
    solid: Solid, own: Floats, lids: list[Floats], others: Floats, limits: Tolerances
) -> Decked:
    """`solid` was closed by `lids` from the faces `own`. `others` are faces that may be its deck."""
    body, plating, keel = Decked(solid), level_faces(others), solid.bounds[Z][0]
    if len(plating) == 0:
        return Decked(solid, lids)
    decks = level_faces(own[area_vectors(own)[:, Z] > 0])
    for lid in lids:
        sheer = find_sheer(lid, plating, decks, keel, limits)
        is_sunk = (sheer.lid - sheer.deck > limits.weld).any()
        if is_sunk and _is_weather_deck(sheer, keel):
            _cut(body, sheer, limits.seam)
        else:
            body.lids.append(lid)
            body.repairs += [_doubt(sheer)] if is_sunk else []
    return body
