"""Every point of a ship that matters if it goes under water, in one list."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from hullgeom.solid import Point
from stability.message import Message
from stability.model.outfit.door_places import REACH, Place, lower_edge, place_of_door
from stability.model.outfit.doors import Door
from stability.model.outfit.openings import Kind

if TYPE_CHECKING:
    from stability.model.ship import Ship

_HATCHES = ("hatch", "hatch_cover", "manhole")


@lru_cache(maxsize=4096)
def point_label(kind: str, name: str) -> Message:
    """Such as 'escape hatch "E1"'. Each batch of floodings asks for all of a ship's."""
    return Message(f"point.{kind.replace(' ', '_')}", name=name)


@dataclass(frozen=True)
class CriticalPoint:
    """An opening, a door or hatch that is not watertight, an escape hatch or a control."""

    kind: str  # in words: "opening", "door", "hatch", "escape hatch", "control" or "control of"
    name: str
    at: Point
    edge: tuple[Point, ...]  # it is under water when any of these is
    tightness: Kind | None = None  # None for an escape hatch or a control, which must be dry at every stage
    into: str | None = None  # it no longer counts once this space is flooded
    between: tuple[str, ...] = ()  # the two spaces that an internal door parts
    follow: bool = False

    @property
    def label(self) -> Message:
        return point_label(self.kind, self.name)

    @property
    def category(self) -> str:
        """Its tightness, or else its kind."""
        return self.tightness or self.kind


def _stands_for(name: str, at: Point, door: Door) -> bool:
    """An opening of a door's name and place is that door, listed again."""
    return name == door.name and math.dist(at, door.at) <= REACH


def lets_water_in(door: Door) -> bool:
    """A door is watertight only if the file says so. A bolted manhole is, unless the file says otherwise."""
    if door.spec.tightness is None:
        return door.spec.kind != "manhole"
    return door.spec.tightness == "weathertight"


def _of_door(ship: Ship, door: Door) -> CriticalPoint:
    kind = "hatch" if door.spec.kind in _HATCHES else "door"
    place = place_of_door(ship, door)
    if not isinstance(place, Place):  # Nothing shows what it leads to, so it always counts.
        place = Place("above_hull", ())
    edge = tuple(dict.fromkeys(lower_edge(door, place)))
    spaces = ship.names_of(place.spaces)
    if place.is_internal:
        return CriticalPoint(kind, door.name, door.at, edge, "weathertight", between=spaces)
    return CriticalPoint(kind, door.name, door.at, edge, "weathertight", spaces[0] if spaces else None)


def critical_points(ship: Ship) -> tuple[CriticalPoint, ...]:
    """The openings come first, so that each has the same number in both lists."""
    doors = {door: _of_door(ship, door) for door in ship.outfit.doors if lets_water_in(door)}
    points = []
    for each in ship.openings:
        same = [door for door in doors if each.kind != "watertight" and _stands_for(each.name, each.at, door)]
        edge = tuple(dict.fromkeys([each.at, *(corner for door in same for corner in doors.pop(door).edge)]))
        points.append(
            CriticalPoint("opening", each.name, each.at, edge, each.kind, each.into, follow=each.follow)
        )
    internal = [each for each in ship.outfit.connections if each.kind == "opening"]
    points += [
        point
        for door, point in doors.items()
        if not any(_stands_for(each.name, each.sills[0], door) for each in internal)
    ]
    points += [CriticalPoint(each.kind, each.name, each.at, (each.at,)) for each in ship.outfit.vital_points]
    return tuple(points)
