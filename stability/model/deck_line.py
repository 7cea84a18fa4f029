"""z_FB: the height of the freeboard deck at side, along the ship."""

from dataclasses import dataclass

import numpy as np

from hullgeom.sections import section
from hullgeom.solid import Floats, Solid, X, Y, Z
from stability.model.lengthwise import coordinate, stations
from stability.model.ship import Ship

_SECTIONS, _HALVINGS = 81, 10
_STEP = 0.1  # m; a greater rise between two sections is looked at more closely
_SIDE = 0.7  # of the section's half breadth; coamings and trunks stand further in


@dataclass(frozen=True, eq=False)
class DeckLine:
    """Straight between its points, and level beyond the first and last."""

    x: Floats
    z: Floats
    notes: tuple[str, ...] = ()  # what the user should confirm

    def at(self, x: Floats | float) -> Floats:
        return np.asarray(np.interp(x, self.x, self.z))


def _top_of_side(hull: Solid, x: float) -> float:
    """NaN in a gap between hulls."""
    segments = section(hull, X, x)
    if not segments.size:
        return np.nan
    span, reach = np.abs(segments[:, 1] - segments[:, 0]), np.abs(segments[..., Y])
    is_side = (span[:, Z] > span[:, Y]) & (reach.max(axis=1) >= _SIDE * reach.max())
    return float((segments[is_side] if is_side.any() else segments)[..., Z].max())


def _measured(hull: Solid) -> DeckLine:
    stern, bow = hull.bounds[X]
    inset = 1e-4 * (bow - stern)
    x, z, new = np.empty(0), np.empty(0), np.linspace(stern + inset, bow - inset, _SECTIONS)
    for _ in range(_HALVINGS):
        x, z = np.append(x, new), np.append(z, [_top_of_side(hull, each) for each in new])
        order = np.argsort(x)
        x, z = x[order], z[order]
        new = ((x[1:] + x[:-1]) / 2)[np.abs(np.diff(z)) > _STEP]
    return DeckLine(x[~np.isnan(z)], z[~np.isnan(z)])


def _stated(ship: Ship) -> DeckLine:
    entries, (bottom, top), heights = ship.spec.loads.deck_at_side, ship.hull.solid.bounds[Z], []
    for number, entry in enumerate(entries, 1):
        place = f"loads.deck_at_side, entry {number}"
        heights.append(z := coordinate(ship, place, entry.z, "z"))
        if not ship.deepest_draught < z < top + (top - bottom):
            raise ship.error(
                f"{place}: z = {z:g} is under the deepest waterline, or far above the hull. "
                "Give the deck's height above the baseline, in metres."
            )
    return DeckLine(np.array(stations(ship, "deck_at_side", entries)), np.array(heights))


def _sheer_notes(ship: Ship, deck: float) -> tuple[str, ...]:
    """A level deck that is the hull's own top amidships may really follow that top."""
    hull = ship.hull.solid
    if hull.bounds[Z][1] < deck + _STEP or _top_of_side(hull, sum(ship.perpendiculars) / 2) > deck + _STEP:
        return ()
    side = _measured(hull)
    if side.z.max() < deck + _STEP:
        return ()
    return (
        f"z_FB is {deck:g} all along, but the hull's side rises to z = {side.z.max():.2f} at x = "
        f"{side.x[side.z.argmax()]:.1f}. If the freeboard deck rises too, give loads.deck_at_side.",
    )


def deck_line(ship: Ship) -> DeckLine:
    """From loads.deck_at_side, or particulars.freeboard_deck, or else the top of the hull's side."""
    if ship.spec.loads.deck_at_side:
        return _stated(ship)
    if (deck := ship.given.freeboard_deck) is not None:
        return DeckLine(np.zeros(1), np.array([deck]), _sheer_notes(ship, deck))
    side = _measured(ship.hull.solid)
    note = (
        "z_FB is taken as the top of the hull's side. If the deck is lower, give particulars.freeboard_deck."
    )
    return DeckLine(side.x, side.z, (note,))
