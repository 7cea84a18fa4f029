"""The damage that a user describes: a box, or compartments by name."""

from collections.abc import Iterator

from hullgeom.partition import is_negligible
from hullgeom.solid import Box, Interval, X, describe_box
from stability.analyses.damages import Cut, Damaged
from stability.analyses.targets import radius_of, split_route, zone_span
from stability.analyses.timber import counted_stows
from stability.analyses.zones import zone_limits
from stability.model.ship import Ship


def _zones_around(ship: Ship, length: Interval) -> Interval:
    return zone_span(zone_limits(ship)[1:-1], length, ship.hull.solid.tolerance)


def flooded_by_name(ship: Ship, spaces: tuple[int, ...]) -> Damaged:
    """Nothing says how high the breach goes, so any timber over the spaces is lost. No pipe is cut."""
    if not spaces or not counted_stows(ship):
        return Damaged(spaces)
    ends = [x for space in spaces for x in ship.compartments[space].solid.bounds[X]]
    return Damaged(spaces, (), _zones_around(ship, (min(ends), max(ends))))


def _cuts(ship: Ship, box: Box) -> Iterator[Cut]:
    for number, connection in enumerate(ship.provisions.connections):
        radius = radius_of(connection)
        reach = [box[X], *((low - radius, high + radius) for low, high in box[1:])]
        for ends in split_route(connection.route, dict(enumerate(reach))):
            middle = [(start + end) / 2 for start, end in zip(*ends, strict=True)]
            if connection.spaces and all(
                low < at < high for at, (low, high) in zip(middle, reach, strict=True)
            ):
                yield Cut(number, () if connection.spec.follow else ends)


def opened_by_box(ship: Ship, box: Box) -> Damaged:
    """What the box enters, and not what it only touches."""
    hull = ship.hull.solid

    def is_entered(solid_volume: float) -> bool:
        return not is_negligible(1e4 * solid_volume, hull)

    spaces = tuple(
        n for n, space in enumerate(ship.compartments) if is_entered(space.solid.within(box).volume)
    )
    if not spaces:
        raise ship.error(
            f"the breach ({describe_box(box)}) enters no compartment of the hull ({describe_box(hull.bounds)}). "
            "Correct its limits."
        )
    # Timber is lost over the full breadth, wherever the breach rises above the deck.
    across = (box[X], hull.bounds[1], box[2])
    hits_timber = any(is_entered(stow.solid.within(across).volume) for stow in counted_stows(ship))
    lost = _zones_around(ship, box[X]) if hits_timber else None
    return Damaged(spaces, tuple(dict.fromkeys(_cuts(ship, box))), lost)
