"""The compartments that lie on the shell, whichever way their limits were given."""

from collections.abc import Sequence

from hullgeom.solid import Floats, Point, Solid
from stability.model.ship import Ship

_THIN = 2e-4  # m
_LEAST_AREA = 0.05  # m²; a space that meets the shell only along an edge has less

BOTTOM: Sequence[Point] = ((0, 0, 1),)
ALL_ROUND: Sequence[Point] = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))


def shell_points(ship: Ship, shifts: Sequence[Point]) -> dict[int, Floats]:
    """For each compartment, the corners of its part of the shell that the hull bares when it is so shifted."""
    hull = core = ship.hull.solid
    for x, y, z in shifts:
        core &= Solid(hull.body.translate((_THIN * x, _THIN * y, _THIN * z)))
    skins = {number: space.solid - core for number, space in enumerate(ship.compartments)}
    return {number: skin.vertices for number, skin in skins.items() if skin.volume > _THIN * _LEAST_AREA}
