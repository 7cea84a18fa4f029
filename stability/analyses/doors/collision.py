"""No door, manhole or duct through the collision bulkhead, and a weathertight extension [2.2.1.1]."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from hullgeom.probes import crossings
from hullgeom.solid import Point, Z
from stability.analyses.doors.passages import Passage
from stability.analyses.doors.places import Place
from stability.analyses.doors.setting import MissingError, Verdict, is_below_deck, met
from stability.analyses.fore_peak import fore_peak_spaces
from stability.model.connections import Connection
from stability.model.doors import Door
from stability.model.ship import Ship

_DUCTS = ("duct", "cross_flooding")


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


def _duct(ship: Ship, forward: frozenset[int], duct: Connection) -> Iterator[Piercing]:
    label, key = f'connection "{duct.name}"', f"connections.{duct.spec.name}.route"
    plates = [each.corners for each in ship.boundaries if _parts(forward, (each.first, each.second))]
    points = [
        (x, y, z)
        for start, end in pairwise(duct.route)
        for corners in plates
        for x, y, z in crossings(corners, start, end)[0].tolist()
    ]
    spaces = ship.spaces_named(duct.spaces)
    if not points and _parts(forward, spaces):
        points = list(duct.sills)
        if not points:
            # With no route, it is taken to run no higher than the lower of its two spaces.
            lower = min((ship.compartments[space].solid for space in spaces), key=lambda s: s.bounds[Z][1])
            x, y, z = (sum(limits) / 2 for limits in lower.bounds)
            is_low = is_below_deck(ship, (x, y, lower.bounds[Z][1] - 1e-3))
            yield Piercing(label, (x, y, z) if is_low else None, "unprotected", key)
    if points:  # A duct that only passes through is sealed to the bulkhead.
        tightness = "unprotected" if _parts(forward, spaces) else "watertight"
        yield Piercing(label, min(points, key=lambda point: point[Z]), tightness, key)


def piercings(ship: Ship, doors: Sequence[tuple[Door, Place]], others: Sequence[Passage]) -> list[Piercing]:
    internal = [(door, place) for door, place in doors if place.is_internal]
    others = [each for each in others if each.place.is_internal]
    ducts = [each for each in ship.provisions.connections if each.kind in _DUCTS]
    if not (internal or others or ducts):
        return []
    forward = forward_spaces(ship)
    return [
        *(
            Piercing(
                f'door "{door.name}"',
                door.at,
                "watertight" if door.spec.kind == "manhole" else door.spec.tightness,
                f"doors.{door.spec.name}.tightness",
            )
            for door, place in internal
            if _parts(forward, place.spaces)
        ),
        *(Piercing(e.label, e.at, e.tightness, "") for e in others if _parts(forward, e.place.spaces)),
        *(piercing for duct in ducts for piercing in _duct(ship, forward, duct)),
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
