"""The zone limits that a ship file lists."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from hullgeom.boundaries import square_positions
from hullgeom.solid import Solid, X
from stability.errors import InputError
from stability.message import Message
from stability.model.coordinates import Coordinates
from stability.model.problems import Problems

MOST_ZONES = 300
_NEAR_MISS = 0.1  # m


def given_zone_limits(
    given: Sequence[float | str] | None, hull: Solid, coordinates: Coordinates
) -> tuple[float, ...] | None:
    if given is None:
        return None
    if len(given) >= MOST_ZONES:
        raise InputError(f"{len(given):,} limits are too many: there may be {MOST_ZONES} zones. List fewer.")
    limits = tuple(map(coordinates.value, given))
    stern, bow = hull.bounds[X]
    for aft, forward in pairwise(limits):
        if forward - aft <= hull.tolerance:
            raise InputError(f"x = {forward:g} follows {aft:g}. List them from aft forward, each once.")
    # The ends themselves may be listed, and are often rounded.
    slack = (bow - stern) / 100
    if outside := [x for x in limits if not stern - slack <= x <= bow + slack]:
        raise InputError(
            f"x = {outside[0]:g} is beyond the hull's ends at {stern:.3f} and {bow:.3f}. Correct it."
        )
    return limits


def check_near_misses(
    limits: Sequence[float], spaces: Iterable[Solid], hull: Solid, problems: Problems
) -> None:
    """A limit just off its bulkhead puts a sliver of the next compartment in the zone, and so floods it."""
    bulkheads = {x for space in spaces for x in square_positions(space, X)} if limits else set()
    for limit in limits:
        off, nearest = min(((abs(x - limit), x) for x in bulkheads), default=(0.0, limit))
        if hull.tolerance < off <= _NEAR_MISS:
            problems.warn(Message("ship.near_miss", x=limit, distance=off, bulkhead=nearest))
