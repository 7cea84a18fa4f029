"""The ship's openings and connections, as the rules for doors see them [C 2.2.2.1-1, C 2.2.3]."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from hullgeom.solid import Point, X, Z
from stability.analyses.doors.setting import MissingError, Verdict, is_below_deck, met, solved
from stability.analyses.doors.water import Head, Water, water_at
from stability.analyses.index.damage_waterplanes import Contributing
from stability.model.outfit.door_places import Place, is_above_hull, place_of_point
from stability.model.ship import Ship


@dataclass(frozen=True)
class Passage:
    """An entry of `openings`, or a connection of the kind "opening"."""

    name: str
    table: Literal["openings", "connections"]
    at: Point
    tightness: str
    is_followed: bool  # the index counts the water that passes it
    place: Place

    @property
    def label(self) -> str:
        return f'{self.table.removesuffix("s")} "{self.name}"'

    def water(self, contributing: Contributing) -> Water:
        return water_at(contributing, self.place, [self.at])

    def decisive(self, water: Water) -> Head | None:
        return water.worst if self.place.is_internal else water.final


def _is_submerged(ship: Ship, at: Point) -> bool:
    """Whether the intact ship has it under water, as on the top of a bulb."""
    return "deepest" in ship.conditions and at[Z] <= ship.deepest_draught


def passages(ship: Ship) -> Iterator[Passage]:
    for opening in ship.openings:
        place = place_of_point(ship, opening.at)
        if not (isinstance(place, Place) and place.is_internal):
            # The index lets the sea in there, even if the point misses the plating.
            is_high = is_above_hull(ship, opening.at) and not _is_submerged(ship, opening.at)
            place = Place("above_hull" if is_high else "shell", ship.spaces_named(opening.into or ()))
        is_followed = opening.follow and opening.kind != "watertight"
        yield Passage(opening.name, "openings", opening.at, opening.kind, is_followed, place)
    for each in ship.outfit.connections:
        if each.kind == "opening":
            spaces, found = ship.spaces_named(each.spaces), place_of_point(ship, each.sills[0])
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


def closure(ship: Ship, passage: Passage) -> Verdict | None:
    """The floodings cannot judge a low opening in the shell: those that immerse it have s = 0."""
    place = passage.place
    if _is_low_in_shell(ship, passage):
        return met(
            passage.tightness == "watertight",
            f"it is {passage.tightness}, and leads in from the sea below the bulkhead deck",
            "Give it a watertight closure and list that in doors, or raise it to the bulkhead deck. "
            "No ventilation opening may be there, however it is closed [C 14.11.1.5-1(4)].",
        )
    if not place.is_internal or (place.boundary == "deck" and not _is_step(ship, place.spaces)):
        return None
    if not is_below_deck(ship, passage.at):
        return None
    return met(
        passage.tightness == "watertight",
        f"it is {passage.tightness}, in the watertight boundary of {' and '.join(ship.names_of(place.spaces))}",
        "Close it with a watertight door and move it to doors, or join the two spaces into one compartment.",
    )


def needs_schedule(ship: Ship, passage: Passage) -> None:
    """Only an entry of `doors` tells how a watertight closure is used and what head it takes."""
    named = (door for door in ship.outfit.doors if door.name == passage.name)
    if not any(math.dist(door.at, passage.at) <= max(door.spec.width or 0.0, 1.0) for door in named):
        why = "its use and design head are not known, as doors has no entry of its name at its place"
        raise MissingError(f'an entry of doors named "{passage.name}" at {list(passage.at)}', why=why)


def immersion(ship: Ship, passage: Passage, contributing: Contributing | MissingError) -> Verdict | None:
    if passage.tightness == "watertight" and (passage.place.is_internal or _is_low_in_shell(ship, passage)):
        needs_schedule(ship, passage)
    if not (head := passage.decisive(passage.water(solved(contributing)))):
        return None
    why = f"it is {head.metres:.3f} m under water in {head.cause}"
    if passage.is_followed:
        return Verdict("not_applicable", f"{why}, and the index counts the flooding through it")
    if passage.tightness == "watertight":
        needs_schedule(ship, passage)
        return Verdict("pass", f"{why}, and is watertight")
    remedy = f"Make it watertight, or raise it by more than {head.metres:.3f} m."
    return Verdict("fail", f"{why}, and is {passage.tightness}", remedy, 0.0, head.metres, -head.metres)
