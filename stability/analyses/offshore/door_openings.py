"""A door that is not watertight is an opening too [5.2]."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stability.analyses.verdicts import Check, needs_data
from stability.model.door_places import REACH, Place, place_of_door
from stability.model.doors import Door
from stability.model.openings import Opening
from stability.model.ship import Ship
from stability.rules import unit_stability as rule


def _is_listed(ship: Ship, door: Door) -> bool:
    """Whether an opening that must stay above water already stands for it."""
    return any(
        each.name == door.name and each.kind != "watertight" and math.dist(each.at, door.at) <= REACH
        for each in ship.openings
    )


def with_doors(ship: Ship) -> Ship:
    further = [
        Opening(door.name, door.at, "weathertight", door.into, False)
        for door in ship.provisions.doors
        if door.spec.tightness == "weathertight" and not _is_listed(ship, door)
    ]
    return replace(ship, openings=(*ship.openings, *further)) if further else ship


def tightness_checks(ship: Ship) -> Iterator[Check]:
    """Of outside doors. Those inside are checked with their fittings."""
    for door in ship.provisions.doors:
        if door.spec.tightness is None and not _is_listed(ship, door):
            place = place_of_door(ship, door)
            if isinstance(place, Place) and not place.is_internal:
                subject, key = f'Door "{door.name}": tightness', f"doors.{door.spec.name}.tightness"
                yield needs_data(rule.OPENINGS_CLAUSE, subject, key, at=door.at)
