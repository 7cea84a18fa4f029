"""What the checks share: the ship's main parts, found once."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from hullgeom.solid import Point, X, Z, centre_of_volume
from stability._arguments import Progress
from stability.analyses.arrangement.collision_band import allowed_band, collision_bulkhead
from stability.analyses.arrangement.deck import SLACK, Deck
from stability.analyses.arrangement.find_bulkheads import Bulkhead, transverse_bulkheads
from stability.analyses.assessment.survival import Assessor
from stability.analyses.index.damage_waterplanes import Contributing, contributing_stages
from stability.analyses.index.fore_peak import fore_peak_spaces
from stability.model.coordinates import Coordinates
from stability.model.particulars import keel_height
from stability.model.sections.arrangement_keys import CONTENTS
from stability.model.ship import Ship
from stability.model.sides import meant_by

# A bulkhead further forward than this share of Lf is not taken for the aft peak bulkhead.
AFT_PEAK_REACH = 0.15
_MOST_NAMED = 6
_LEVELS = ("deepest", "light", "partial")
_STERN = 0.25  # of Lf


def missing_loading(ship: Ship, levels: Sequence[str] = _LEVELS) -> str | None:
    """The first key that a flooding at these draughts lacks."""
    for level in levels:
        given = getattr(ship.spec.draughts, level)
        if given is None:
            return f"draughts.{level}"
        if given.kg is None and given.gm is None:
            return f"draughts.{level}.kg"
    return None


class Survey:
    """One ship, being checked."""

    def __init__(self, ship: Ship, threads: int | None = None, progress: Progress | None = None) -> None:
        self.ship, self.threads, self.progress = ship, threads, progress
        self.facts, self.spaces = ship.spec.arrangement, ship.compartments
        self.coordinates = Coordinates(ship.spec.planes, ship.spec.frames)
        self.keel, self.deck, self.band = keel_height(ship.hull.solid), Deck(ship), allowed_band(ship)
        self.bulkheads = transverse_bulkheads(ship)
        self.fore_peak = frozenset(fore_peak_spaces(ship))

    def named(self, names: Iterable[str] | None) -> frozenset[int]:
        numbers = self.ship.space_numbers
        return frozenset(numbers[side] for name in names or () for side in meant_by(name, numbers))

    def used_as(self, *uses: str) -> frozenset[int]:
        return frozenset(number for number, space in enumerate(self.spaces) if space.use in uses)

    def label(self, spaces: Iterable[int], most: int = _MOST_NAMED) -> str:
        names = [f'"{name}"' for name in self.ship.names_of(spaces)]
        further = len(names) - most
        return ", ".join(names[:most]) + (f" and {further} more" if further > 0 else "")

    def centre(self, space: int) -> Point:
        return centre_of_volume(self.spaces[space].solid)

    def missing_loading(self, levels: Sequence[str] = _LEVELS) -> str | None:
        return missing_loading(self.ship, levels)

    def is_at_stern(self, space: int) -> bool:
        return self.spaces[space].solid.bounds[X][0] < self.ship.perpendiculars[0] + _STERN * self.ship.length

    def is_above_water(self, space: int) -> bool:
        return self.spaces[space].solid.bounds[Z][0] > self.ship.deepest_draught - SLACK

    @cached_property
    def unlisted_cargo(self) -> frozenset[int]:
        """The tanks for liquid cargo whose contents are not stated."""
        listed = self.named(name for key in CONTENTS for name in getattr(self.facts, key) or ())
        return self.used_as("liquid_cargo") - listed

    @cached_property
    def oil(self) -> frozenset[int]:
        return self.named(self.facts.fuel_tanks) | self.named(self.facts.oil_tanks) | self.unlisted_cargo

    def oil_note(self, tanks: Iterable[int]) -> str:
        return "" if self.unlisted_cargo.isdisjoint(tanks) else "; a liquid cargo in no list is taken as oil"

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.ship, self.threads)

    @cached_property
    def contributing(self) -> Contributing:
        """The index, run once for the hold bulkheads and the doors."""
        return contributing_stages(self.ship, threads=self.threads, progress=self.progress)

    @cached_property
    def engine_rooms(self) -> frozenset[int] | None:
        """None where it is not known."""
        if self.facts.engine_rooms is not None:
            return self.named(self.facts.engine_rooms)
        return self.modelled_engine_room

    @property
    def modelled_engine_room(self) -> frozenset[int] | None:
        """The largest machinery space."""
        machinery = sorted(self.used_as("machinery"), key=lambda number: self.spaces[number].solid.volume)
        return frozenset(machinery[-1:]) or None

    @cached_property
    def collision(self) -> Bulkhead | None:
        if not self.ship.spec.index.fore_peak:
            return collision_bulkhead(self.ship, self.bulkheads)
        behind_the_list = (each for each in self.bulkheads if each.forward <= self.fore_peak)
        return next(behind_the_list, None)

    @cached_property
    def aft_peak(self) -> Bulkhead | None:
        """The aftmost that has the engine room ahead of it; if there is a choice, one that reaches the deck."""
        ship = self.ship
        found = [
            each
            for each in self.bulkheads
            if each.x <= ship.perpendiculars[0] + AFT_PEAK_REACH * ship.length
            and all(sum(self.spaces[n].solid.bounds[X]) > 2 * each.x for n in self.engine_rooms or ())
        ]
        return min(
            found, key=lambda each: (round(each.top - ship.deepest_draught, 4) < 0, each.x), default=None
        )
