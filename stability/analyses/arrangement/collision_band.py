"""Where the collision bulkhead may stand, and which bulkhead it is [2.2.1.1]."""

from collections.abc import Iterable
from dataclasses import dataclass

from hullgeom.solid import Interval
from stability.analyses.arrangement.transverse import Bulkhead
from stability.model import dimensions
from stability.model.ship import Ship
from stability.rules.bulkheads import bulb_allowance
from stability.rules.special_cases import collision_bulkhead_band

# A bulkhead further aft than this share of Lf is not taken for the collision bulkhead unasked.
_FURTHEST = 0.25


@dataclass(frozen=True)
class Band:
    """x of the reference point, and the least and greatest distance aft of it."""

    reference: float
    nearest: float
    furthest: float

    @property
    def limits(self) -> Interval:
        return self.reference - self.furthest, self.reference - self.nearest

    def miss(self, x: float) -> float:
        return round(max(self.limits[0] - x, x - self.limits[1], 0.0), 6)


def allowed_band(ship: Ship) -> Band:
    stem = ship.perpendiculars[1]
    bulb = dimensions.foremost_underwater(ship.hull.solid, ship.given.freeboard_deck) - stem
    return Band(stem + bulb_allowance(ship.length, bulb), *collision_bulkhead_band(ship.length))


def collision_bulkhead(ship: Ship, bulkheads: Iterable[Bulkhead]) -> Bulkhead | None:
    """The one nearest the band. Of several, one that reaches the deck, then a flat one, then the aftmost."""
    band, aftmost = allowed_band(ship), ship.perpendiculars[1] - _FURTHEST * ship.length
    return min(
        (each for each in bulkheads if each.span[0] >= aftmost),
        key=lambda each: (min(map(band.miss, each.span)), not each.reaches_deck, each.is_stepped, each.x),
        default=None,
    )
