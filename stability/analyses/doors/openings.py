"""The ship's openings and connections, as the rules for doors see them [C 2.2.2.1-1, C 2.2.3]."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal
from weakref import WeakKeyDictionary

from hullgeom.solid import Point, X, Z
from stability.analyses.doors.fitted import MissingError, is_below_deck, judged
from stability.analyses.doors.heads import Heads, heads_at
from stability.analyses.index.damage_waterplanes import Contributing
from stability.message import Message, joined, listed
from stability.model.outfit.door_places import Place, is_above_hull, place_of_point
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.classnk import doors as rule


@dataclass(frozen=True)
class Passage:
    """An entry of `openings`, or a connection of the kind "opening"."""

    name: str
    table: Literal["openings", "connections"]
    at: Point
    tightness: str
    is_followed: bool  # the index counts the water that passes it
    place: Place
    is_ventilator: bool = False

    @property
    def label(self) -> Message:
        return Message("point.opening" if self.table == "openings" else "point.connection", name=self.name)

    def heads(self, contributing: Contributing) -> Heads:
        return heads_at(contributing, self.place, [self.at])


def _is_submerged(ship: Ship, at: Point) -> bool:
    """Whether the intact ship has it under water, as on the top of a bulb."""
    return "deepest" in ship.conditions and at[Z] <= ship.deepest_draught


_passages: WeakKeyDictionary[Ship, tuple[Passage, ...]] = WeakKeyDictionary()


def passages(ship: Ship) -> Sequence[Passage]:
    if ship not in _passages:
        _passages[ship] = tuple(_placed(ship))
    return _passages[ship]


def _placed(ship: Ship) -> Iterator[Passage]:
    for opening in ship.openings:
        place = place_of_point(ship, opening.at)
        if not (isinstance(place, Place) and place.is_internal):
            # The index lets the sea in there, even if the point misses the plating.
            is_high = is_above_hull(ship, opening.at) and not _is_submerged(ship, opening.at)
            place = Place("above_hull" if is_high else "shell", ship.spaces_named(opening.into or ()))
        is_followed = opening.follow and opening.kind != "watertight"
        yield Passage(
            opening.name, "openings", opening.at, opening.kind, is_followed, place, opening.ventilator
        )
    for each in ship.outfit.connections:
        if each.kind == "opening":
            spaces = ship.spaces_named(each.spaces)
            found = place_of_point(ship, each.sills[0])
            is_deck = isinstance(found, Place) and (found.boundary, found.spaces) == ("deck", spaces)
            place = Place("deck" if is_deck else "bulkhead", spaces)
            tightness = "weathertight" if each.spec.weathertight else "unprotected"
            yield Passage(each.name, "connections", each.sills[0], tightness, each.spec.follow, place)


def _is_step(ship: Ship, spaces: tuple[int, ...]) -> bool:
    """Whether the deck between two spaces is a bulkhead's step: they also meet end on, or are staggered."""
    if any((each.first, each.second) == spaces and each.axis != Z for each in ship.boundaries):
        return True
    (aft, fore), (other_aft, other_fore) = sorted(ship.compartments[n].solid.bounds[X] for n in spaces)
    return min(other_aft - aft, other_fore - fore) > 1e-3


def _is_low_in_shell(ship: Ship, passage: Passage) -> bool:
    return passage.place.boundary == "shell" and is_below_deck(ship, passage.at)


def _closure(asked: Requirement, ship: Ship, passage: Passage) -> Check | None:
    """The floodings cannot judge a low opening in the shell: those that immerse it have s = 0."""
    place = passage.place
    is_in_boundary = place.is_internal and (place.boundary != "deck" or _is_step(ship, place.spaces))
    if _is_low_in_shell(ship, passage):
        where = Message("door_rules.from_sea")
        remedy = Message("door_rules.close_or_raise")
    elif is_in_boundary and is_below_deck(ship, passage.at):
        where = Message("door_rules.in_boundary", spaces=listed(ship.names_of(place.spaces)))
        remedy = Message("door_rules.close_or_join")
    else:
        return None
    why = joined(", ", Message(f"doors.{passage.tightness}"), where)
    return asked.holds(passage.tightness == "watertight", why, remedy)


def _ventilator(asked: Requirement, ship: Ship, passage: Passage) -> Check:
    is_met = not _is_low_in_shell(ship, passage)
    return asked.holds(is_met, Message("door_rules.no_low_vent"), Message("door_rules.raise_vent"))


def _is_scheduled(ship: Ship, passage: Passage) -> bool:
    """Only an entry of `doors` tells how a watertight closure is used and what head it takes."""
    named = (door for door in ship.outfit.doors if door.name == passage.name)
    return any(math.dist(door.at, passage.at) <= max(door.spec.width or 0.0, 1.0) for door in named)


def _immersion(asked: Requirement, ship: Ship, passage: Passage, contributing: Contributing) -> Check | None:
    is_watertight = passage.tightness == "watertight"
    head = passage.heads(contributing).decisive(passage.place)
    needs_entry = is_watertight and (passage.place.is_internal or _is_low_in_shell(ship, passage) or head)
    if needs_entry and not _is_scheduled(ship, passage):
        remedy = Message("door_rules.add_entry", name=passage.name, at=list(passage.at))
        return asked.needs_data(detail=Message("door_rules.unscheduled"), remedy=remedy)
    if not head:
        return None
    if passage.is_followed:
        return asked.not_applicable(joined(", ", head.immersion, Message("door_rules.followed")))
    why = joined(", ", head.immersion, Message(f"door_rules.and_{passage.tightness}"))
    remedy = Message("door_rules.tighten_or_raise", head=head.metres)
    return asked.holds(True, why) if is_watertight else asked.at_most(0.0, head.metres, why, remedy)


def opening_checks(
    ship: Ship, openings: Sequence[Passage], contributing: Contributing | MissingError
) -> Iterator[Check]:
    """Each has the closure that its place asks for, and is watertight if it must hold back water."""
    for each in openings:
        named = Message("doors.opening" if each.table == "openings" else "doors.connection", name=each.name)
        clause = rule.CLAUSE if each.place.is_internal else rule.OPENING_IN_SHELL
        subject = joined(": ", named, Message("doors.closure"))
        yield from judged(
            _closure, Requirement("opening_closure", clause, subject, each.at, each.label), ship, each
        )
        if each.is_ventilator:
            subject = joined(": ", named, Message("doors.ventilator"))
            asked = Requirement("ventilator_place", rule.VENTILATOR_IN_SHELL, subject, each.at, each.label)
            yield from judged(_ventilator, asked, ship, each)
    if not openings:
        return
    of_all = Requirement("openings_under_water", rule.ANY_UNDER_WATER, Message("doors.under_water"))
    if isinstance(contributing, MissingError):
        yield contributing.check(of_all)
        return
    dry = 0
    for each in openings:
        clause = rule.INTERNAL_UNDER_WATER if each.place.is_internal else rule.EXTERNAL_UNDER_WATER
        subject = joined(": ", of_all.subject, each.label)
        asked = Requirement("opening_under_water", clause, subject, each.at, each.label)
        checks = judged(_immersion, asked, ship, each, contributing)
        dry += not checks
        yield from checks
    if dry:
        yield of_all.holds(True, Message("doors.dry", n=dry, n2=len(openings)))
