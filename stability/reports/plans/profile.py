"""The ship's profile, for the drawing of the checks."""

from dataclasses import dataclass

from shapely import MultiPolygon

from hullgeom.slices import Slicer
from hullgeom.solid import Y
from stability.model.ship import Ship

_OFF_CENTRE = 0.0137  # m; clear of a centreline bulkhead


@dataclass(frozen=True)
class Profile:
    """In x and z: the hull's outline, and the use and shape of each space on the centreline."""

    hull: MultiPolygon
    spaces: tuple[tuple[str, MultiPolygon], ...]
    draught: float
    deck: float | None


def profile_of(ship: Ship) -> Profile:
    spaces = tuple((space.use, Slicer(space.solid, Y).cut(_OFF_CENTRE)) for space in ship.compartments)
    return Profile(
        Slicer(ship.hull.solid, Y).silhouette(), spaces, ship.deepest_draught, ship.given.freeboard_deck
    )
