"""No door, manhole or duct through the collision bulkhead, and a weathertight extension [C 2.2.1.1-5]."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hullgeom.boundaries import crossings
from hullgeom.solid import Point, X, Z
from stability.analyses.arrangement.bulkheads import DUCTS
from stability.analyses.arrangement.collision_extension import modelled_extension
from stability.analyses.arrangement.layout import Layout
from stability.analyses.doors.fitted import MissingError, has_schedule, is_below_deck, judged
from stability.analyses.doors.openings import passages
from stability.message import Message, joined, listed
from stability.model.outfit.connections import Connection
from stability.model.outfit.door_places import REACH, Place, place_of_door
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.classnk.doors import COLLISION_CLAUSE


class _Piercing(NamedTuple):
    """Something that goes through the collision bulkhead or its extension."""

    label: Message
    at: Point | None  # None where the file does not show its height
    tightness: str | None
    key: str  # that would give what is None


def _parts(forward: frozenset[int], spaces: Sequence[int]) -> bool:
    return len(spaces) == 2 and len(forward.intersection(spaces)) == 1


class _Barrier:
    """The collision bulkhead below the deck, and its extension above."""

    def __init__(self, ship: Ship) -> None:
        if not ship.compartments:
            raise MissingError("compartments")
        self._ship = ship
        self._layout = Layout(ship)
        self._forward = self._layout.fore_peak
        if not self._forward:
            raise MissingError("index.fore_peak", why=Message("bulkheads.not_found"))
        self._low = self._layout.below_deck

    @cached_property
    def _upper(self) -> tuple[frozenset[int], frozenset[int]]:
        """The spaces that the extension parts, and those of them ahead of it. Its steps include the deck."""
        bulkhead = self._layout.collision
        if not (bulkhead and (found := modelled_extension(self._layout, bulkhead))):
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
        steps = map(self._layout.ship.coordinates.value, self._layout.facts.superstructure.extension or ())
        is_wall = any(each.axis == X and {*each.ordered} == {*spaces} for each in self._ship.boundaries)
        return is_wall and any(abs(at[X] - x) <= REACH for x in steps)


def _duct(ship: Ship, barrier: _Barrier, duct: Connection) -> Iterator[_Piercing]:
    label = Message("point.connection", name=duct.name)
    key = f"connections.{duct.spec.name}.route"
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
            yield _Piercing(label, (x, y, z) if is_low else None, "unprotected", key)
    if points:  # A duct that only passes through is sealed to the bulkhead.
        tightness = "unprotected" if barrier.parts(spaces) else "watertight"
        yield _Piercing(label, min(points, key=lambda point: point[Z]), tightness, key)


def _piercings(ship: Ship, doors: Sequence[tuple[Door, Place]]) -> Iterator[_Piercing]:
    doors = [(door, place) for door, place in doors if place.is_internal]
    openings = [each for each in passages(ship) if each.place.is_internal]
    ducts = [each for each in ship.outfit.connections if each.kind in DUCTS]
    if not (doors or openings or ducts):
        return
    barrier = _Barrier(ship)
    for door, place in doors:
        if barrier.parts(place.spaces, door.at):
            tightness = "watertight" if door.spec.kind == "manhole" else door.spec.tightness
            label = Message("point.door", name=door.name)
            yield _Piercing(label, door.at, tightness, f"doors.{door.spec.name}.tightness")
    yield from (
        _Piercing(e.label, e.at, e.tightness, "") for e in openings if barrier.parts(e.place.spaces, e.at)
    )
    for duct in ducts:
        yield from _duct(ship, barrier, duct)


def _allowed(asked: Requirement, ship: Ship, piercing: _Piercing) -> Check:
    if piercing.at and is_below_deck(ship, piercing.at):
        return asked.holds(False, Message("door_rules.pierces"), Message("door_rules.plate_and_lead"))
    if piercing.at is None or piercing.tightness is None:
        return asked.needs_data(piercing.key)
    why = joined(", ", Message(f"doors.{piercing.tightness}"), Message("door_rules.in_extension"))
    return asked.holds(piercing.tightness != "unprotected", why, Message("door_rules.close_weathertight"))


def piercing_checks(ship: Ship) -> Iterator[Check]:
    """Of what goes through the collision bulkhead or its extension."""
    of_all = Requirement("collision_openings", COLLISION_CLAUSE, Message("doors.collision"))
    places = [(door, place_of_door(ship, door)) for door in ship.outfit.doors]
    try:
        piercings = list(
            _piercings(ship, [(door, place) for door, place in places if isinstance(place, Place)])
        )
    except MissingError as missing:
        yield missing.check(of_all)
        return
    for each in piercings:
        subject = joined(": ", of_all.subject, each.label)
        yield from judged(_allowed, of_all._replace(subject=subject, at=each.at, item=each.label), ship, each)
    if not has_schedule(ship):
        yield of_all.needs_data("doors")
    elif lost := [f"doors.{door.spec.name}.at" for door, place in places if not isinstance(place, Place)]:
        remedy = Message("door_rules.correct", keys=listed(dict.fromkeys(lost)))
        yield of_all.needs_data(detail=Message("door_rules.unplaced"), remedy=remedy)
    elif not piercings:
        yield of_all.holds(True, Message("doors.unpierced"))
