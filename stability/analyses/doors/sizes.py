"""A door or hatch with no size is watched only at its middle, which goes under later than its corners."""

from collections.abc import Iterator

from stability.message import Message, listed
from stability.model.outfit.critical_points import unsized_doors
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement

_LARGE = ("hatch_cover", "ramp")  # Their corners may be many metres away.


def size_checks(ship: Ship, clause: str) -> Iterator[Check]:
    """`clause` is the paragraph that needs them dry."""
    for door, keys in unsized_doors(ship):
        if door.spec.kind in _LARGE:
            subject = Message("index.corners", name=door.name)
            yield Requirement("door_corners", clause, subject, door.at, door.name).needs_data(*keys)


def size_warnings(ship: Ship) -> Iterator[Message]:
    for door, keys in unsized_doors(ship):
        if door.spec.kind not in _LARGE:
            yield Message("index.no_size", name=door.name, keys=listed(keys))
