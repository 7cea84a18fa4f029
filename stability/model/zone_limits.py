"""The zone limits that a ship file lists."""

from collections.abc import Sequence
from itertools import pairwise

from hullgeom.solid import Solid, X
from stability.errors import InputError
from stability.model.coordinates import Coordinates

MOST_ZONES = 300


def given_zone_limits(
    given: Sequence[float | str] | None, hull: Solid, coordinates: Coordinates
) -> tuple[float, ...] | None:
    if given is None:
        return None
    if len(given) >= MOST_ZONES:
        raise InputError(f"{len(given):,} limits are too many: there may be {MOST_ZONES} zones. List fewer.")
    limits, (stern, bow) = tuple(map(coordinates.value, given)), hull.bounds[X]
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
