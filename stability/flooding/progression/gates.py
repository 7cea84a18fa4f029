"""Every point that may have to be dry in some stage, with what makes it count."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from fast.batch import ENDS_RANGE, IGNORED
from fast.stages.records import NONE
from stability.flooding.packing import role_of
from stability.flooding.progression.network import Link, Network, OpenDoor
from stability.flooding.progression.pipe_runs import crests
from stability.flooding.types import Cut, DownfloodingPoint
from stability.model.outfit.critical_points import internal_sills
from stability.model.outfit.evacuation_routes import ROUTE
from stability.model.ship import Ship


class Gate(NamedTuple):
    """The kernels' `GATE` says what the fields mean."""

    point: DownfloodingPoint
    source: int = NONE
    target: int = NONE
    owner: int = NONE  # the critical point on whose edge it is
    is_piped: bool = False
    is_sill: bool = False
    is_last_only: bool = False
    is_corner: bool = False  # of an opening, whose flooding is followed only from its own point


def _own(ship: Ship, is_dry_throughout: bool, has_late_routes: bool) -> Iterator[Gate]:
    for number, each in enumerate(ship.critical_points):
        role = role_of(each)
        into = ship.space_numbers[each.into] if each.into else NONE
        is_late = each.tightness == "weathertight" and not is_dry_throughout
        leads_to = (into,) if each.follow and each.into else ()
        for corner, at in enumerate(each.edge if role != IGNORED else ()):
            yield Gate(
                DownfloodingPoint(each.kind, each.name, at, role == ENDS_RANGE, leads_to),
                target=into,
                owner=number,
                is_last_only=is_late or (has_late_routes and each.kind == ROUTE),
                is_corner=corner > 0,
            )


def _of_pipes(ship: Ship, network: Network) -> Iterator[Gate]:
    spaces = ship.compartments
    for _, pipe, ends in network.each("pipe"):
        for source, target in permutations(sorted(ends), 2):
            leads_to = (target,) if pipe.spec.follow else ()
            for at in crests(pipe.route, spaces[source].solid.bounds, spaces[target].solid.bounds):
                yield Gate(
                    DownfloodingPoint("pipe", pipe.name, at, True, leads_to), source, target, is_piped=True
                )


def _internal(ship: Ship, network: Network, is_dry_throughout: bool) -> Iterator[Gate]:
    for door in ship.critical_points:
        for source, target in permutations(ship.spaces_named(door.between), 2):
            for at in door.edge:
                point = DownfloodingPoint(door.kind, door.name, at, ends_range=False)
                yield Gate(point, source, target, is_last_only=not is_dry_throughout)
    sills = internal_sills(ship)
    for _, opening, ends in network.each("opening"):
        spec = opening.spec
        for source, target in permutations(ends, 2):
            leads_to = (target,) if spec.follow else ()
            for at in sills[opening.name]:
                point = DownfloodingPoint(
                    "internal opening", opening.name, at, not spec.weathertight, leads_to
                )
                yield Gate(point, source, target, is_last_only=spec.weathertight and not is_dry_throughout)


def ship_gates(ship: Ship, network: Network, keeps_dry: bool) -> list[Gate]:
    """All but the sills. With `keeps_dry`, every point counts at every stage.

    Since 2024, a passenger ship's weathertight openings do so anyway [SOLAS II-1/7-2.5.3].
    """
    is_dry_throughout = keeps_dry or (ship.complement is not None and ship.complement.edition >= 2024)
    return [
        *_own(ship, is_dry_throughout, not keeps_dry),
        *_of_pipes(ship, network),
        *_internal(ship, network, is_dry_throughout),
    ]


def sill_gates(device: Link, target: int) -> list[Gate]:
    """A device that is out of the water is an unprotected opening."""
    points = (
        DownfloodingPoint("device", device.connection.name, at, True, (target,))
        for at in device.connection.sills
    )
    return [Gate(point, target=target, is_sill=True) for point in points]


def damage_gates(network: Network, cuts: Sequence[Cut], door: OpenDoor | None) -> Iterator[Gate]:
    """The ends of each cut pipe that is not followed, and a door that is left open."""
    for number, points in cuts:
        _, pipe, ends = network.links[number]
        for at in points if pipe.kind == "pipe" else ():
            point = DownfloodingPoint("damaged pipe", pipe.name, at, True)
            yield from (Gate(point, target=end, is_piped=True) for end in ends)
    if door:
        outside = [(NONE, space) for space in door.spaces]
        for source, target in permutations(door.spaces, 2) if door.is_internal else outside:
            yield Gate(DownfloodingPoint("open door", door.name, door.at, True, (target,)), source, target)
