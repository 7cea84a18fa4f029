"""No door, manhole or duct through the collision bulkhead, and a weathertight extension [C 2.2.1.1-5]."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hullgeom.boundaries import crossings
from hullgeom.solid import Point, X, Z
from stability.analyses.arrangement.deck import Deck
from stability.analyses.arrangement.ducts import DUCTS
from stability.analyses.arrangement.forecastle import modelled_extension
from stability.analyses.arrangement.layout import Survey
from stability.analyses.doors.passages import Passage
from stability.analyses.doors.setting import MissingError, Verdict, is_below_deck, met
from stability.analyses.index.fore_peak import fore_peak_spaces
from stability.model.coordinates import Coordinates
from stability.model.outfit.connections import Connection
from stability.model.outfit.door_places import REACH, Place
from stability.model.outfit.doors import Door
from stability.model.ship import Ship


class Piercing(NamedTuple):
    """Something that goes through the collision bulkhead or its extension."""

    label: str
    at: Point | None  # None where the file does not show its height
    tightness: str | None
    key: str  # that would give what is None


def forward_spaces(ship: Ship) -> frozenset[int]:
    if not ship.compartments:
        raise MissingError("compartments")
    if not (spaces := fore_peak_spaces(ship)):
        raise MissingError("index.fore_peak", why="no collision bulkhead was found")
    return frozenset(spaces)


def _parts(forward: frozenset[int], spaces: Sequence[int]) -> bool:
    return len(spaces) == 2 and len(forward.intersection(spaces)) == 1


class _Barrier:
    """The collision bulkhead below the deck, and its extension above."""

    def __init__(self, ship: Ship) -> None:
        self._ship, self._forward, deck = ship, forward_spaces(ship), Deck(ship)
        self._low = frozenset(n for n, space in enumerate(ship.compartments) if deck.is_over(space.solid))

    @cached_property
    def _upper(self) -> tuple[frozenset[int], frozenset[int]]:
        """The spaces that the extension parts, and those of them ahead of it. Its steps include the deck."""
        survey = Survey(self._ship)
        if not (survey.collision and (found := modelled_extension(survey, survey.collision))):
            return self._low, self._forward
        return self._low | found.tier, found.forward | (self._forward & self._low) - found.tier

    def parts(self, spaces: Sequence[int], at: Point | None = None) -> bool:
        """At a point of their boundary, or else anywhere."""
        if is_below_deck(self._ship, at) if at else self._low.issuperset(spaces):
            return _parts(self._forward, spaces)
        near, forward = self._upper
        if near.issuperset(spaces) and _parts(forward, spaces):
            return True
        return at is not None and self._is_in_stated_extension(spaces, at)

    def _is_in_stated_extension(self, spaces: Sequence[int], at: Point) -> bool:
        """The model may have only some of its walls."""
        spec = self._ship.spec
        steps = map(
            Coordinates(spec.planes, spec.frames).value, spec.arrangement.superstructure.extension or ()
        )
        is_wall = any(each.axis == X and {*each.ordered} == {*spaces} for each in self._ship.boundaries)
        return is_wall and any(abs(at[X] - x) <= REACH for x in steps)


def _duct(ship: Ship, barrier: _Barrier, duct: Connection) -> Iterator[Piercing]:
    label, key = f'connection "{duct.name}"', f"connections.{duct.spec.name}.route"
    points = [
        (x, y, z)
        for start, end in pairwise(duct.route)
        for plate in ship.boundaries
        if barrier.parts(plate.ordered)
        for x, y, z in crossings(plate.corners, start, end)[0].tolist()
    ]
    spaces = ship.spaces_named(duct.spaces)
    if not points and barrier.parts(spaces):
        points = list(duct.sills)
        if not points:
            # With no route, it is taken to run no higher than the lower of its two spaces.
            lower = min((ship.compartments[space].solid for space in spaces), key=lambda s: s.bounds[Z][1])
            x, y, z = (sum(limits) / 2 for limits in lower.bounds)
            is_low = is_below_deck(ship, (x, y, lower.bounds[Z][1] - 1e-3))
            yield Piercing(label, (x, y, z) if is_low else None, "unprotected", key)
    if points:  # A duct that only passes through is sealed to the bulkhead.
        tightness = "unprotected" if barrier.parts(spaces) else "watertight"
        yield Piercing(label, min(points, key=lambda point: point[Z]), tightness, key)


def piercings(ship: Ship, doors: Sequence[tuple[Door, Place]], others: Sequence[Passage]) -> list[Piercing]:
    internal = [(door, place) for door, place in doors if place.is_internal]
    others = [each for each in others if each.place.is_internal]
    ducts = [each for each in ship.outfit.connections if each.kind in DUCTS]
    if not (internal or others or ducts):
        return []
    barrier = _Barrier(ship)
    return [
        *(
            Piercing(
                f'door "{door.name}"',
                door.at,
                "watertight" if door.spec.kind == "manhole" else door.spec.tightness,
                f"doors.{door.spec.name}.tightness",
            )
            for door, place in internal
            if barrier.parts(place.spaces, door.at)
        ),
        *(Piercing(e.label, e.at, e.tightness, "") for e in others if barrier.parts(e.place.spaces, e.at)),
        *(piercing for duct in ducts for piercing in _duct(ship, barrier, duct)),
    ]


def allowed(ship: Ship, piercing: Piercing) -> Verdict:
    if piercing.at is None:
        raise MissingError(piercing.key)
    if is_below_deck(ship, piercing.at):
        why = "it goes through the collision bulkhead below the freeboard deck"
        return Verdict("fail", why, "Plate it over, and lead the way in from above the freeboard deck.")
    if piercing.tightness is None:
        raise MissingError(piercing.key)
    why = f"it is {piercing.tightness}, in the collision bulkhead's extension"
    return met(piercing.tightness != "unprotected", why, "Give it a weathertight closure.")
