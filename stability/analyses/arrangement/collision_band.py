"""Where the collision bulkhead may stand, and which bulkhead it is [C 2.2.1.1-1, -2]."""

from collections.abc import Iterable
from dataclasses import dataclass

from hullgeom.solid import Interval
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import Bulkhead
from stability.model import particulars as dimensions
from stability.model.ship import Ship
from stability.rules.classnk.bulkheads import bulb_allowance
from stability.rules.solas.special_cases import collision_bulkhead_band

# A bulkhead further aft than this share of Lf is not taken for the collision bulkhead unasked.
FURTHEST = 0.25
_OFF_THE_STEM = 0.005  # of Lf; a forward perpendicular this near the stem is at it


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


def allowed_band(ship: Ship, stem: float | None = None) -> Band:
    """From the forward perpendicular, unless another x is given for it."""
    stem = ship.perpendiculars[1] if stem is None else stem
    bulb = dimensions.foremost_underwater(ship.hull.solid, ship.given.freeboard_deck) - stem
    return Band(stem + bulb_allowance(ship.length, bulb), *collision_bulkhead_band(ship.length))


def measured_stem(ship: Ship) -> float:
    """x of the forward end of Lf, whatever the file states."""
    return ship.measured_perpendiculars[1]


def is_off_the_stem(ship: Ship, span: Interval | None) -> bool:
    """Whether the stated forward perpendicular misleads, for a collision bulkhead of this extent in x.

    A lines plan puts it at the stem on the deepest waterline. That is harmless until it changes the verdict.
    """
    if ship.given.perpendiculars is None:
        return False
    stated, stem, slack = ship.perpendiculars[1], measured_stem(ship), _OFF_THE_STEM * ship.length
    aft, fore = sorted((stem, dimensions.waterline_ends(ship.hull.solid, ship.deepest_draught)[1]))
    verdicts = {any(map(allowed_band(ship, x).miss, span or ())) for x in (stated, stem)}
    return not aft - slack <= stated <= fore + slack or (len(verdicts) > 1 and abs(stated - stem) > SLACK)


def collision_bulkhead(ship: Ship, bulkheads: Iterable[Bulkhead]) -> Bulkhead | None:
    """The one nearest the band. Of several, one that reaches the deck, then a flat one, then the aftmost."""
    band, aftmost = allowed_band(ship), ship.perpendiculars[1] - FURTHEST * ship.length
    return min(
        (each for each in bulkheads if each.span[0] >= aftmost),
        key=lambda each: (min(map(band.miss, each.span)), not each.reaches_deck, each.is_stepped, each.x),
        default=None,
    )
